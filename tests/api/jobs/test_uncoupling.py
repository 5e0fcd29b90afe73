"""Initial values on the way to the uncoupled system, and solutions on the way back."""

import pytest
import sympy

import oresmith
from oresmith import (
    DoesNotExistError,
    InconsistentError,
    InputError,
    OresmithWarning,
    back_substitute,
    initial_values,
    uncouple,
)
from tests.algorithms.uncoupling.test_named_algorithms import KNIGHTS, NAMED
from tests.support import OPERATORS, command, saved

x, a, b = sympy.symbols("x a b")
FORCED = {"unknowns": ["u", "v"], "equations": ["u' = v + sin(x)", "v' = -u + f(x)"]}
CONSTRAINED = {"unknowns": ["u", "v"], "equations": ["u'' = v", "v = x*u + u'"]}


def test_the_initial_values_of_the_knights():
    for result in (uncouple(KNIGHTS, algorithm="abramov-zima"), oresmith.scalar(KNIGHTS)):
        assert initial_values(result, 2, [2, 0, 4]) == {"y1": [2, 32, 1488]}


@pytest.mark.filterwarnings("ignore::oresmith.OresmithWarning")
@pytest.mark.parametrize("name", NAMED)
@pytest.mark.parametrize("operator", OPERATORS)
def test_a_planted_solution_goes_there_and_back(operator, name):
    keys = {"system": [["x", 0, 0], [1, 0, "1/x"], [0, 2, 1]], **OPERATORS[operator]}
    plain = oresmith.problem(**keys)
    ring, field = plain.ring, plain.ring.field
    y = [ring.x**2, 1 / (ring.x + 9), ring.x - 1]
    result = uncouple(keys | {"rhs": [*map(str, plain.matrix(y))]}, algorithm=name)
    forth = result.from_original
    z = [f + c for f, c in zip(forth.matrix(y), forth.offset, strict=True)]
    assert list(back_substitute(result, z).values()) == y

    def at_three(f):
        return field.substitute(f, "x", field.integer(3))

    found = initial_values(result, 3, [*map(at_three, y)])
    for unknown, f, order in zip(result.unknowns, z, result.orders, strict=True):
        expected = [at_three((ring.generator**k)(f)) for k in range(order)]
        assert [
            oresmith.bridge.inward.element_from_sympy(field, v) for v in found[unknown]
        ] == expected


def test_given_functions_and_symbols_in_initial_values():
    result = uncouple(FORCED)
    assert initial_values(result, 1, {"u": a, "v": "b/2"}) == {"u": [a, b / 2 + sympy.sin(1)]}
    swapped = uncouple(FORCED | {"unknowns": ["v", "u"]})
    assert initial_values(swapped, 0, {"u": 1, "v": 0.5})["v"] == [
        sympy.Rational(1, 2),
        sympy.Function("f")(0) - 1,
    ]
    assert initial_values(swapped, 0, {"u": 1, "v": 0, "f": 3}) == {"v": [0, 2]}


def test_values_of_a_constrained_system():
    result = uncouple(CONSTRAINED)
    assert initial_values(result, 2, {"u": [1, 3], "v": 5}) == {"u": [1, 3]}
    with pytest.raises(InconsistentError, match="at x = 2 the system makes"):
        initial_values(result, 2, {"u": [1, 3], "v": 6})
    with pytest.raises(InputError, match="is needed too"):
        initial_values(result, 2, {"u": 1})


def test_singular_points():
    with pytest.raises(DoesNotExistError, match="x = 0 is a singular point"):
        initial_values(uncouple({"system": [[0, 1], ["1/x", 0]]}), 0, [1, 1])
    with pytest.raises(DoesNotExistError, match="x = 0 is a singular point"):
        initial_values(uncouple({"system": [[0, 1], [1, 0]], "rhs": ["log(x)", 0]}), 0, [1, 1])
    with pytest.warns(OresmithWarning, match="singular point of the equation for y1"):
        assert initial_values(uncouple({"system": [[0, "x"], [1, 0]]}), 0, [1, 7]) == {"y1": [1, 0]}


@pytest.mark.parametrize(
    ("point", "values"),
    [
        ("x", [1, 2]),
        ("pi", [1, 2]),
        (0, [1]),
        (0, {"w": 1}),
        (0, ["x", 1]),
        (0, ["1/0", 1]),
        (0, [None, 1]),
    ],
)
def test_bad_initial_values(point, values):
    with pytest.raises(InputError):
        initial_values(uncouple(FORCED), point, values)


def test_a_huge_power_beside_a_symbol_is_refused():
    with pytest.raises(oresmith.LimitError):
        initial_values(uncouple(FORCED), 0, ["a*9^9^9", 0])


def test_a_system_from_sympy_keeps_its_symbols():
    t, (u, v) = sympy.Symbol("t", positive=True), sympy.symbols("u v", cls=sympy.Function)
    result = uncouple([sympy.Eq(u(t).diff(t), v(t)), sympy.Eq(v(t).diff(t), -u(t) + t)])
    assert back_substitute(result, {u(t): "sin(t) + t"})["v"] == sympy.cos(t) + 1
    assert initial_values(result, 0, {u: a, v(t): b}) == {"u": [a, b]}


def test_the_way_back_from_dsolve():
    result, u = uncouple(FORCED), sympy.Function("u")(x)
    solution = sympy.dsolve(u.diff(x, 2) + u - sympy.cos(x) - x)
    found = back_substitute(result, {"u": solution.rhs, "f": x})
    assert (found["v"].diff(x) + found["u"] - x).simplify() == 0
    assert (found["u"].diff(x) - found["v"] - sympy.sin(x)).simplify() == 0
    assert back_substitute(result, solution) == found


def test_the_way_back_needs_every_bound_unknown_and_leaves_free_ones():
    result = uncouple({"unknowns": ["u", "v", "w"], "equations": ["u' = u", "w = u + v"]})
    with pytest.raises(InputError, match="no solution is given for u"):
        back_substitute(result, {})
    found, (free,) = back_substitute(result, {"u": "exp(x)"}), result.free
    assert found[free] == sympy.Function(free)(x) and found["w"] - found["v"] == sympy.exp(x)


def test_the_command_carries_initial_values(tmp_path):
    path = saved(tmp_path, KNIGHTS)
    words = ["uncouple", path, "--point", 2, *(f"--initial={v}" for v in ("y1=2", "y2=0", "y3=4"))]
    initial = command(*words, "--format", "json").json()["initial"]
    assert initial == {"point": "2", "values": {"y1": ["2", "32", "1488"]}}
    assert "[2, 32, 1488]" in command(*words).out
    assert command("uncouple", path, "--initial", "y1").code == 2
    assert command("uncouple", path, "--point", 1).code == 2
    singular = saved(tmp_path, {"system": [["1/x"]]})
    assert command("uncouple", singular, "--initial", "y1=1").code == 3
