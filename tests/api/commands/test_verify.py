"""The result of every job is saved, loads again, verifies, and goes into every format."""

import json
import pickle

import pytest

import oresmith
from tests.support import command, saved

ORDINARY = {"system": [["0", "1"], ["2/x^2", "0"]], "rhs": ["0", "1"]}
RECURRENCE = {"operator": "shift", "matrix": [["D - 1", "x*D"], ["D", "x*D + 1"]]}
PARTIAL = {
    "operators": [{"variable": "x"}, {"operator": "shift", "variable": "k"}],
    "systems": {"Dx": [["k/x", "0"], ["0", "1/x"]], "Sk": [["x", "0"], ["0", "1"]]},
}
IRRATIONAL = {"system": [["0", "1"], ["-2", "0"]]}
JOBS = [
    *((job, ORDINARY) for job in ["scalar", "uncouple", "popov", "hermite --no-transform"]),
    *((f"solve --kind {kind}", ORDINARY) for kind in ["polynomial", "rational"]),
    *((f"solve --kind {kind} --order 4", ORDINARY) for kind in ["series", "laurent", "regular"]),
    ("popov --kind weak-popov", RECURRENCE),
    ("eg --side leading", RECURRENCE),
    *((job, PARTIAL) for job in ["dimension", "eigenring", "factor", "scalar"]),
    *((f"solve --kind {kind}", PARTIAL) for kind in ["rational", "hyperexponential"]),
    *((job, IRRATIONAL) for job in ["factor", "solve --kind hyperexponential"]),
    ("uncouple", {"equations": ["u'(t) = v(t) + sin(t)", "v'(t) = ε u(t) + f(t)"]}),
]


@pytest.mark.parametrize(("job", "keys"), JOBS)
def test_every_job(tmp_path, job, keys):
    problem, answer = saved(tmp_path, keys), tmp_path / "answer.json"
    name, *options = job.split()
    assert command(name, problem, *options, "--format", "json", "-o", answer).code == 0
    outcome = command("verify", problem, answer)
    assert (outcome.code, outcome.out[:9]) == (0, "verified:"), outcome
    result = pickle.loads(pickle.dumps(oresmith.load_result(problem, answer)))
    assert oresmith.render(result, "json") == answer.read_text()
    counts = [len(section.formulas) for section in result.sections() if section.formulas]
    assert oresmith.render(result, "latex").count("\\[ ") == sum(counts)
    assert oresmith.render(result, "mathematica").count(" = {\n") == len(counts)
    assert oresmith.render(result, "maple").count(" := [\n") == len(counts)
    assert result.to_sympy() != [] or not counts


@pytest.mark.parametrize(
    ("change", "code", "message"),
    [
        ({"operator": ["-1 - 1", 0, "x*x"]}, 0, "verified"),
        ({"operator": ["-3", "0", "x^2"]}, 1, "fails the identities"),
        ({"operator": [], "order": -1, "rhs": "0"}, 1, "wrong"),
        ({"rhs": "0"}, 1, "fails the identities"),
        ({"order": 3}, 1, "its key 'order' does not fit"),
        ({"ring": {"operator": "shift"}}, 2, "it answers another problem"),
        ({"unknown": "w"}, 2, "no unknown is named 'w'"),
        ({"operator": ["x +"]}, 2, "position 4"),
        ({"operator": 5}, 2, "does not have the shape"),
        ({"job": "popov"}, 2, "the key 'form' is missing"),
        ({"job": "nothing"}, 2, "no job is named"),
        ({"format_version": 99}, 2, "the format version is 99"),
    ],
)
def test_a_changed_result(tmp_path, change, code, message):
    data = json.loads(oresmith.render(oresmith.scalar(ORDINARY), "json")) | change
    outcome = command("verify", saved(tmp_path, ORDINARY), saved(tmp_path, data, "answer.json"))
    assert outcome.code == code
    assert message in outcome.out + outcome.err
    if code < 2:
        assert oresmith.verify(ORDINARY, data) == (code == 0)
