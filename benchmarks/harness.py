"""Timing an oresmith command beside its rivals, with the runner and the families of `compare`.

options = arguments(__doc__).parse_args()
with Bench(options) as bench:
    path = bench.problem(Family("system", operator="shift"), 30)
    bench.race("shift 30", ["scalar", path], rivals=bench.rivals(path), target=10)
"""

from __future__ import annotations

import json
import math
import shlex
import sys
import tempfile
from argparse import ArgumentParser, Namespace, RawDescriptionHelpFormatter
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple, Self

from oresmith.comparing.families import Family
from oresmith.comparing.processes import Measurement, measure

__all__ = ["Bench", "Family", "Timing", "arguments", "python"]

Words = Sequence[object]


def arguments(description: str | None) -> ArgumentParser:
    """Return a parser with the options of every benchmark."""
    parser = ArgumentParser(description=description, formatter_class=RawDescriptionHelpFormatter)
    add = parser.add_argument
    add(
        "--rival",
        action="append",
        default=[],
        metavar="NAME=COMMAND",
        help="a command that prints its seconds first; {} is the problem file (default: last word)",
    )
    add("--timeout", type=float, default=300, metavar="SECONDS", help="of each run (default: 300)")
    add("--memory", type=int, metavar="MB", help="the limit of each run")
    add("--repeat", type=int, default=1, metavar="N", help="keep the best of N runs (default: 1)")
    add("--clock", choices=["wall", "cpu"], default="wall", help="for oresmith (default: wall)")
    add("--only", default="", metavar="TEXT", help="run the cases whose names hold this text")
    return parser


def python(*words: object) -> list[object]:
    """Return a command for this interpreter, such as python("-m", "benchmarks.textbook", path)."""
    return [sys.executable, *words]


class Timing(NamedTuple):
    """A run's seconds (the limit, if it timed out), and the whole measurement."""

    seconds: float
    run: Measurement

    def __str__(self) -> str:
        if self.run.status == "timeout":
            return f">{self.seconds:.3g} s"
        return f"{self.seconds:.3g} s" if self.run.status == "ok" else self.run.status


class Bench:
    """Runs cases one after another, and prints a line for each."""

    def __init__(self, options: Namespace) -> None:
        self.options = options
        self._folder = tempfile.TemporaryDirectory()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._folder.cleanup()

    def problem(self, source: Family | Mapping[str, Any], size: int = 0) -> Path:
        """Write a family's problem of one size, or a problem's keys, and return the path."""
        folder = Path(self._folder.name)
        path = folder / f"problem-{len(list(folder.iterdir()))}.json"
        path.write_text(json.dumps(source.problem(size) if isinstance(source, Family) else source))
        return path

    def rivals(self, path: object, *extra: object) -> dict[str, Words]:
        """Return the commands of --rival for one problem, with any further words at the end."""
        commands: dict[str, Words] = {}
        for name, _, line in (rival.partition("=") for rival in self.options.rival):
            words = shlex.split(line if "{}" in line else f"{line} {{}}")
            commands[name] = [*(word.replace("{}", str(path)) for word in words), *extra]
        return commands

    def time(self, command: Words, *, self_timed: bool = False) -> Timing:
        """Return the best run of a command. A self-timed one prints its own seconds first."""
        options, timings = self.options, []
        for _ in range(options.repeat):
            run = measure(
                list(map(str, command)), timeout=options.timeout, memory_mb=options.memory
            )
            if run.status == "timeout":
                return Timing(options.timeout, run)
            seconds = _first_number(run.out) if self_timed else getattr(run, options.clock)
            if run.status != "ok" or math.isnan(seconds):
                print(f"{command[0]}: {(run.err or run.out).strip()[-300:]}", file=sys.stderr)
                return Timing(math.nan, run._replace(status="failed") if not run.code else run)
            timings.append(Timing(seconds, run))
        return min(timings, key=lambda timing: timing.seconds)

    def oresmith(self, words: Words, *, jobs: int | None = 1) -> Timing:
        """Time a whole oresmith command, start-up and JSON output included."""
        threads = ["--jobs", jobs] if jobs else []
        return self.time(python("-m", "oresmith", *words, "--format", "json", *threads))

    def race(
        self,
        name: str,
        words: Words,
        rivals: Mapping[str, Words] | None = None,
        *,
        target: float | None = None,
        jobs: int | None = 1,
    ) -> dict[str, Timing]:
        """Time oresmith and each self-timed rival, and print how many times faster oresmith is."""
        if self.options.only not in name:
            return {}
        ours = self.oresmith(words, jobs=jobs)
        timings = {"oresmith": ours}
        print(f"{name:32} oresmith {ours!s:>9} {ours.run.peak_mb:5.0f} MB", end="", flush=True)
        for rival, command in (rivals or {}).items():
            theirs = timings[rival] = self.time(command, self_timed=True)
            print(f" | {rival} {theirs!s:>9}{_ratio(ours, theirs, target)}", end="", flush=True)
        print()
        return timings


def _first_number(output: str) -> float:
    try:
        return float(output.split()[0])
    except (IndexError, ValueError):
        return math.nan


def _ratio(ours: Timing, theirs: Timing, target: float | None) -> str:
    if ours.run.status != "ok" or math.isnan(theirs.seconds):
        return ""
    ratio, bound = theirs.seconds / ours.seconds, ">" if theirs.run.status == "timeout" else ""
    verdict = "met" if target and ratio >= target else "open" if bound else "missed"
    return f", ratio {bound}{ratio:.3g}" + (f" (target {target:g}: {verdict})" if target else "")
