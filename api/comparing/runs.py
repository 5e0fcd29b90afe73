"""Running a job over problems, algorithms and backends."""

from __future__ import annotations

import hashlib
import json
import os
import platform
import sys
import tempfile
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from importlib.metadata import PackageNotFoundError, version
from itertools import groupby
from typing import Any, NamedTuple

from ..commands.main import COMMANDS
from ..core.control import current, tick
from ..core.errors import InputError
from ..plugins.discovery import installed
from ..reading.files import read_text
from ..writing.files import write_whole
from .families import Family
from .processes import measure
from .records import Comparison, Run, with_agreement
from .worker import MARK, parsed

JOBS = [name for name in COMMANDS if name not in ("verify", "compare", "plugins")]
_LIBRARIES = ("oresmith", "python-flint", "sympy", "gmpy2")
_LIMITS = ("timeout", "memory")
_LEAST_PROBE_SECONDS = 60


class Case(NamedTuple):
    """A problem in a file, and the fields that all of its runs share."""

    path: str
    run: Run


class Plan(NamedTuple):
    """What to compare. `options` are words for the job's own command."""

    job: str
    problems: Sequence[Mapping[str, Any] | str | os.PathLike[str]]
    families: Sequence[Family]
    sizes: Sequence[int]
    algorithms: Sequence[str]
    backends: Sequence[str]
    options: Sequence[str]
    timeout: float
    memory_mb: int
    jobs: int


def compared(plan: Plan, record: str | None, reuse: bool) -> Comparison:
    """Do the runs, keeping `record` up to date. An unfinished record is taken up where it ends."""
    _check(plan)
    setting = {key: getattr(plan, key) for key in ("timeout", "memory_mb", "jobs")}
    comparison = Comparison(plan.job, {"options": list(plan.options), **setting}, _versions())
    earlier = _earlier(record, comparison, reuse) if record else {}
    done: list[Run] = []
    with tempfile.TemporaryDirectory() as folder:
        cases = _planned(plan, list(_cases(plan, folder)))
        # Whether a size is worth running depends on the smaller ones, so sizes go in waves.
        for _, wave in groupby(cases, lambda case: (case.run.family, case.run.size)):
            started = [(case.run, _started(plan, case, earlier, done)) for case in wave]
            for run, outcome in started:
                tick(f"{run.problem}, {run.algorithm}, {run.backend}", len(done), len(cases))
                done.append(outcome())
                if not earlier.pop(_identity(run), None) and record:
                    known = with_agreement([*done, *earlier.values()])
                    write_whole(record, [replace(comparison, runs=known).json()])
    comparison = replace(comparison, runs=with_agreement(done), complete=True)
    if record:
        write_whole(record, [comparison.json()])
    return comparison


def _check(plan: Plan) -> None:
    if plan.job not in JOBS:
        raise InputError(f"no job is named {plan.job!r}; there are {', '.join(JOBS)}")
    if not plan.problems and not plan.families:
        raise InputError("there is nothing to compare on; give problem files, or a family")
    if plan.families and not plan.sizes:
        raise InputError("a family needs at least one size")
    if not (plan.timeout > 0 and plan.memory_mb > 0 and plan.jobs > 0):
        raise InputError("the timeout, the memory limit and the number of threads must be positive")
    for backend in plan.backends:
        installed().entry("field", backend)
    parsed([plan.job, "FILE", *plan.options])


def _cases(plan: Plan, folder: str) -> Iterator[Case]:
    def case(name: str, text: str, path: str | None = None, **fields: Any) -> Case:
        digest = hashlib.sha256(text.encode()).hexdigest()[:16]
        if path is None:
            write_whole(path := os.path.join(folder, digest), [text])
        return Case(os.path.abspath(path), Run(name, "", "", digest, **fields))

    for number, problem in enumerate(plan.problems, 1):
        if isinstance(problem, Mapping):
            yield case(f"problem {number}", json.dumps(problem, default=str))
        elif isinstance(problem, str | os.PathLike):
            name = os.fspath(problem)
            try:
                text = read_text(name)
            except InputError as error:
                raise InputError(f"{name}: {error}") from None
            yield case(name, text, name if os.path.isfile(name) else None)
        else:
            raise InputError("a problem to compare on must be a path or a dict of problem keys")
    for family in plan.families:
        for size in sorted(set(plan.sizes)):
            text, name = json.dumps(family.problem(size)), str(family)
            yield case(f"{name} {size}", text, family=name, size=size, seed=family.seed)


