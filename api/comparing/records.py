"""What a comparison finds, as a table, CSV and JSON."""

from __future__ import annotations

import csv
import io
import json
import os
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, fields, replace
from typing import Any

from ..writing.formats import FORMAT_VERSION

_HEADINGS = "problem algorithm backend status seconds MB order degree bits verified agrees"
_WORD_COLUMNS = 4


@dataclass(frozen=True)
class Run:
    """One algorithm on one backend and one problem. What was not measured is None.

    `status` is ok, none (the answer does not exist), declined, unable, refused, timeout,
    memory, crashed, or skipped (a smaller problem of the family already met a limit).
    """

    problem: str
    algorithm: str
    backend: str
    digest: str
    family: str | None = None
    size: int | None = None
    seed: int | None = None
    status: str = "skipped"
    ran: str | None = None
    seconds: float | None = None
    cpu_seconds: float | None = None
    peak_mb: float | None = None
    order: int | None = None
    degree: int | None = None
    bits: int | None = None
    verified: bool | None = None
    agrees: bool | None = None
    fingerprint: str | None = None
    message: str = ""


def with_agreement(runs: Sequence[Run]) -> tuple[Run, ...]:
    """Mark each answer by whether it is that of a majority, if there is another to compare with."""
    votes: dict[str, Counter[str]] = {}
    for run in runs:
        if run.fingerprint:
            votes.setdefault(run.digest, Counter())[run.fingerprint] += 1

    def agrees(run: Run) -> bool | None:
        if not run.fingerprint or (total := votes[run.digest].total()) < 2:
            return None
        return 2 * votes[run.digest][run.fingerprint] > total

    return tuple(replace(run, agrees=agrees(run)) for run in runs)


@dataclass(frozen=True, repr=False)
class Comparison:
    """The `runs` of one job, with the `setting` (options and limits) and the `versions` used."""

    job: str
    setting: Mapping[str, Any]
    versions: Mapping[str, str]
    runs: tuple[Run, ...] = ()
    complete: bool = False

    @property
    def sound(self) -> bool:
        """Whether no answer failed its verification or disagreed with the others."""
        return not any(False in (run.verified, run.agrees) for run in self.runs)

    def json(self) -> str:
        """Return everything as JSON."""
        head = {"format_version": FORMAT_VERSION, "kind": "comparison"}
        return json.dumps(head | asdict(self), indent=1) + "\n"

    def csv(self) -> str:
        """Return a row for each run. Each repeats the job, its options and the versions."""
        shared = {
            "job": self.job,
            "options": " ".join(self.setting["options"]),
            "versions": "; ".join(f"{name} {number}" for name, number in self.versions.items()),
        }
        text = io.StringIO()
        writer = csv.DictWriter(text, [*(f.name for f in fields(Run)), *shared])
        writer.writeheader()
        for run in self.runs:
            writer.writerow({key: _inert(value) for key, value in (asdict(run) | shared).items()})
        return text.getvalue()

    def plot(self, path: str | os.PathLike[str]) -> None:
        """Draw time and memory into a .png, .svg or .pdf file. This needs matplotlib."""
        from .plots import draw

        draw(self, os.fspath(path))

    def __repr__(self) -> str:
        rows = [_HEADINGS.split(), *map(_cells, self.runs)]
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        lines = [
            "  ".join(
                cell.ljust(width) if j < _WORD_COLUMNS else cell.rjust(width)
                for j, (cell, width) in enumerate(zip(row, widths, strict=True))
            ).rstrip()
            for row in rows
        ]
        notes = dict.fromkeys(
            run.message
            if run.message.startswith(run.algorithm)
            else f"{run.algorithm}: {run.message}"
            for run in self.runs
            if run.message
        )
        return "\n".join([*lines, *([""] if notes else []), *notes])


def _cells(run: Run) -> list[str]:
    algorithm = f"auto ({run.ran})" if run.algorithm == "auto" and run.ran else run.algorithm
    numbers = [(run.seconds, ".3f"), (run.peak_mb, ".0f")]
    numbers += ((value, "d") for value in (run.order, run.degree, run.bits))
    return [
        *(run.problem, algorithm, run.backend, run.status),
        *("-" if value is None else format(value, form) for value, form in numbers),
        *({True: "yes", False: "NO", None: "-"}[flag] for flag in (run.verified, run.agrees)),
    ]


def _inert(value: object) -> object:
    """Keep a spreadsheet from taking a text for a formula."""
    risky = isinstance(value, str) and value.startswith(("=", "+", "-", "@", "\t", "\r"))
    return f"'{value}" if risky else value
