"""The command: its JSON, its exit codes, and how it behaves as a process."""

import json
import os
import random
import select
import signal
import subprocess
import sys

import pytest

from oresmith.commands.main import COMMANDS
from tests.support import command, saved, square

AIRY = {"system": [[0, 1], ["x", 0]], "rhs": [0, "1/x"]}
PROGRAM = [sys.executable, "-m", "oresmith"]
posix = pytest.mark.skipif(os.name != "posix", reason="needs signals and terminals")


def test_scalar_as_json(tmp_path):
    answer = command("scalar", saved(tmp_path, AIRY), "--format", "json").json()
    assert (answer["operator"], answer["rhs"]) == (["-x", "0", "1"], "1/x")
    assert (answer["format_version"], answer["job"], answer["unknown"]) == (1, "scalar", "y1")


def test_uncouple_as_json(tmp_path):
    answer = command("uncouple", saved(tmp_path, AIRY), "--format", "json").json()
    assert (answer["unknowns"], answer["equations"]) == (["y1"], [[["-x", "0", "1"]]])
    assert answer["to_original"] == {"matrix": [[["1"]], [["0", "1"]]], "offset": ["0", "0"]}
    assert answer["from_original"] == {"matrix": [[["1"], []]], "offset": ["0"]}


@pytest.mark.parametrize(
    ("keys", "words", "code", "message"),
    [
        (AIRY, ["--unknown", "z"], 2, "no unknown is named 'z'; there are y1, y2"),
        (AIRY, ["--algorithm", "guess"], 2, "there are modular, fraction-free"),
        (AIRY, ["--backend", "abacus"], 2, "no backend is named 'abacus'"),
        (AIRY, ["--jobs", "0"], 2, "at least 1"),
        (AIRY, ["--timeout", "nan"], 2, "must be positive"),
        ({"matrix": [[1], [1]], "rhs": [0, 1]}, [], 3, "inconsistent"),
        ({"matrix": [["D", 1]]}, [], 3, "no equation of its own"),
        (AIRY, ["--algorithm", "modular", "--backend", "sympy"], 4, "modular declines"),
    ],
)
def test_exit_codes(tmp_path, keys, words, code, message):
    outcome = command("scalar", saved(tmp_path, keys), *words)
    assert (outcome.code, outcome.out) == (code, "")
    assert message in outcome.err


@pytest.mark.parametrize("name", COMMANDS)
def test_every_command_has_help(name):
    assert command(name, "--help").out.startswith(f"usage: oresmith {name}")
    assert name in command("--help").out


def test_plugins_lists_the_built_in_ones():
    rows = command("plugins", "--format", "json").json()["plugins"]
    found = {(row["kind"], row["name"]) for row in rows if row["package"] == "oresmith"}
    assert found >= {("field", "sympy"), ("operator", "mahler"), ("uncouple", "blocks")}
    assert "q-derivative" in command("plugins").out


def test_a_small_problem_from_standard_input_loads_nothing_heavy():
    done = subprocess.run(
        [sys.executable, "-X", "importtime", *PROGRAM[1:], "scalar", "-"],
        input=json.dumps(AIRY),
        capture_output=True,
        text=True,
        check=True,
    )
    assert done.stdout == "y1''(x) - x*y1(x) = 1/x\n"
    loaded = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert not loaded & {"sympy", "gmpy2", "concurrent.futures", "oresmith._public"}


@pytest.fixture
def endless(tmp_path):
    """A run of many minutes, mostly inside FLINT."""
    keys = {"system": square(random.Random(1), 40, symbols="xab"), "parameters": ["a", "b"]}
    return [*PROGRAM, "scalar", saved(tmp_path, keys), "--algorithm", "fraction-free"]


@posix
@pytest.mark.parametrize("words", [[], ["--timeout", "1000"]])
def test_progress_shows_on_a_terminal_and_ctrl_c_ends_the_run(endless, words):
    ours, theirs = os.openpty()
    with subprocess.Popen([*endless, *words], stderr=theirs) as process:
        try:
            assert select.select([ours], [], [], 60)[0]
            assert b" s)" in os.read(ours, 1000)
            process.send_signal(signal.SIGINT)
            assert process.wait(30) in (-signal.SIGINT, 128 + signal.SIGINT)
        finally:
            process.kill()
            os.close(ours), os.close(theirs)


def test_timeout_keeps_the_old_output_file(endless, tmp_path):
    old = tmp_path / "answer.txt"
    old.write_text("old")
    done = subprocess.run([*endless, "--timeout", "0.5", "-o", old], capture_output=True, text=True)
    assert (done.returncode, old.read_text()) == (4, "old")
    assert done.stderr.endswith(": no answer within the timeout of 0.5 s\n")


@posix
def test_timeout_stops_a_call_that_never_checks_the_clock():
    script = (
        "import time; from oresmith.commands.watchdog import watchdog\n"
        "with watchdog(0.1): time.sleep(1000)"
    )
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, timeout=60
    )
    assert done.returncode == 4
    assert "timeout of 0.1 s" in done.stderr
