"""What a cluster could gain: the serial share of `scalar`, and the bytes that travel.

    python -m benchmarks.cluster                  a dense system of size 50
    python -m benchmarks.cluster FILE UNKNOWN

The work runs in this process, through an executor that only keeps accounts. The figure for
100 workers is an estimate: the serial time, plus each batch of images spread over 100
workers (at least as long as its longest), plus all bytes through one link of 1 Gbit/s.
"""

import pickle
import sys
import time
from collections.abc import Callable
from concurrent.futures import Executor, Future
from typing import Any

import oresmith

from .harness import Family

WORKERS = 100
LINK_BYTES_A_SECOND = 125e6


class Accountant(Executor):
    """Does each task at once. The first prime's tasks and the others are two batches."""

    def __init__(self) -> None:
        self.batches: dict[bool, list[tuple[float, int, int]]] = {False: [], True: []}
        self.task: object = None

    def submit(self, function: Callable[..., Any], /, *arguments: Any, **_: Any) -> Future[Any]:
        self.task, key = arguments
        future: Future[Any] = Future()
        start = time.process_time()
        future.set_result(image := function(self.task, key))
        self.batches[len(key) == 1].append(
            (time.process_time() - start, len(pickle.dumps(key)), len(image))
        )
        return future


def main() -> None:
    """Run the benchmark."""
    problem, unknown = sys.argv[1:] or (Family("system").problem(50), None)
    accountant, start = Accountant(), time.process_time()
    with oresmith.settings(executor=accountant, jobs=1):
        oresmith.render(oresmith.scalar(problem, unknown), "json")
    total = time.process_time() - start
    batches = [[seconds for seconds, _, _ in batch] for batch in accountant.batches.values()]
    serial, matrix = total - sum(map(sum, batches)), len(pickle.dumps(accountant.task))
    _, out, back = accountant.batches[True][-1]
    # Dask's workers pass the matrix on among themselves.
    traffic = 2 * matrix + sum(a + b for batch in accountant.batches.values() for _, a, b in batch)
    estimate = serial + traffic / LINK_BYTES_A_SECOND
    estimate += sum(max(sum(batch) / WORKERS, *batch) for batch in batches)
    print(f"{total:.1f} s on one core, of which {serial:.1f} s ({serial / total:.0%}) is serial")
    print(f"the matrix is {matrix / 1e6:.1f} MB; {len(batches[1])} primes")
    print(f"an image costs {out} bytes out and {back / 1e6:.2f} MB back")
    print(f"estimate for {WORKERS} workers: {estimate:.1f} s, {total / estimate:.1f} times faster")


if __name__ == "__main__":
    main()
