"""The uncoupling algorithms on dense differential systems of degree 2.

Races three of them against peers. A rival's command gets the name of its own method, in the
place of the word METHOD: the rival `fricas` is asked for "zuercher", and `ore_algebra` for
"cyclic" and "echelon". With --reach, finds the largest size that each does in a minute.
"""

from __future__ import annotations

from benchmarks.harness import Bench, Family, arguments

ALGORITHMS = ("zuercher", "incomplete-zuercher", "abramov-zima", "gauss", "cyclic-vector")
RACES = (
    ("zuercher", 8, "fricas", "zuercher", 20),
    ("cyclic-vector", 15, "ore_algebra", "cyclic", 5),
    ("gauss", 8, "ore_algebra", "echelon", 1),
)
MINUTE = 60
# Times grow at most about like this power of the size, so a jump rarely passes the minute.
_STEEPEST = 9


def race(bench: Bench) -> None:
    """Time each algorithm that a peer also has."""
    for algorithm, size, peer, method, target in RACES:
        path = bench.problem(Family("system"), size)
        rivals = {
            name: [method if word == "METHOD" else word for word in command]
            for name, command in bench.rivals(path).items()
            if name == peer
        }
        words = ["uncouple", path, "--algorithm", algorithm]
        bench.race(f"{algorithm} {size}", words, rivals, target=target)


def reach(bench: Bench, algorithm: str) -> None:
    """Raise the size until a run takes more than a minute."""
    size = 10
    while True:
        path = bench.problem(Family("system"), size)
        output = path.with_suffix(".out")
        timing = bench.oresmith(["uncouple", path, "--algorithm", algorithm, "-o", output])
        written = output.stat().st_size / 2**20 if output.exists() else 0
        output.unlink(missing_ok=True)
        figures = f"{timing!s:>9} {timing.run.peak_mb:6.0f} MB peak {written:6.0f} MB written"
        print(f"{algorithm:20} {size:3} {figures}", flush=True)
        if timing.run.status != "ok" or timing.seconds > MINUTE:
            return
        size = max(size + 1, int(size * (MINUTE / timing.seconds) ** (1 / _STEEPEST)))


def main() -> None:
    """Run the benchmark."""
    parser = arguments(__doc__)
    parser.add_argument("--reach", action="store_true", help="find the largest sizes instead")
    options = parser.parse_args()
    with Bench(options) as bench:
        if not options.reach:
            race(bench)
        for algorithm in ALGORITHMS if options.reach else ():
            if algorithm.startswith(options.only):
                reach(bench, algorithm)


if __name__ == "__main__":
    main()
