"""Gröbner bases, checked by Buchberger's test on every pair, with no criterion."""

from itertools import combinations, product
from random import Random

import pytest

from benchmarks.planted_modules import MIXED
from oresmith import dimension, groebner_basis, laurent_operators
from oresmith.core.groebner import GroebnerBasis
from oresmith.core.laurent import row_sum
from oresmith.reading.partial import read_partial

SHIFTS = [{"operator": "shift", "variable": "n"}, {"operator": "shift", "variable": "k"}]


def random_matrix(random, monomials, coefficients):
    def entry():
        chosen = random.sample(monomials, 2)
        return " + ".join(f"({random.choice(coefficients)})*{m}" for m in chosen)

    return [[entry(), entry()] for _ in range(random.randint(2, 3))]


@pytest.mark.parametrize("laurent", [True, False])
@pytest.mark.parametrize("seed", range(12))
def test_every_multiple_and_every_s_polynomial_reduces_to_zero(seed, laurent):
    monomials = ["1", "Sn", "Sk", "Sn*Sk", "Sk^-1", "Sn^-1*Sk"]
    matrix = random_matrix(Random(seed), monomials, ["1", "-1", "2"])
    system = read_partial({"operators": SHIFTS, "matrix": matrix})
    algebra, one = system.algebra, system.field.one
    basis = GroebnerBasis(algebra, 2, system.rows, laurent=laurent)
    rows = basis.rows()
    for row, powers in product([*rows, *system.rows], product(range(-2 * laurent, 3), repeat=2)):
        assert not basis.reduce(algebra.moved(powers, row if laurent else algebra.shifted_up(row)))
    for f, g in combinations(rows, 2):
        (i, u), (j, v) = basis.leading(f), basis.leading(g)
        if i == j:
            top = [max(pair, key=abs) for pair in zip(u, v, strict=True)]
            f, g = (
                algebra.moved(tuple(t - p for t, p in zip(top, e, strict=True)), row)
                for row, e in [(f, u), (g, v)]
            )
            assert not basis.reduce(row_sum(system.field, [(one, f), (-one, g)]))
    assert GroebnerBasis(algebra, 2, system.rows[::-1], laurent=laurent).rows() == rows


def test_coprime_leading_monomials_are_not_skipped():
    assert (
        repr(groebner_basis({"operators": MIXED, "matrix": [["Dx + k"], ["Sk - 1"]]})) == "((1,),)"
    )


def test_inverting_the_shifts_can_make_the_dimension_finite():
    """Wu's Examples 2.4.11 and 3.2.5."""
    keys = {"operators": SHIFTS, "matrix": [["Sn*Sk*(Sn + 1)"], ["Sn*Sk*(Sk + 1)"]]}
    expected = laurent_operators(["Sn + 1", "Sk + 1", "Sn^-1 + 1", "Sk^-1 + 1"], keys)
    assert {entry for (entry,) in groebner_basis(keys)} == set(expected)
    assert [entry.order() for (entry,) in groebner_basis(keys, laurent=False)] == [3, 3]
    assert dimension(keys).dimension == 1
