import pytest

from tests.support import command, saved

AIRY = {"system": [[0, 1], ["x", 0]]}


def test_hermite_of_a_system_uncouples_it(tmp_path):
    answer = command("hermite", saved(tmp_path, AIRY), "--format", "json").json()
    assert answer["rank"] == 2
    assert answer["form"] == [[["1"], ["0", "-1/x"]], [[], ["-x", "-1/x", "1"]]]
    assert answer["transform"] == [[[], ["-1/x"]], [["x"], ["-1/x", "1"]]]


@pytest.mark.parametrize("job", ["popov", "hermite"])
def test_no_transform(tmp_path, job):
    path = saved(tmp_path, AIRY)
    assert "transform" not in command(job, path, "--no-transform", "--format", "json").json()
    assert "unimodular" in command(job, path).out
    assert "unimodular" not in command(job, path, "--no-transform").out


def test_shift_and_kind(tmp_path):
    path = saved(tmp_path, AIRY)
    answer = command("popov", path, "--shift=-5,0", "--format", "json").json()
    assert answer["shift"] == [-5, 0]
    assert answer["form"] == [[["-x", "0", "1"], []], [["0", "-1"], ["1"]]]
    assert command("popov", path, "--kind", "weak-popov").out.startswith("A weak Popov form")


@pytest.mark.parametrize(
    "words, code, message",
    [
        (["--shift", "1,x"], 2, "expected integers"),
        (["--shift", "1,2,3"], 2, "one integer for each column"),
        (["--algorithm", "euclidean"], 2, "no popov algorithm is named"),
        (["--algorithm", "ffpopov"], 4, "needs a nonsingular matrix, and this one is singular"),
    ],
)
def test_refusals(tmp_path, words, code, message):
    outcome = command("popov", saved(tmp_path, {"matrix": [["D", 1], ["D", 1]]}), *words)
    assert (outcome.code, outcome.out) == (code, "")
    assert message in outcome.err
