from pathlib import Path

import pytest

from tests.support import command, saved

EXAMPLES = Path(__file__).parents[3] / "examples"
POLES, RECURRENCE = EXAMPLES / "two_poles.json", EXAMPLES / "singular_recurrence.json"
TERMS = ["solve", RECURRENCE, "--kind", "terms"]
RUNS = [
    ["solve", POLES],
    ["solve", POLES, "--kind", "polynomial"],
    ["solve", POLES, "--kind", "series", "--point", "-1/2", "--order", "3"],
    ["solve", POLES, "--kind", "laurent", "--point", "infinity"],
    ["solve", POLES, "--kind", "regular", "--point", "1"],
    ["solve", RECURRENCE, "--kind", "laurent", "--order", "5"],
    ["solve", EXAMPLES / "telescoping.json", "--multipliers", "c0,c1"],
    [*TERMS, "--initial", "v(0)=1,u(3)=1/2"],
    ["eg", POLES, "--side", "trailing", "--point", "1"],
    ["eg", RECURRENCE, "--start", "0", "--algorithm", "pairwise"],
    ["eg", RECURRENCE, "--induced", "--shift-unknowns"],
]


@pytest.mark.parametrize("words", RUNS, ids=lambda words: " ".join(map(str, words[2:])))
def test_every_answer_can_be_saved_verified_and_written(words, tmp_path):
    answer = tmp_path / "answer.json"
    assert command(*words, "--format", "json", "-o", answer).code == 0
    outcome = command("verify", words[1], answer)
    assert outcome.code == 0, outcome.err
    for format in ("text", "latex", "maple", "mathematica"):
        outcome = command(*words, "--format", format)
        assert outcome.code == 0 and outcome.out and not outcome.err


def test_the_particular_solution_is_a_polynomial_if_one_is():
    answer = command("solve", POLES, "--format", "json").json()
    assert (answer["particular"], answer["dimension"]) == (["1", "x"], 2)


def test_other_solvers_are_reached(tmp_path):
    operators = [
        {"operator": "differential", "variable": "x", "generator": "Dx"},
        {"operator": "shift", "variable": "k", "generator": "Sk"},
    ]
    systems = {"Dx": [["1/x"]], "Sk": [["(k + 1)/k"]]}
    partial = saved(tmp_path, {"operators": operators, "systems": systems})
    assert command("solve", partial, "--format", "json").json()["basis"] == [["x*k"]]
    assert command("solve", partial, "--kind", "series").code == 4
    growth = saved(tmp_path, {"system": [[1]]}, "growth.json")
    assert (
        command("solve", growth, "--kind", "hyperexponential", "--format", "json").json()[
            "dimension"
        ]
        == 1
    )


@pytest.mark.parametrize(
    ("words", "code", "message"),
    [
        (["solve", POLES, "--order", "5"], 2, "order and point belong to series"),
        (["solve", POLES, "--kind", "series", "--order", "0"], 2, "at least 1"),
        (["solve", POLES, "--kind", "series", "--order", "1000000000"], 4, "limit of 1,000,000"),
        (["solve", POLES, "--kind", "series", "--point", "x"], 2, "must not depend on x"),
        (["solve", POLES, "--kind", "series", "--point", "1/0"], 2, "the point, position"),
        (["solve", POLES, "--kind", "series", "--point", "a"], 2, "undeclared symbol"),
        (["solve", POLES, "--multipliers", "c"], 2, "`parameters`"),
        (["solve", EXAMPLES / "telescoping.json", "--multipliers", "n"], 2, "only in the right"),
        (["solve", EXAMPLES / "telescoping.json", "--multipliers", "c0,c0"], 2, "twice"),
        (["solve", POLES, "--initial", "u(0)=1"], 2, "belong to --kind terms"),
        (["solve", POLES, "--kind", "terms"], 4, "needs a recurrence"),
        (TERMS, 3, "give a value for v(0), u(3)"),
        ([*TERMS, "--initial", "u(0)=1"], 3, "contradict"),
        ([*TERMS, "--initial", "u(0)"], 2, "such as f(0)=1"),
        ([*TERMS, "--initial", "u=1"], 2, "needs an index"),
        ([*TERMS, "--initial", "w(0)=1"], 2, "no unknown is named 'w'"),
        ([*TERMS, "--initial", "u(1/2)=1"], 2, "must be an integer"),
        ([*TERMS, "--initial", "u(1)=1,u(2-1)=2"], 2, "two initial values"),
        ([*TERMS, "--initial", "u(0)=1", "--start", "1"], 2, "before the start"),
        (["eg", POLES, "--point", "infinity"], 2, "must be finite"),
        (["eg", POLES, "--start", "0"], 2, "does not go with an induced"),
    ],
)
def test_what_cannot_be_answered_is_explained(words, code, message):
    outcome = command(*words)
    assert (outcome.code, outcome.out) == (code, "")
    assert message in outcome.err


def test_a_right_side_must_be_linear_in_its_multipliers(tmp_path):
    path = saved(tmp_path, {"parameters": ["c", "d"], "system": [[0]], "rhs": ["c*d"]})
    assert "must be linear" in command("solve", path, "--multipliers", "c,d").err
