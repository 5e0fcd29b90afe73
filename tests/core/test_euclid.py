"""Operator arithmetic, against its defining identities."""

from fractions import Fraction
from random import Random

import pytest

import oresmith
from oresmith import InputError, UnableError
from tests.support import OPERATORS, polynomial

CASES = [(name, "flint", 0) for name in OPERATORS]
CASES += [("shift", "sympy", 0), ("differential", "sympy", 5), ("difference", "flint", 3)]
INVERTIBLE = [case for case in CASES if case[0] != "mahler"]


def read(*texts, **keys):
    return oresmith.problem(matrix=[list(texts)], **keys).matrix.rows[0]


def operators(name, backend, characteristic, orders):
    random = Random(name)
    texts = [
        " + ".join(
            [f"(x + {i})*D^{order}", *(f"({polynomial(random)})*D^{k}" for k in range(order))]
        )
        for i, order in enumerate(orders, 1)
    ]
    return read(*texts, **OPERATORS[name], backend=backend, characteristic=characteristic)


@pytest.mark.parametrize("case", CASES, ids=str)
def test_right_handed_operations_find_a_planted_factor(case):
    P, Q, G = operators(*case, [2, 1, 1])
    A, B = P * G, Q * G
    assert (A + Q).quo_rem(P) == ((A.quo_rem(P)[0]), A.quo_rem(P)[1] + Q)
    assert (A + 1).quo_rem(G) == (P, A.ring.one)
    divisor, U, V = A.xgcrd(B)
    assert divisor == U * A + V * B == A.gcrd(B) == (P.gcrd(Q) * G).monic()
    multiple, U, V = A.xlclm(B)
    assert multiple == U * A == V * B == B.lclm(A)
    assert multiple.order() + divisor.order() == A.order() + B.order()


@pytest.mark.parametrize("case", INVERTIBLE, ids=str)
def test_left_handed_operations_find_a_planted_factor(case):
    P, Q, G = operators(*case, [1, 1, 1])
    A, B, one = G * P, G * Q, G.ring.field.one
    assert (A + G.ring.x).left_quo_rem(G) == (P, G.ring.term(G.ring.x))
    divisor, U, V = A.xgcld(B)
    assert divisor == A * U + B * V == A.gcld(B)
    assert not divisor.left_quo_rem(G)[1] and divisor.leading_coefficient() == one
    multiple, U, V = A.xlcrm(B)
    assert multiple == A * U == B * V == A.lcrm(B) and multiple.leading_coefficient() == one
    assert multiple.order() + divisor.order() == 4


@pytest.mark.parametrize("case", INVERTIBLE, ids=str)
def test_the_adjoint_reverses_products_and_undoes_itself(case):
    A, B = operators(*case, [2, 1])
    assert (A * B).adjoint() == B.adjoint() * A.adjoint()
    assert A.adjoint().adjoint() == A
    M = oresmith.OreMatrix(A.ring, [[A, B]])
    N = oresmith.OreMatrix(A.ring, [[B], [B]])
    assert (M * N).adjoint() == N.adjoint() * M.adjoint()


def test_known_adjoints():
    A, expected = read("x*D^2 + D + x", "x*D^2 + D + x")
    assert A.adjoint() == expected
    (A,) = read("x*D", operator="shift")
    x = A.ring.x
    assert A.adjoint()(x**2) == (x - 1) ** 3


@pytest.mark.parametrize("case", CASES, ids=str)
def test_a_product_acts_as_its_factors_in_turn(case):
    A, B = operators(*case, [2, 1])
    f = 1 / (A.ring.x + 2)
    assert (A * B)(f) == A(B(f))


def test_zero_and_coefficients_as_operands():
    A, zero = read("x*D + 1", "0")
    one, x = A.ring.one, A.ring.x
    assert A.gcrd(0) == zero.gcrd(A) == A.monic() and A.gcrd(x) == one
    assert zero.xgcrd(zero).value == zero.gcld(zero) == A.lclm(0) == A.lcrm(0) == zero
    assert A.xlclm(zero) == (zero, zero, one)
    assert (A / x) * x == A and Fraction(1, 2) * A + A / 2 == A and A(3) == 3
    for bad in (
        lambda: A.quo_rem(0),
        lambda: A / A,
        lambda: A / 0,
        lambda: A + 0.5,
        lambda: A("x"),
    ):
        with pytest.raises(InputError):
            bad()


def test_left_division_needs_an_invertible_sigma():
    A, B = read("D^2", "x*D", operator="mahler")
    with pytest.raises(UnableError, match="sigma has no inverse"):
        A.left_quo_rem(B)
