"""One run of a comparison: `python -m oresmith.comparing.worker COMMAND FILE OPTION…`.

It prints a line of JSON as each fact becomes known, so a limit loses only the later ones.
"""

from __future__ import annotations

import json
import re
import sys
import time
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Sequence
from contextlib import suppress
from importlib import import_module
from typing import Any, NoReturn

from ..commands.common import given_keys
from ..core.control import settings
from ..core.errors import DeclinedError, DoesNotExistError, InputError, OresmithError, UnableError
from ..core.results import Result
from ..plugins.discovery import installed
from ..plugins.registry import UnknownNameError
from ..problems import read_file
from .answers import fingerprint, sizes

MARK = "oresmith-run: "


class _Parser(ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{self.prog}: {message}")


def parsed(words: Sequence[str]) -> Namespace:
    """Return the options of a job's command line, with its `execute`."""
    module, parser = import_module(f"oresmith.commands.{words[0]}"), _Parser(prog=words[0])
    module.configure(parser)
    return parser.parse_args(words[1:], Namespace(execute=module.execute))


def main(words: Sequence[str]) -> None:
    """Read the problem, then let the job's own command compute under observation."""
    try:
        options = parsed(words)
        options.observer = _observe
        options.system = read_file(
            options.file, options.backend, given_keys(options), lambda _: None
        )
        installed().preload(options.algorithm)
        if options.backend == "flint":
            import_module("oresmith.domains.modular.solver")
        with settings(jobs=options.jobs):
            options.execute(options)
    except UnknownNameError as error:
        _report(status="refused", message=str(error), choices=error.choices)
    except OresmithError as error:
        status = "declined" if isinstance(error, DeclinedError) else "unable"
        _report(status="refused" if isinstance(error, InputError) else status, message=str(error))


def _observe(compute: Callable[[], Result]) -> NoReturn:
    wall, cpu = time.perf_counter(), time.process_time()

    def cost() -> dict[str, Any]:
        now = {"seconds": time.perf_counter() - wall, "cpu_seconds": time.process_time() - cpu}
        return {key: round(value, 5) for key, value in now.items()} | _peak()

    try:
        result = compute()
        data = result.data()
    except DoesNotExistError as error:
        _report(status="none", message=str(error), fingerprint="none", **cost())
        sys.exit()
    if undecided := getattr(result, "undecided", ()):
        raise UnableError(undecided[0])
    _report(status="ok", ran=result.algorithm, **cost())
    _report(fingerprint=fingerprint(result.job, data), **sizes(data))
    with suppress(UnableError):
        _report(verified=bool(result.verify()))
    sys.exit()


def _peak() -> dict[str, float]:
    """Return this process's own peak so far. What `wait` reports includes the verification."""
    with suppress(OSError), open("/proc/self/status") as status:
        if found := re.search(r"VmHWM:\s*([0-9]+)", status.read()):
            return {"peak_mb": round(int(found[1]) / 1024, 1)}
    return {}


def _report(**facts: object) -> None:
    print(f"\n{MARK}{json.dumps(facts)}", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
