"""Popov and Hermite forms of random matrices whose columns have skewed orders.

The sizes (n, e, d) are those of Tables 5.1 and 5.2 in Khochtali's thesis: n by n, degree e,
order d. Rivals run on the cases that have a target; choose those with --only.
"""

from __future__ import annotations

from benchmarks.harness import Bench, Family, arguments, python

# The characteristic, (n, e, d), and the ratio aimed at.
POPOV = [
    (11, (2, 8, 16), None),
    (11, (3, 8, 8), None),
    (11, (4, 10, 20), 3),
    (11, (6, 5, 10), 3),
    (11, (6, 10, 20), None),
    (0, (2, 8, 16), None),
    (0, (3, 5, 5), None),
    (0, (4, 10, 20), None),
    (0, (5, 5, 10), 10),
    (0, (6, 5, 10), None),
]


def main() -> None:
    """Time each case without its transformation, then with it."""
    parser = arguments(__doc__)
    parser.add_argument("--alone", action="store_true", help="leave out the textbook and rivals")
    with Bench(options := parser.parse_args()) as bench:
        for p, (n, e, d), target in POPOV:
            path = bench.problem(Family("matrix", characteristic=p, degree=e, order=d, bound=99), n)
            name = f"popov {f'F_{p}' if p else 'Q'} {n},{e},{d}"
            textbook = python("-m", "benchmarks.textbook_popov", path)
            rivals = (
                {"textbook": textbook, **bench.rivals(path)} if target and not options.alone else {}
            )
            bench.race(name, ["popov", path, "--no-transform"], rivals, target=target)
            bench.race(f"{name} +U", ["popov", path])
        path = bench.problem(Family("matrix", degree=2, order=5), 5)
        name = "hermite Q 5,2,5"
        rivals = {} if options.alone else bench.rivals(path)
        bench.race(name, ["hermite", path, "--no-transform"], rivals, target=10)
        bench.race(f"{name} +U", ["hermite", path])


if __name__ == "__main__":
    main()
