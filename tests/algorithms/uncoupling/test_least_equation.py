"""`scalar`: known equations, planted solutions, and agreement of all routes."""

import pickle
import random
from dataclasses import replace

import pytest

import oresmith
from tests.support import BACKENDS, OPERATORS, square


@pytest.mark.parametrize("backend", BACKENDS)
@pytest.mark.parametrize(
    ("keys", "equation"),
    [
        (
            {"system": [[0, 1], ["n^2/x^2 - 1", "-1/x"]], "parameters": ["n"]},
            "x^2*y1''(x) + x*y1'(x) + (x + n)*(x - n)*y1(x) = 0",
        ),
        (
            {"operator": "shift", "variable": "n", "system": [[1, 1], [1, 0]]},
            "y1(n + 2) - y1(n + 1) - y1(n) = 0",
        ),
        ({"system": [[0, 1], [-1, 0]], "rhs": ["x^2", "1/x"]}, "y1''(x) + y1(x) = (2*x^2 + 1)/x"),
        ({"unknowns": ["u", "v"], "equations": ["u + v = x", "u - v = 1"]}, "u(x) = (x + 1)/2"),
        ({"matrix": [["D^2 - 1"], ["D^2 - 3*D + 2"]]}, "y1'(x) - y1(x) = 0"),
        ({"unknowns": ["u", "v", "w"], "equations": ["u' = u", "v = w' + u"]}, "u'(x) - u(x) = 0"),
        ({"operator": "shift", "system": [[0, 1], [0, 0]]}, "y1(x + 2) = 0"),
    ],
)
def test_known_equations(keys, equation, backend):
    result = oresmith.scalar(keys, backend=backend)
    assert str(result) == equation
    assert result.verify()


@pytest.mark.parametrize("name", OPERATORS)
@pytest.mark.parametrize("characteristic", [0, 10007])
def test_a_planted_solution_solves_the_equation_on_every_route(name, characteristic):
    keys = {
        "system": square(random.Random(name), 3),
        "characteristic": characteristic,
        **OPERATORS[name],
    }
    plain = oresmith.problem(**keys)
    x = plain.ring.x
    planted = [1 / (x + 2), x * x, x + 1]
    keys["rhs"] = list(map(str, plain.matrix(planted)))
    result = oresmith.scalar(keys, algorithm="modular")
    assert result.operator(planted[0]) == result.rhs
    assert result.verify()
    assert result.data() == oresmith.scalar(keys, algorithm="fraction-free").data()
    if not characteristic:
        assert str(result) == str(oresmith.scalar(keys, backend="sympy"))


@pytest.mark.parametrize("operator", ["differential", "shift", "q-shift"])
@pytest.mark.parametrize(("size", "parameters"), [(10, []), (5, ["a"])])
def test_auto_takes_the_modular_solver_and_agrees_with_elimination(operator, size, parameters):
    size -= 5 * (operator == "q-shift" and not parameters)
    rows = square(random.Random(size), size, symbols=["x", *parameters])
    system = oresmith.problem(system=rows, operator=operator, parameters=parameters)
    result = oresmith.scalar(system)
    assert (result.algorithm, result.order) == ("modular", size)
    assert result.operator == oresmith.scalar(system, algorithm="fraction-free").operator


def test_a_feynman_like_system_whose_minors_share_a_large_factor():
    rng, size = random.Random(4), 7
    rows = [
        [
            f"e*({rng.randint(-3, 3)}/x + {rng.randint(1, 3)}/(x - 1))" if j <= i else 0
            for j in range(size)
        ]
        for i in range(size)
    ]
    system = oresmith.problem(system=rows, parameters=["e"])
    first, second = (
        oresmith.scalar(system, "y7", algorithm=a) for a in ("modular", "fraction-free")
    )
    assert first.operator == second.operator
    assert first.verify()


def test_verify_rejects_a_false_equation_and_a_true_one_of_higher_order():
    result = oresmith.scalar({"system": [[0, 1], ["x", 0]]})
    ring = result.system.ring
    assert pickle.loads(pickle.dumps(result)).verify()
    assert not replace(result, rhs=ring.x).verify()
    assert not replace(result, operator=result.operator + 1).verify()
    assert not replace(result, operator=ring.generator * result.operator).verify()


@pytest.mark.parametrize(
    ("equations", "message"),
    [
        (["u' = v"], "u has no equation of its own.*depends on v"),
        (["v' = u"], "u has no equation of its own.*it may be any function"),
        (["u = x", "u' = 2", "v = 0"], "inconsistent: equations 1 to 2 imply 0 = 1"),
    ],
)
def test_what_does_not_exist(equations, message):
    with pytest.raises(oresmith.DoesNotExistError, match=message):
        oresmith.scalar({"unknowns": ["u", "v"], "equations": equations})


def test_the_modular_algorithm_says_why_it_declines():
    with pytest.raises(oresmith.DeclinedError, match="too few points"):
        oresmith.scalar({"system": [["x"]], "characteristic": 3}, algorithm="modular")
    with pytest.raises(oresmith.DeclinedError, match="no modular solver"):
        oresmith.scalar({"system": [["x"]]}, algorithm="modular", backend="sympy")


@pytest.mark.parametrize("operator", ["differential", "shift"])
def test_a_large_answer_printed_in_threads_is_true(operator):
    """It passes through the dense product, and is printed from its images in parts."""
    rows = square(random.Random(2), 13, degree=2, bound=10**40)
    keys = {"system": rows, "operator": operator}
    plain = oresmith.problem(**keys)
    planted = [plain.ring.x + k for k in range(13)]
    with oresmith.settings(jobs=3):
        result = oresmith.scalar(keys | {"rhs": list(map(str, plain.matrix(planted)))})
        texts = result.data()["operator"]
    assert result.operator(planted[0]) == result.rhs
    assert texts == [str(c + 1 - 1) for c in result.operator.coefficients]
