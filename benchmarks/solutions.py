"""Time `oresmith solve` and `oresmith eg`.

python -m benchmarks.solutions --clock cpu --rival "ore_algebra=COMMAND {}"

A rival finds the rational solutions of a first-order system and prints its seconds first.
"""

from __future__ import annotations

from random import Random
from typing import Any

from .harness import Bench, Family, arguments

_OPERATORS = ("differential", "shift")
_SERIES: dict[str, dict[str, Any]] = {
    "Airy": {"system": [[0, 1], ["x", 0]]},
    "singular": {"matrix": [["x*D - 1", "-x^3"], ["-2", "x^2*D - x"]]},
    "dense 3": Family("system").problem(3),
}


def rational(bench: Bench) -> None:
    """Race the direct route against the rivals, and then time the route by uncoupling."""
    for operator in _OPERATORS:
        for size in (3, 6, 12, 30):
            name = f"planted {size} {operator}"
            path = bench.problem(Family("planted", operator=operator), size)
            rivals = bench.rivals(path) if size == 12 else {}
            bench.race(f"{name} eg", ["solve", path], rivals, target=10)
            if size <= 12:
                bench.race(f"{name} uncoupling", ["solve", path, "--algorithm", "uncoupling"])


def series(bench: Bench) -> None:
    """Compare the growth of the time with that of the answer, for ten times as many terms."""
    for name, keys in _SERIES.items():
        if bench.options.only in f"series {name}":
            words = ["solve", bench.problem(keys), "--kind", "series", "--order"]
            idle, short, long = (bench.oresmith([*words, order]) for order in (1, 200, 2000))
            sizes = len(short.run.out), len(long.run.out)
            growth = (long.seconds - idle.seconds) / max(short.seconds - idle.seconds, 1e-3)
            print(
                f"series {name:10} 1 term {idle}, 200 terms {short} ({sizes[0]:,} bytes), 2000 terms "
                f"{long} ({sizes[1]:,} bytes): time x{growth:.0f}, size x{sizes[1] / sizes[0]:.0f}"
            )


def eliminations(bench: Bench) -> None:
    """Time both eliminations on recurrences of order 2 whose leading matrix has half the rank."""
    for size in (8, 16, 24):
        random = Random(size)

        def entry(random: Random = random) -> str:
            return f"({random.randint(-9, 9)} + ({random.randint(-9, 9)})*x)"

        top = [[entry() for _ in range(size)] for _ in range(size // 2)]
        matrix = [
            [f"{i + 1}*{c}*D^2 + {entry()}*D + {entry()}" for c in top[i % len(top)]]
            for i in range(size)
        ]
        path = bench.problem({"operator": "shift", "matrix": matrix})
        for algorithm in ("kernel", "pairwise"):
            bench.race(f"recurrences {size} {algorithm}", ["eg", path, "--algorithm", algorithm])


def main() -> None:
    """Run the cases."""
    with Bench(arguments(__doc__).parse_args()) as bench:
        for cases in (rational, series, eliminations):
            cases(bench)


if __name__ == "__main__":
    main()
