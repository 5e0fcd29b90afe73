"""Plots of a comparison: curves for a family of growing size, and dots for files."""

from __future__ import annotations

import io
import math
import os
from collections.abc import Sequence
from importlib.util import find_spec
from typing import Any

from ..core.errors import InputError, UnableError
from ..writing.files import write_whole
from .records import Comparison, Run

_KINDS = ("png", "svg", "pdf")
_MEASURES = {"seconds": "time (s)", "peak_mb": "peak memory (MB)"}
_MARKERS = "os^Dv"
_LINES = ["-", "--", ":", "-."]


def check_drawable(path: str) -> str:
    """Return the kind of file to draw, or fail before any work is done."""
    kind = os.path.splitext(path)[1][1:].lower()
    if kind not in _KINDS:
        raise InputError(f"cannot draw {path}: its name must end in .png, .svg or .pdf")
    if not find_spec("matplotlib"):
        raise UnableError("plots need matplotlib; install oresmith with its extra [plot]")
    return kind


def draw(comparison: Comparison, path: str) -> None:
    """Write a row of panels for each family, and one for all the files."""
    kind = check_drawable(path)
    from matplotlib.figure import Figure
    from matplotlib.lines import Line2D

    runs = comparison.runs
    families = list(dict.fromkeys(run.family for run in runs))
    styles = _styles([run for run in runs if run.seconds or run.status == "timeout"])
    figure = Figure(figsize=(11, 0.6 + 3.8 * len(families)), layout="constrained")
    figure.suptitle(
        _literal(" ".join(["oresmith", comparison.job, *comparison.setting["options"]]))
    )
    for family, row in zip(families, figure.subplots(len(families), 2, squeeze=False), strict=True):
        own = [run for run in runs if run.family == family]
        for axes, measure in zip(row, _MEASURES, strict=True):
            _panel(axes, own, measure, styles, comparison.setting["timeout"])
    handles = [Line2D([], [], label=_literal(", ".join(key)), **s) for key, s in styles.items()]
    if any(run.status == "timeout" for run in runs):
        handles.append(Line2D([], [], label="timed out", color="grey", marker="x", linestyle=""))
    if handles:
        figure.legend(handles=handles, loc="outside right center", frameon=False)
    content = io.BytesIO()
    figure.savefig(content, format=kind, dpi=130)
    write_whole(path, content.getvalue())


def _styles(runs: Sequence[Run]) -> dict[tuple[str, str], dict[str, Any]]:
    """Give each algorithm a colour, and each backend a line and a marker."""
    algorithms = list(dict.fromkeys(run.algorithm for run in runs))
    backends = list(dict.fromkeys(run.backend for run in runs))
    return {
        (run.algorithm, run.backend): {
            "color": f"C{algorithms.index(run.algorithm)}",
            "linestyle": _LINES[backends.index(run.backend) % len(_LINES)],
            "marker": _MARKERS[backends.index(run.backend) % len(_MARKERS)],
            "markersize": 5,
        }
        for run in runs
    }


def _panel(
    axes: Any,
    runs: Sequence[Run],
    measure: str,
    styles: dict[tuple[str, str], dict[str, Any]],
    timeout: float,
) -> None:
    family, names = runs[0].family, list(dict.fromkeys(run.problem for run in runs))
    for number, (key, style) in enumerate(styles.items()):
        own = [run for run in runs if (run.algorithm, run.backend) == key]
        nudge = 0.6 * ((number + 0.5) / len(styles) - 0.5)
        places = [run.size or names.index(run.problem) + nudge for run in own]
        done = [(p, getattr(r, measure)) for p, r in zip(places, own, strict=True) if r.seconds]
        if done:
            axes.plot(*zip(*done, strict=True), **(style if family else style | {"linestyle": ""}))
        late = [p for p, run in zip(places, own, strict=True) if run.status == "timeout"]
        if late and measure == "seconds":
            axes.plot(late, [timeout] * len(late), "x", color=style["color"])
    if family:
        sizes = sorted({run.size or 0 for run in runs})
        axes.set(xscale="log", xlabel="unknowns", title=_literal(family))
        axes.set_xticks(sizes, list(map(str, sizes)))
        axes.set_xticks([], minor=True)
    else:
        labels = [_literal(os.path.basename(name)) for name in names]
        axes.set_xticks(range(len(names)), labels, rotation=25, ha="right")
        axes.set_xlim(-0.5, len(names) - 0.5)
    if measure == "seconds" and axes.lines:
        axes.set_yscale("log")
        low, high = map(math.log10, axes.get_ylim())
        axes.set_ylim(10 ** math.floor(low), 10 ** math.ceil(high))
    else:
        axes.set_ylim(0, 1.05 * axes.get_ylim()[1])
    axes.set_ylabel(_MEASURES[measure])
    axes.grid(alpha=0.3)


def _literal(text: str) -> str:
    return text.replace("$", r"\$")
