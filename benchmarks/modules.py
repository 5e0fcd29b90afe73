"""Partial systems: dimension, rational solutions and Gröbner bases.

The direct sums are hidden by the gauge transformations of `planted_modules`. Each FILE with the
key `matrix` has its Gröbner basis timed beside the rivals, without start-up and reading.
"""

import sys
import time
from random import Random

import oresmith

from .harness import Bench, arguments, python
from .planted_modules import direct_sum, hidden, names_of_size, problem_keys

_GROEBNER_RUNS = 5


def time_groebner_basis(path):
    """Print the least CPU time of a few runs, as a rival does."""
    system, times = oresmith.load(path), []
    for _ in range(_GROEBNER_RUNS):
        start = time.thread_time()
        basis = oresmith.groebner_basis(system, laurent=False)
        times.append(time.thread_time() - start)
    print(f"{min(times):.6f} s, {len(basis)} rows")


def main():
    parser = arguments(__doc__)
    parser.add_argument("files", nargs="*", metavar="FILE", help="time these instead of the sums")
    parser.add_argument("--sizes", type=int, nargs="+", default=[4, 8, 16], help="multiples of 4")
    options = parser.parse_args()
    with Bench(options) as bench:
        for path in options.files:
            commands = {"oresmith": python("-m", "benchmarks.modules", "--once", path)}
            commands |= bench.rivals(path)
            timings = (f"{name} {bench.time(c, self_timed=True)}" for name, c in commands.items())
            print(path, *timings, sep=" | ", flush=True)
        for size in [] if options.files else options.sizes:
            for gauge in ("unimodular", "dense"):
                module = hidden(Random(size), direct_sum(names_of_size(size)), gauge != "dense")
                path = bench.problem(problem_keys(module))
                bench.race(f"dimension {gauge} {size}", ["dimension", path])
                bench.race(f"rational {gauge} {size}", ["solve", path, "--kind", "rational"])


if __name__ == "__main__":
    if sys.argv[1:2] == ["--once"]:
        time_groebner_basis(sys.argv[2])
    else:
        main()
