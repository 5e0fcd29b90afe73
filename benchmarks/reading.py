"""The time to read a Mathematica matrix, as the file grows.

"factored" has many short sums of fractions, as in systems for Feynman integrals. "expanded" has
a few entries of thousands of terms.
"""

from __future__ import annotations

from collections.abc import Callable
from random import Random

from benchmarks.harness import Bench, arguments, python

_LOAD = """
import sys, time, oresmith
oresmith.problem(system=[["x*eps"]], parameters=["eps"])
start = time.process_time()
oresmith.load(sys.argv[1], variable="x")
print(time.process_time() - start)
"""


def factored(random: Random) -> str:
    def linear() -> str:
        return f"({random.randint(-99, 99)} + {random.randint(1, 99)}*eps)"

    poles = ["x", "(1 + x)", "(-1 + x)", "x^2"]
    return " + ".join(f"({linear()}*{linear()}^2)/({linear()}*{pole})" for pole in poles)


def expanded(random: Random) -> str:
    terms = (f"{random.getrandbits(64)}*eps^{i}*x^{j}" for i in range(60) for j in range(60))
    return f"({' + '.join(terms)})/(x*(1 + x))"


def matrix(entry: Callable[[Random], str], megabytes: float) -> str:
    random = Random(1)
    span = range(round((megabytes * 1e6 / len(entry(random))) ** 0.5))
    rows = ("{" + ",\n".join(entry(random) for _ in span) + "}" for _ in span)
    return "{" + ",\n".join(rows) + "}"


def main() -> None:
    parser = arguments(__doc__)
    parser.add_argument("--megabytes", type=float, nargs="+", default=[3.3, 33])
    options = parser.parse_args()
    with Bench(options) as bench:
        for entry in (e for e in (factored, expanded) if options.only in e.__name__):
            for megabytes in options.megabytes:
                path = bench.problem({}).with_suffix(".m")
                size = path.write_text(matrix(entry, megabytes)) / 1e6
                timing = bench.time(python("-c", _LOAD, path), self_timed=True)
                rate = f"{timing.seconds / size:.2f} s a MB"
                print(
                    f"{entry.__name__} {size:5.1f} MB  {timing}  {rate}  {timing.run.peak_mb:.0f} MB"
                )


if __name__ == "__main__":
    main()