def _planned(plan: Plan, cases: Sequence[Case]) -> list[Case]:
    """Return every run. A trial with no algorithm finds bad input early, and the job's choices."""
    backends = plan.backends or [
        entry.name for entry in installed().entries("field") if entry.compared
    ]
    choices: dict[str, list[str]] = {}
    planned = []
    for path, run in cases:
        if (group := run.family or run.digest) not in choices:
            patient = plan._replace(timeout=max(plan.timeout, _LEAST_PROBE_SECONDS))
            facts = _facts(patient, path, [])
            if facts["status"] == "refused" and "choices" not in facts:
                raise InputError(facts["message"].replace(path, run.problem))
            choices[group] = facts.get("choices", ["auto"])
        names = [name for name in plan.algorithms if name in ("auto", *choices[group])]
        for algorithm in dict.fromkeys(names if plan.algorithms else choices[group]):
            runs = (replace(run, algorithm=algorithm, backend=b) for b in dict.fromkeys(backends))
            planned += [Case(path, one) for one in runs]
    offered = dict.fromkeys(["auto", *(name for names in choices.values() for name in names)])
    for name in set(plan.algorithms) - offered.keys():
        raise InputError(
            f"no {plan.job} algorithm is named {name!r}; there are {', '.join(offered)}"
        )
    return planned


def _started(
    plan: Plan, case: Case, earlier: Mapping[tuple[str, ...], Run], done: Sequence[Run]
) -> Callable[[], Run]:
    """Return the way to a run's outcome. An executor, if there is one, starts on it now."""
    path, run = case
    if _identity(run) in earlier or _is_hopeless(run, done):
        known = earlier.get(_identity(run), run)
        return lambda: known
    if (executor := current().executor) is None:
        return lambda: _measured(plan, path, run)
    fresh = {"pure": False} if hasattr(executor, "nthreads") else {}
    task = partial(_measured_elsewhere, plan._replace(problems=()), read_text(path), run)
    outcome: Callable[[], Run] = executor.submit(task, **fresh).result
    return outcome


def _measured_elsewhere(plan: Plan, text: str, run: Run) -> Run:
    with tempfile.TemporaryDirectory() as folder:
        write_whole(path := os.path.join(folder, run.digest), [text])
        return _measured(plan, path, run)


def _measured(plan: Plan, path: str, run: Run) -> Run:
    facts = _facts(plan, path, ["--algorithm", run.algorithm, "--backend", run.backend])
    facts["message"] = facts.get("message", "").replace(path, run.problem).split("\n")[0]
    return replace(run, **{key: value for key, value in facts.items() if hasattr(run, key)})


def _facts(plan: Plan, path: str, choice: Sequence[str]) -> dict[str, Any]:
    words = [plan.job, path, *plan.options, "--jobs", str(plan.jobs), *(choice or ["--algorithm="])]
    outcome = measure(
        [sys.executable, "-P", "-m", "oresmith.comparing.worker", *words],
        timeout=plan.timeout,
        memory_mb=plan.memory_mb,
    )
    facts: dict[str, Any] = {"status": outcome.status if outcome.status in _LIMITS else "crashed"}
    for line in outcome.out.splitlines():
        if line.startswith(MARK):
            facts |= json.loads(line.removeprefix(MARK))
    if outcome.status == "failed":
        facts["message"] = (outcome.err.strip() or f"exit code {outcome.code}").splitlines()[-1]
        if facts["status"] == "ok":
            facts["verified"] = False
    elif facts["status"] == "ok" and "verified" not in facts:
        facts["message"] = "the verification did not finish within the limits"
    return {"peak_mb": round(outcome.peak_mb, 1), **facts}


def _is_hopeless(run: Run, done: Sequence[Run]) -> bool:
    line = (run.family, run.algorithm, run.backend)
    failed = {(r.family, r.algorithm, r.backend) for r in done if r.status in _LIMITS}
    return run.family is not None and line in failed


def _identity(run: Run) -> tuple[str, ...]:
    return run.problem, run.digest, run.algorithm, run.backend


def _earlier(record: str, now: Comparison, reuse: bool) -> dict[tuple[str, ...], Run]:
    """Return the runs of a record that were made with the same setting and versions."""
    with suppress(OSError, ValueError, KeyError, TypeError), open(record, encoding="utf-8") as file:
        old = json.load(file) if os.path.isfile(record) else {}
        same = all(old[key] == getattr(now, key) for key in ("job", "setting", "versions"))
        if same and (reuse or not old["complete"]):
            return {_identity(run): run for run in (Run(**fields) for fields in old["runs"])}
    return {}


def _versions() -> dict[str, str]:
    versions = {
        "python": platform.python_version(),
        "system": f"{sys.platform} {platform.machine()}",
    }
    for package in dict.fromkeys([*_LIBRARIES, *(e.package for e in installed().entries())]):
        with suppress(PackageNotFoundError):
            versions[package] = version(package)
    return versions
