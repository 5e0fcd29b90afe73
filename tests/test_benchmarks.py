"""The textbook baseline computes what oresmith computes."""

import pytest

import oresmith
from benchmarks.harness import Family
from benchmarks.textbook import least_equation


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"operator": "shift"},
        {"operator": "q-shift"},
        {"parameter": "eps"},
        {"characteristic": 101},
    ],
)
def test_the_baseline_finds_the_least_equation(options):
    system = oresmith.problem(**Family("system", **options).problem(3))
    field = system.ring.field
    found, _ = field.primitive(map(field.polynomial, least_equation(system)()))
    assert tuple(found) == oresmith.scalar(system).operator.coefficients
