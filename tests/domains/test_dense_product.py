"""The dense product against separate products of polynomials."""

import random

import pytest

from oresmith.core.forms import combination
from oresmith.domains.flint_field import FlintField


@pytest.mark.parametrize("characteristic", [0, 2, 2**31 - 1, 2**61 - 1, 2**89 - 1])
@pytest.mark.parametrize("length", [1, 3])
def test_it_equals_the_general_product(characteristic, length):
    field, rng = FlintField("x", characteristic), random.Random(1)

    def polynomial(most):
        return field.from_terms(
            {(k,): rng.randint(-(10**30), 10**30) for k in range(rng.randint(0, most))}
        )

    rows = [
        {(j, 0): f for j in range(15) if (f := polynomial(length) or polynomial(length))}
        for _ in range(13)
    ]

    def general(vector):
        return combination(field, zip(vector, rows, strict=True))

    product, x = field.multiplier(rows, general), field.symbol("x")
    for vector in ([polynomial(9) for _ in rows], [field.zero] * 13, [1 / x] * 13):
        assert product(vector) == general(vector)
