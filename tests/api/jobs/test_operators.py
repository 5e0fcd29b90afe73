"""Making rings and operators, converting them, and applying them."""

import pytest
import sympy

import oresmith
from oresmith import InputError, act, convert, ore_operator, ore_ring

x = sympy.Symbol("x")


@pytest.mark.parametrize(
    ("keys", "targets"),
    [
        ({"operator": "differential"}, ["euler"]),
        ({"operator": "shift"}, ["difference"]),
        ({"operator": "q-shift"}, ["q-difference", "q-derivative"]),
        ({"operator": "q-derivative", "q": "2/3"}, ["q-difference", "q-shift"]),
    ],
)
def test_conversion_keeps_the_action_and_can_be_undone(keys, targets):
    ring = ore_ring(**keys)
    L, f = ore_operator("x*D^3 + D/x - 2", ring), 1 / (ring.x + 5)
    for name in targets:
        M = convert(L, name)
        assert M.ring == ore_ring(**keys | {"operator": name})
        assert M(f) == L(f) and convert(M, ring) == L


def test_conversion_of_a_system():
    keys = {"unknowns": ["y"], "equations": ["y(x+2) = x*y(x) + f(x+1)"]}
    shift = oresmith.problem(operator="shift", **keys)
    assert convert(shift, "difference") == oresmith.problem(operator="difference", **keys)


@pytest.mark.parametrize("target", ["differential", "q-shift", "mahler", "custom", "nonsense"])
def test_conversion_needs_the_same_sigma(target):
    with pytest.raises(InputError):
        convert(ore_operator("D", "shift"), target)


def test_action_on_expressions():
    assert act(ore_operator("D^2 + 1"), sympy.sin(x)) == 0
    assert act(ore_operator("D^2 - 4", "shift"), "2^x") == 0
    assert act(ore_operator("D", "euler"), "log(x)") == 1
    t = sympy.Symbol("x", positive=True)
    assert act(ore_operator("2*x*D - 1"), sympy.sqrt(t)).simplify() == 0
    f, q = sympy.Function("f"), sympy.Symbol("q")
    found = act(ore_operator("D", "q-derivative"), f(x))
    assert (found - (f(q * x) - f(x)) / ((q - 1) * x)).simplify() == 0
    with pytest.raises(InputError, match=r"oresmith\.act"):
        ore_operator("D")(sympy.sin(x))


def test_a_ring_from_functions_is_the_ring_from_their_values():
    assert ore_ring(delta=lambda f, x: x**2 * f.diff(x)) == ore_ring(delta="x^2")
    ring = ore_ring(
        sigma=lambda f, x: f.subs(x, x + sympy.Symbol("h")),
        delta=lambda f, x: (f.subs(x, x + sympy.Symbol("h")) - f) / sympy.Symbol("h"),
        parameters=["h"],
    )
    assert ring == ore_ring(sigma="x + h", delta=1, parameters=["h"])
    assert oresmith.problem(**ring.problem_keys(), system=[["x"]]).ring == ring


@pytest.mark.parametrize(
    ("keys", "complaint"),
    [
        ({"sigma": lambda f, x: f**2}, r"sigma\(a \+ b\)"),
        ({"sigma": lambda f, x: f + 1}, r"sigma\(c\) = c"),
        ({"sigma": lambda f, x: f + f.diff(x)}, r"sigma\(a\*b\)"),
        ({"sigma": "x + 1", "delta": lambda f, x: f.diff(x)}, r"delta\(a\*b\)"),
        ({"delta": lambda f, x: f.diff(x, 2)}, r"delta\(a\*b\)"),
        ({"delta": lambda f, x: sympy.sin(f)}, "not rational"),
        ({"delta": lambda f: f}, r"function of \(f, x\)"),
        ({"sigma": "3"}, "free of x"),
        ({"operator": "shift", "delta": lambda f, x: 0}, "go with the operator 'custom'"),
    ],
)
def test_a_broken_law_is_named(keys, complaint):
    with pytest.raises(InputError, match=complaint):
        ore_ring(**keys)


def test_operators_from_lists_and_bad_texts():
    assert ore_operator(["-x", 0, 1]) == ore_operator([-x, 0, 1]) == ore_operator("D^2 - x")
    assert ore_ring(sigma=x + 2) == ore_ring(sigma="x + 2")
    ring = ore_ring("q-shift", q=2)
    assert ore_operator("D*x", ring) == ore_operator("q*x*D", ring)
    with pytest.raises(InputError, match="undeclared symbol 'y'"):
        ore_operator("D + y")
