"""The modular solver against elimination, with luck and without."""

import random
from itertools import chain, islice
from math import prod

import pytest

from oresmith import DeclinedError
from oresmith.core.linear import relations, sparse
from oresmith.domains.flint_field import FlintField
from oresmith.domains.modular import (
    flint_kernel,
    interpolation,
    lifting,
    packed_matrix,
    solution,
    solver,
)
from oresmith.domains.modular.points import Points
from oresmith.domains.modular.words import packed


def sampler(field, rng):
    symbols = list(map(field.symbol, field.symbols))

    def polynomial(degree=2, bound=9):
        terms = (
            rng.randint(-bound, bound) * prod(rng.choices(symbols, k=rng.randint(0, degree)))
            for _ in range(4)
        )
        return sum(terms, field.zero) or field.one

    return polynomial


def agree(field, rows):
    found = field.relations(rows)
    expected = relations(field, sparse(rows), "fraction-free")
    for ours, theirs in zip(found, expected, strict=True):
        for a, b in zip(ours.coefficients.values(), theirs.coefficients.values(), strict=True):
            assert (str(a), str(-a), field.pretty(a)) == (str(b), str(-b), field.pretty(b))
    assert found == expected
    for _, weights in found:
        for column in zip(*rows, strict=True):
            assert not sum(w * column[i] for i, w in weights.items())
    return found


@pytest.fixture(params=["default", "flint"])
def any_kernel(request, monkeypatch):
    if request.param == "flint":
        for module in (interpolation, lifting, packed_matrix, solution):
            monkeypatch.setattr(module, "kernel", flint_kernel)


@pytest.mark.usefixtures("any_kernel")
@pytest.mark.parametrize("characteristic", [0, 1009, 2**31 - 1, 2**61 - 1])
@pytest.mark.parametrize("symbols", ["x", "xa", "xab"])
def test_matrices_of_every_shape_and_rank(characteristic, symbols):
    field, rng = FlintField(symbols, characteristic), random.Random(characteristic)
    polynomial = sampler(field, rng)
    for height, rank, width in [(4, 3, 3), (4, 2, 4), (3, 3, 4), (3, 1, 1)]:
        left = [[polynomial(1) for _ in range(rank)] for _ in range(height)]
        right = [[polynomial(1) for _ in range(rank)] for _ in range(width)]
        rows = [[field.dot(zip(a, b, strict=True)) for b in right] for a in left]
        divisor = polynomial(1)
        rows[0] = [entry / divisor for entry in rows[0]]
        assert len(agree(field, rows)) >= height - rank


def test_degenerate_matrices():
    field = FlintField("xa")
    zero, one, a = field.zero, field.one, field.symbol("a")
    assert len(agree(field, [[zero, zero], [zero, zero]])) == 2
    assert len(agree(field, [[zero, zero], [one, one * 2], [one * 3, one * 6]])) == 2
    assert len(agree(field, [[zero, a], [a, one], [a * a, a + 1]])) == 1
    assert agree(field, [[], []]) == [(0, {0: one}), (1, {1: one})]


@pytest.mark.usefixtures("any_kernel")
@pytest.mark.parametrize("symbols", ["x", "xa"])
def test_a_small_relation_among_large_rows_costs_few_primes(symbols, monkeypatch):
    field, rng = FlintField(symbols), random.Random(5)
    polynomial, drawn = sampler(field, rng), []
    rows = [[polynomial(3, 10**20) for _ in range(6)] for _ in range(6)]
    weights = [polynomial() for _ in rows]
    divisor = 12 * field.symbol("x") + 30
    rows.append(
        [field.dot(zip(weights, c, strict=True)) / -divisor for c in zip(*rows, strict=True)]
    )
    primes = solver.primes
    monkeypatch.setattr(solver, "primes", lambda seed: (drawn.append(p) or p for p in primes(seed)))
    (relation,) = field.relations(rows)
    assert list(relation.coefficients.values()) == field.primitive([*weights, divisor])[0]
    assert len(drawn) <= 6  # Cramer's rule would need more than 8.


@pytest.mark.parametrize("places", [[0], [1], [0, 1, 2], [1, 3, 4]])
@pytest.mark.parametrize("symbols", ["x", "xa"])
def test_unlucky_primes(places, symbols):
    """The determinant, a leading coefficient or a cofactor vanishes modulo primes that are used."""
    field, used = FlintField(symbols), list(islice(lifting.primes(0), 5))
    x, a, one = field.symbol("x"), field.symbol(symbols[-1]), field.one
    bad = prod(used[i] for i in places)
    for rows in [
        [[one, x], [one, x + bad], [a + 2, one * 3**200]],
        [[bad * x * a + 1, x], [one, a + 1], [x + 3**200, one]],
        [[x + a, one], [one, x - 2], [(x + a) * 3**200 + bad, one * 3**200]],
    ]:
        agree(field, rows)


@pytest.mark.parametrize("symbols", ["x", "xa"])
def test_unlucky_points(symbols, monkeypatch):
    """The points are 0, 1, 2, …, and the determinant vanishes at several of them."""
    monkeypatch.setattr(Points, "take", lambda _, start, stop: packed(range(start, stop)))
    field = FlintField(symbols)
    x, a, one = field.symbol("x"), field.symbol(symbols[-1]), field.one
    roots = (x - 1) * (x - 2) * (x - 7) * a * (a - 3)
    agree(field, [[x, one], [x * (x + a), x + a + roots], [a * a + 10**40, x - 1]])


def test_a_sample_that_underestimates_the_rank_is_replaced():
    field = FlintField("x")
    x, one = field.symbol("x"), field.one
    hidden = x - random.Random(0).randrange(2**30)
    rows = [[one, x], [one, x + hidden], [x, one]]
    assert [relation.row for relation in agree(field, rows)] == [2]


def test_small_primes_throughout(monkeypatch):
    """With primes near 1000, unlucky points are common."""
    small = [p for p in range(1009, 3000) if all(p % d for d in range(2, 60))]
    monkeypatch.setattr(solver, "primes", lambda seed: chain(small[seed * 9 :]))
    monkeypatch.setattr(lifting, "_PRIME_BITS", 10)
    field = FlintField("xa")
    polynomial = sampler(field, random.Random(3))
    agree(field, [[polynomial() for _ in range(4)] for _ in range(5)])


@pytest.mark.parametrize("characteristic", [2, 5, 2**89 - 1])
def test_declines_and_auto_falls_back(characteristic):
    field = FlintField("x", characteristic)
    x = field.symbol("x")
    rows = [[x**9 + 1, x], [x + 1, x**8 + x + 1], [x**7, field.one]]
    with pytest.raises(DeclinedError):
        field.relations(rows)
    assert [relation.row for relation in relations(field, sparse(rows))] == [2]
