"""Fundamental matrices, substituted into their systems at a numerical point."""

from random import Random

import pytest
import sympy
from sympy import Integral, Product, Rational, Sum, besselj, bessely, exp, gamma, log

from benchmarks.planted_modules import MIXED, direct_sum, hidden, problem_keys
from oresmith import DoesNotExistError, InputError, UnableError, fundamental_matrix, module
from oresmith.bridge.outward import element_to_sympy

x, k = sympy.symbols("x k")


def value(Y, point):
    def written_out(e):
        [(j, lower, upper)] = e.limits
        terms = (e.function.subs(j, n) for n in range(lower, round(upper) + 1))
        return sum(terms) if isinstance(e, Sum) else sympy.prod(terms)

    return Y.subs(point).replace(lambda e: isinstance(e, Sum | Product), written_out).evalf(15)


def check(keys, blocks=(), point=None):
    """Return the fundamental matrix of a fully integrable system, once it has passed."""
    Y, M = fundamental_matrix(keys, blocks), module(keys)
    point = point or {x: Rational(15, 2), k: 6}
    here = value(Y, point)
    assert abs(here.det()) > 1e-12
    for ring, A in zip(M.rings, M.matrices, strict=True):
        t, image = (element_to_sympy(M.field, f) for f in (ring.x, ring.sigma_x))
        left = value(Y.diff(t) if ring.sigma_is_identity else Y.subs(t, image), point)
        A = sympy.Matrix([[element_to_sympy(M.field, c) for c in row] for row in A])
        assert (left - A.subs(point) * here).evalf().norm() <= 1e-9 * (left.norm() + here.norm())
    return Y


def mixed(Dx, Sk):
    return {"operators": MIXED, "systems": {"Dx": Dx, "Sk": Sk}}


def test_size_one_is_in_closed_form():
    assert check(mixed([["(x + k)/x"]], [["x"]]))[0] == x**k * exp(x)
    assert check(mixed([["1/(2*x)"]], [["k + 1"]]))[0] == sympy.sqrt(x) * gamma(k + 1)
    assert check(mixed([["1/(x - k)"]], [["(x - k - 1)/(x - k)"]]))[0] in (x - k, k - x)


@pytest.mark.parametrize(
    "keys",
    [
        {"system": [["1/(x^3 + x + 1) + 1/(x^2 + 1) + 3/x^2"]]},
        {"operator": "euler", "system": [["x + 1/2"]]},
        {"operator": "shift", "variable": "k", "system": [["(k^2 + 1)*(2*k - 6)/(k - 2)^2"]]},
        {"operator": "difference", "variable": "k", "system": [["1/k"]]},
        {"operator": "custom", "variable": "k", "sigma": "k + 1/2", "theta1": 1, "system": [["k"]]},
    ],
)
def test_other_operators_of_size_one(keys):
    check(keys)


def test_a_q_product_starts_off_the_orbit_of_its_zero():
    Y = fundamental_matrix({"operator": "q-shift", "q": 2, "system": [["3*(x - 4)"]]})
    first, second = (value(Y, {x: Rational(n, 3)})[0] for n in (8, 16))
    assert abs(second / first - 3 * (Rational(8, 3) - 4)) < 1e-9


def test_a_q_product_telescopes():
    Y = fundamental_matrix({"operator": "q-shift", "system": [["(q^2*x + 1)/(x + 1)"]]})
    assert Y[0] == (x + 1) * (sympy.Symbol("q") * x + 1)


def test_an_integral_and_a_sum_are_adjoined():
    """Wu's Example 2.2.8."""
    Y = check(mixed([[0, "(x*k + 1)/x"], [0, 0]], [[1, "(x*k + x + 1)/(k + 1)"], [0, 1]]))
    assert Y.has(log(x)) and Y.has(Sum) and not Y.has(Integral)


def test_nested_integrals():
    A = sympy.Matrix([[2 * x, 0, 0], [1, 0, 0], [0, 1 / x, 0]])
    Y = fundamental_matrix({"system": [list(map(str, row)) for row in A.tolist()]})
    assert Y.has(Integral) and (Y.diff(x) - A * Y).expand().is_zero_matrix and Y.det() != 0


@pytest.mark.parametrize("names", [["power", "logarithm"], ["conjugates"]])
def test_a_hidden_triangular_form_is_found(names):
    Y = check(problem_keys(hidden(Random(1), direct_sum(names), unimodular=True)))
    assert not Y.has(Integral, Sum)


def test_a_known_block_is_completed():
    keys = {"system": [[0, 1, 0], [-1, "-1/x", 0], [1, 0, 0]]}
    known = sympy.Matrix([[besselj(0, x), bessely(0, x)], [-besselj(1, x), -bessely(1, x)]])
    assert check(keys, [known], {x: 2})[:2, :2] == known
    with pytest.raises(UnableError, match="irreducible factor of size 2"):
        fundamental_matrix(keys)
    with pytest.raises(InputError, match=r"of sizes \[2\]"):
        fundamental_matrix(keys, [known, known])


def test_the_rows_are_the_original_unknowns():
    Y = fundamental_matrix(
        {"operators": MIXED, "matrix": [["Dx - 1", 0], ["Sk - 2", 0], ["k", -1]]}
    )
    assert Y.tolist() == [[2**k * exp(x)], [k * 2**k * exp(x)]]
    assert fundamental_matrix({"operator": "shift", "system": [[0]]}).shape == (1, 0)
    with pytest.raises(DoesNotExistError, match="infinite dimension"):
        fundamental_matrix({"operators": MIXED, "matrix": [["Dx"]]})
