"""Eigenrings, direct sums and equivalence, on planted modules."""

from dataclasses import replace
from random import Random

import pytest

from benchmarks.planted_modules import direct_sum, hidden
from oresmith import eigenring, equivalence, module
from oresmith.core import dense


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize(
    ("names", "size", "sizes"),
    [
        (["bessel"], 1, [2]),
        (["logarithm"], 2, [2]),
        (["one", "one", "one"], 9, [1, 1, 1]),
        (["one", "logarithm"], 5, [1, 2]),
        (["power", "factorial", "hermite"], 3, [1, 1, 2]),
        (["bessel", "bessel"], 4, [2, 2]),
    ],
)
def test_the_planted_summands_are_found(names, size, sizes, seed):
    given = hidden(Random(seed), direct_sum(names), unimodular=True)
    found = eigenring(given)
    assert found.dimension == size and found.verify()
    assert [part.module.dimension for part in found.summands] == sizes
    assert all(part.absolute for part in found.summands)
    first, *others = (part.module for part in found.summands)
    for other in others:
        first = first.direct_sum(other)
    assert given.submodule(found.transform) == first


def test_a_splitting_that_needs_a_square_root_says_so():
    found = eigenring(hidden(Random(1), direct_sum(["conjugates", "one"]), unimodular=True))
    line, plane = found.summands
    assert line.absolute and not plane.absolute and "splits further" in repr(found)
    c, b, a = map(found.system.field.as_fraction, plane.polynomial)
    assert round(((b * b - 4 * a * c) / 2) ** 0.5) ** 2 * 2 == b * b - 4 * a * c


def test_both_backends_print_the_same():
    results = [
        eigenring(hidden(Random(2), direct_sum(["one", "power"], backend), unimodular=True))
        for backend in ("flint", "sympy")
    ]
    assert results[0].data() == results[1].data()


def test_parameters_and_the_zero_module():
    found = eigenring({"parameters": ["a"], "system": [["a/x", 1], [0, "2*a/x"]]})
    assert (found.dimension, len(found.summands)) == (2, 2) and found.verify()
    nothing = eigenring({"operator": "shift", "system": [[0]]})
    assert (nothing.dimension, nothing.summands) == (0, ()) and nothing.verify()


def test_verify_notices_a_matrix_that_does_not_commute():
    found = eigenring(direct_sum(["one", "power"]))
    swap = dense.identity(found.system.field, 2)[::-1]
    assert not replace(found, basis=(swap,)).verify()


def test_equivalent_systems_get_their_gauge():
    first, second = (
        hidden(Random(seed), direct_sum(names), unimodular=True)
        for seed, names in enumerate([["one", "hermite"], ["hermite", "one"]])
    )
    found = equivalence(first, second)
    assert found and found.verify() and first.gauge(found.transform) == second


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (["one"], ["power"]),
        (["one"], ["one", "one"]),
        (["logarithm"], ["one", "one"]),
        (["one", "one", "power"], ["one", "power", "power"]),
    ],
)
def test_systems_that_are_not_equivalent(first, second):
    assert not equivalence(hidden(Random(3), direct_sum(first), True), direct_sum(second))


def test_a_scalar_equation_is_equivalent_to_its_companion_system():
    assert equivalence({"matrix": [["D^2 - x"]]}, module({"system": [[0, "x"], [1, 0]]}))
