from random import Random

import pytest

from oresmith.core.linear import relations, sparse
from oresmith.domains import small_characteristic
from oresmith.domains.flint_field import FlintField


def element(field, random, degree):
    p = field.characteristic
    return field.from_terms({(k,): random.randrange(p) for k in range(degree + 1)})


@pytest.mark.parametrize("characteristic", [2, 11, 997])
@pytest.mark.parametrize("height, rank, width", [(5, 3, 3), (5, 2, 4), (3, 3, 4), (2, 0, 2)])
def test_lifting_agrees_with_elimination(characteristic, height, rank, width):
    field, random = FlintField("x", characteristic), Random(height + rank)
    x = field.symbol("x")
    basis = [
        [element(field, random, 40) / (x**j + x**5) for j in range(width)] for _ in range(rank)
    ]
    weights = [[element(field, random, 70) for _ in basis] for _ in range(height)]
    rows = [
        [field.dot((c, row[j]) for c, row in zip(w, basis, strict=True)) for j in range(width)]
        for w in weights
    ]
    found = small_characteristic.relations(field, rows)
    assert len(found) == height - rank
    assert found == relations(field, sparse(rows), "fraction-free")


def test_lifting_survives_an_unlucky_point():
    field = FlintField("x", 3)
    x, zero = field.symbol("x"), field.polynomial(field.echelon(0).vanishing)
    rows = [[x, field.one], [x + zero, field.one], [field.one, x]]
    assert small_characteristic.relations(field, rows) == relations(field, sparse(rows))


def test_large_systems_with_long_denominators_are_lifted():
    field = FlintField("x", 11)
    x = field.symbol("x")
    rows = [{i: 1 / (x**600 + i)} for i in range(30)] + [{3: x}]
    assert relations(field, rows, "modular") == relations(field, rows, "fraction-free")


@pytest.mark.parametrize("symbols", ["x", "xa"])
@pytest.mark.parametrize("characteristic", [0, 2, 11, 1009, 2**89 - 1])
def test_images_see_what_vanishes_on_the_prime_field(symbols, characteristic):
    field = FlintField(symbols, characteristic)
    x, one, echelon = field.symbol(symbols[-1]), field.one, field.echelon(0)
    hidden = x ** (characteristic if 0 < characteristic < 2000 else 2) - x
    assert echelon.add({0: one, 2: 1 / hidden}) == 2
    assert echelon.add({0: hidden, 2: one}) is None
    assert echelon.add({0: 2 * hidden + one, 1: hidden, 2: x}) == 1
    assert echelon.add({}) is None
