"""`oresmith scalar` beside the textbook method, on one core and on all; and its start-up.

    python -m benchmarks.scalar
    python -m benchmarks.scalar --real lee_3.json 22 --rival "peer=COMMAND" --timeout 600

With --real, only those problems run, and a rival gets the unknown's number as its last word.
"""

from pathlib import Path

from .harness import Bench, Family, arguments, python

# Each case has its targets on one core and on two.
CASES = [
    ("differential 30", Family("system"), 30, 10, 30),
    ("shift 30", Family("system", operator="shift"), 30, 10, 30),
    ("mod 2^31-1, 70", Family("system", characteristic=2**31 - 1), 70, None, 30),
    ("parameter 10", Family("system", parameter="eps"), 10, 3, None),
    ("parameter 12", Family("system", parameter="eps"), 12, None, 20),
    ("q-shift 10", Family("system", operator="q-shift"), 10, None, 20),
]
START_UP_RUNS = 20


def dense(bench: Bench) -> None:
    """Time each rival once, and oresmith on one core and on two."""
    for name, family, size, *targets in CASES:
        if bench.options.only not in name:
            continue
        path = bench.problem(family, size)
        rivals = {"textbook": python("-m", "benchmarks.textbook", path)} | bench.rivals(path)
        repeat, bench.options.repeat = bench.options.repeat, 1
        theirs = {rival: bench.time(words, self_timed=True) for rival, words in rivals.items()}
        bench.options.repeat = repeat
        print(f"{name}: " + ", ".join(f"{rival} {timing}" for rival, timing in theirs.items()))
        for jobs, target in enumerate(targets, 1):
            ours = bench.oresmith(["scalar", path], jobs=jobs)
            ratios = ", ".join(f"{timing.seconds / ours.seconds:.1f}" for timing in theirs.values())
            goal = f" (target {target})" if target else ""
            print(
                f"  --jobs {jobs}: {ours}, {ours.run.peak_mb:.0f} MB, ratio {ratios}{goal}",
                flush=True,
            )


def start_up(bench: Bench) -> None:
    """Time a 2×2 problem beside the import of flint, in turns."""
    path = bench.problem(Family("system"), 2)
    commands = [python("-m", "oresmith", "scalar", path), python("-c", "import flint")]
    runs = [[bench.time(words).seconds for words in commands] for _ in range(START_UP_RUNS)]
    ours, theirs = map(min, zip(*runs, strict=True))
    print(
        f"start-up: {ours:.3f} s, import flint {theirs:.3f} s, {ours / theirs:.2f} times as long (at most 3)"
    )


def main() -> None:
    """Run the benchmark."""
    parser = arguments(__doc__)
    parser.add_argument(
        "--real",
        nargs=2,
        action="append",
        metavar=("FILE", "NUMBER"),
        help="a system and an unknown",
    )
    options = parser.parse_args()
    with Bench(options) as bench:
        for path, number in options.real or ():
            words, name = (
                ["scalar", path, "--unknown", f"y{number}"],
                f"{Path(path).stem} y{number}",
            )
            bench.race(name, words, bench.rivals(path, number), target=30, jobs=2)
        if not options.real:
            dense(bench)
            if options.only in "start-up":
                start_up(bench)


if __name__ == "__main__":
    main()
