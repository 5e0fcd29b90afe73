"""The commands on partial systems."""

from random import Random

import pytest

from benchmarks.planted_modules import MIXED, direct_sum, hidden, problem_keys
from tests.support import command, saved

JOBS = [
    ["dimension"],
    ["eigenring"],
    ["solve", "--kind", "rational"],
    ["scalar", "--generator", "Sk"],
]
RECTANGULAR = {"operators": MIXED, "matrix": [["Dx^2 - Dx", 0], ["Sk - 1", 0], ["Sk^-1*k", -1]]}


@pytest.mark.parametrize("words", JOBS, ids=lambda words: words[0])
def test_every_format_is_written_and_a_saved_answer_verifies(tmp_path, words):
    path, answer = saved(tmp_path, RECTANGULAR), tmp_path / "answer.json"
    for name in ("text", "latex", "maple", "mathematica"):
        outcome = command(words[0], path, *words[1:], "--format", name)
        assert outcome.code == 0 and outcome.out.strip(), outcome.err
    assert command(words[0], path, *words[1:], "--format", "json", "-o", answer).code == 0
    assert command("verify", path, answer).code == 0


def test_the_connection_is_a_problem_again(tmp_path):
    found = command("dimension", saved(tmp_path, RECTANGULAR), "--format", "json").json()
    assert found["dimension"] == 2 and "integrable" not in found
    keys = {"operators": MIXED, "systems": found["systems"]}
    again = command("dimension", saved(tmp_path, keys), "--format", "json").json()
    assert again["integrable"] is True and again["systems"] == found["systems"]


def test_the_eigenring_and_its_summands(tmp_path):
    keys = problem_keys(hidden(Random(0), direct_sum(["one", "power"])))
    found = command("eigenring", saved(tmp_path, keys), "--format", "json").json()
    assert found["dimension"] == len(found["basis"]) == len(found["summands"]) == 2


def test_the_option_operator_may_name_a_generator(tmp_path):
    path = saved(tmp_path, problem_keys(direct_sum(["power"])))
    assert command("scalar", path, "--operator", "Sk").out == "y1(x, k + 1) - x*y1(x, k) = 0\n"


def test_infinite_dimension_is_an_answer_but_cannot_be_solved(tmp_path):
    path = saved(tmp_path, {"operators": MIXED, "matrix": [["Sk + 1"]]})
    assert command("dimension", path, "--format", "json").json()["dimension"] == "infinite"
    for words in (["eigenring", path], ["solve", path, "--kind", "rational"]):
        code, out, err = command(*words)
        assert (code, out) == (3, "") and "infinite dimension" in err and "Dx" in err
