"""Laurent–Ore algebras, checked against the action of their operators on functions."""

from random import Random

import pytest

from oresmith import InputError, UnableError, laurent_operators
from tests.support import BACKENDS, OPERATORS, polynomial

INVERTIBLE = sorted(set(OPERATORS) - {"mahler", "identity"})


def algebra(*operators):
    return {
        "operators": [
            {"operator": name, "variable": variable, "generator": generator}
            for generator, (name, variable) in zip("ABC", operators, strict=False)
        ]
    }


@pytest.mark.parametrize("backend", BACKENDS)
@pytest.mark.parametrize("name", INVERTIBLE)
def test_a_product_acts_as_the_composition(name, backend):
    random = Random(name)
    keys = algebra(("shift", "k"))
    keys["operators"].append({**OPERATORS[name], "variable": "x", "generator": "B"})
    c = [f"({polynomial(random, symbols=('x', 'k'))})" for _ in range(4)]
    texts = [f"{c[0]}*B*A^-1 + {c[1]}", f"B*{c[2]} + A^2*{c[3]}", "B", "x/(x + k + 7)"]
    P, Q, B, f = laurent_operators(texts, keys, backend=backend)
    f = f(P.algebra.field.one)
    assert (P * Q)(f) == P(Q(f))
    assert B(f) == P.algebra.stated[1].theta(f)
    assert (P + Q) * B == P * B + Q * B


def test_the_commutation_rules():
    keys = algebra(("differential", "x"), ("shift", "k"), ("difference", "n"))
    D, S, F, x, k, n = laurent_operators(["A", "B", "C", "x", "k", "n"], keys)
    assert D * x - x * D == D**0 == S * S**-1 == (k * S) ** -2 * (k * S) ** 2
    assert S**-1 * k == (k - 1) * S**-1
    assert (F + 1) ** -1 * n == (n - 1) * (1 + F) ** -1
    assert repr(D * x + 2 * S**-1 - F) == "x*A - S_n + 2 + 2*B^-1"
    for operator in (D, F, S + 1, S - S):
        with pytest.raises(InputError, match="only a coefficient or a shift"):
            operator**-1


@pytest.mark.parametrize(
    "pair",
    [
        ("differential", "q-shift"),
        ("shift", "q-shift"),
        ("euler", "shift"),
        ("differential", "euler"),
        ("euler", "q-derivative"),
    ],
)
def test_operators_that_do_not_commute_are_named(pair):
    with pytest.raises(InputError, match=rf"A \({pair[0]} in x\) and B .* do not commute"):
        laurent_operators([], algebra(*((name, "x") for name in pair)))


@pytest.mark.parametrize("pair", [("differential", "shift"), ("euler", "q-shift")])
def test_operators_may_share_a_variable(pair):
    A, B = laurent_operators(["A", "B"], algebra(*((name, "x") for name in pair)))
    assert A * B == B * A


def test_dependent_and_uninvertible_operators_are_refused():
    with pytest.raises(InputError, match="not independent"):
        laurent_operators([], algebra(("shift", "x"), ("difference", "x")))
    for name in ("mahler", "identity"):
        with pytest.raises(UnableError, match=name):
            laurent_operators([], algebra((name, "x")))
