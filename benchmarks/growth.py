"""Time and peak memory of `oresmith scalar` against the size of its answer.

    python -m benchmarks.growth [--plot growth.png]

"Printing" is the time that FLINT takes to write the same integers in decimal, and no more.
"""

import json
import re
import time
from pathlib import Path

from flint import fmpz

from .harness import Bench, Family, arguments

SIZES = [10, 15, 20, 25, 30, 35, 40, 45, 50]


def printing_seconds(answer: Path) -> float:
    """Return the time to turn the answer's integers into text."""
    seconds = 0.0
    for coefficient in json.loads(answer.read_text())["operator"]:
        integers = list(map(fmpz, re.findall(r"(?<![\^\d])\d+", coefficient)))
        start = time.perf_counter()
        " + ".join(map(str, integers))
        seconds += time.perf_counter() - start
    return seconds


def plot(rows: list[tuple[int, float, float, float, float]], path: str) -> None:
    """Draw both curves on logarithmic axes."""
    from matplotlib.figure import Figure

    sizes, megabytes, seconds, printing, memory = zip(*rows, strict=True)
    figure = Figure(figsize=(9, 3.6), layout="constrained")
    left, right = figure.subplots(1, 2)
    left.loglog(megabytes, seconds, "o-", label="oresmith scalar, whole command")
    left.loglog(megabytes, printing, "s--", label="printing alone, by FLINT")
    right.loglog(megabytes, memory, "o-", label="peak memory")
    right.loglog(megabytes, megabytes, "--", label="the answer")
    for axes, unit, values in [(left, "seconds", seconds), (right, "MB", memory)]:
        axes.set(xlabel="answer (MB of JSON); labels give the system's size", ylabel=unit)
        axes.legend(loc="lower right")
        for size, *point in list(zip(sizes, megabytes, values, strict=True))[::2]:
            axes.annotate(str(size), tuple(point), xytext=(-12, 5), textcoords="offset points")
    figure.savefig(path, dpi=90)


def main() -> None:
    """Run the benchmark."""
    parser = arguments(__doc__)
    parser.add_argument("--plot", metavar="FILE", help="draw the curves there (needs matplotlib)")
    options, rows = parser.parse_args(), []
    print("size  answer MB  seconds  printing  ratio  peak MB")
    with Bench(options) as bench:
        for size in SIZES:
            path = bench.problem(Family("system"), size)
            answer = path.with_suffix(".out")
            ours = bench.oresmith(["scalar", path, "-o", answer], jobs=None)
            megabytes, printing = answer.stat().st_size / 1e6, printing_seconds(answer)
            rows.append((size, megabytes, ours.seconds, printing, ours.run.peak_mb))
            ratio = ours.seconds / printing
            print(
                f"{size:4} {megabytes:10.2f} {ours.seconds:8.2f} {printing:9.3f} {ratio:6.1f} {rows[-1][4]:8.0f}"
            )
    if options.plot:
        plot(rows, options.plot)


if __name__ == "__main__":
    main()
