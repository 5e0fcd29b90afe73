import json

import pytest

import oresmith
from oresmith import LimitError
from oresmith.algorithms.factoring import exterior
from oresmith.algorithms.hyperexponential import search
from tests.support import command, saved

SOLVE = ["solve", "--kind", "hyperexponential"]
ROTATION = {"system": [["1/x", -1], [1, "1/x"]]}
CUBIC = {"matrix": [["(D^3 - 2)*(D - x)"]]}


def test_factor_gives_the_transform_and_the_triangular_system(tmp_path):
    data = command("factor", saved(tmp_path, ROTATION), "--format", "json").json()
    assert (data["irreducible"], data["dimensions"], data["complete"]) == (False, [1, 1], True)
    assert data["algebraic"] == {"name": "alpha", "minimal_polynomial": "alpha^2 + 1", "degree": 2}

    from sympy import I, Matrix, Symbol

    ring = oresmith.ore_ring(parameters=["alpha"])

    def matrix(rows):
        values = ([oresmith.ore_operator(str(c), ring).coefficient(0) for c in row] for row in rows)
        return Matrix([[*map(oresmith.to_sympy, row)] for row in values]).subs(Symbol("alpha"), I)

    A, T, B = map(matrix, (ROTATION["system"], data["transform"], data["systems"]["D"]))
    assert B[0, 1] == 0 and T.det() != 0
    assert (A * T - T.diff(Symbol("x")) - T * B).expand().is_zero_matrix


def test_solutions_are_printed_with_their_conjugates(tmp_path):
    path = saved(tmp_path, {"operator": "shift", "variable": "n", "matrix": [["D^2 - D - 1"]]})
    lines = command(*SOLVE, path).out.splitlines()
    assert set(lines[-2:]) == {"  ((sqrt(5) + 1)/2)^n", "  (-(sqrt(5) - 1)/2)^n"}
    data = command(*SOLVE, path, "--format", "json").json()
    (term,) = data["terms"]
    assert data["dimension"] == 2 and term["algebraic"]["minimal_polynomial"] == "alpha^2 - 5"
    assert term["certificates"]["D"] in ("(alpha + 1)/2", "(-alpha + 1)/2")


def test_a_constant_of_higher_degree_is_defined_by_a_formula(tmp_path):
    out = command(*SOLVE, saved(tmp_path, {"matrix": [["D^3 - 2"]]})).out
    assert "  exp(x*alpha)\n" in out and out.endswith("root of:\n  alpha^3 - 2\n")


@pytest.mark.parametrize("keys", [ROTATION, CUBIC])
@pytest.mark.parametrize("words", [["factor"], ["factor", "--submodules"], SOLVE])
def test_saved_answers_verify_and_wrong_ones_do_not(tmp_path, words, keys):
    path, answer = saved(tmp_path, keys), tmp_path / "answer.json"
    assert command(*words, path, "--format", "json", "-o", answer).code == 0
    assert command("verify", path, answer).code == 0
    data = json.loads(answer.read_text())
    parts = data.get("terms") or data.get("families")
    if "terms" in data:
        parts[0]["certificates"]["D"] = "x^3"
    else:
        (parts[0]["vectors"] if parts else data["basis"])[0][0] = "x^3"
    assert command("verify", path, saved(tmp_path, data, "wrong.json")).code != 0


def test_an_open_verdict_exits_with_4(tmp_path, monkeypatch):
    monkeypatch.setattr(exterior, "_LARGEST_POWER", 4)
    path = saved(tmp_path, {"matrix": [["(D^2 - 4*x)*(D^2 - x)"]]})
    code, out, err = command("factor", path)
    assert code == 4 and "No factor was found" in out and "undecided: whether block 1" in err
    code, out, _ = command("factor", path, "--dimension", 2)
    assert code == 4 and "No submodule of dimension 2 was found" in out


def test_the_timeout_prints_what_was_found(tmp_path, monkeypatch):
    solve, calls = search.polynomial_parts, []

    def expire(*_):
        raise LimitError("no answer within the timeout")

    def second_is_slow(*arguments):
        calls.append(arguments)
        if len(calls) == 2:
            monkeypatch.setattr(search, "tick", expire)
            expire()
        return solve(*arguments)

    monkeypatch.setattr(search, "polynomial_parts", second_is_slow)
    code, out, _ = command(*SOLVE, saved(tmp_path, {"matrix": [["(D - 1)*(D - 2)*(D - 3)"]]}))
    assert code == 4 and out.count("exp(") == 1 and "Undecided: whether there are other" in out


@pytest.mark.parametrize(
    ("keys", "words", "code", "message"),
    [
        (ROTATION, ["--dimension", 3], 2, "from 1 to 2"),
        ({"matrix": [["D", 1]]}, [], 3, "infinite dimension"),
        ({**ROTATION, "characteristic": 7}, [], 4, "characteristic 0"),
        ({**ROTATION, "operator": "mahler"}, [], 4, "no inverse"),
    ],
)
def test_refusals(tmp_path, keys, words, code, message):
    outcome = command("factor", saved(tmp_path, keys), *words)
    assert (outcome.code, outcome.out) == (code, "") and message in outcome.err


@pytest.mark.parametrize("text", ["(D - x)*(D - I)", "D^2 - I"])
@pytest.mark.parametrize(
    ("words", "key", "value"), [(["factor"], "dimensions", [1, 1]), (SOLVE, "complete", True)]
)
def test_a_problem_with_the_imaginary_unit(tmp_path, words, key, value, text):
    path, backend = saved(tmp_path, {"matrix": [[text]]}), ["--backend", "gaussian"]
    data = command(*words, path, *backend, "--format", "json").json()
    assert data[key] == value
    assert command("verify", path, saved(tmp_path, data, "answer.json"), *backend).code == 0
