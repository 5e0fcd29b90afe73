"""The built-in algorithms pass the conformance suite, and faulty ones do not."""

from dataclasses import replace

import pytest

from oresmith import DeclinedError, OreMatrix, System, uncouple
from oresmith.plugins.conformance.uncoupling import check_uncoupling


@pytest.mark.parametrize(
    "name", ["blocks", "zuercher", "incomplete-zuercher", "abramov-zima", "gauss", "cyclic-vector"]
)
def test_a_built_in_algorithm_conforms(name):
    check_uncoupling(name)


def with_extra_solutions(system):
    result = uncouple(system)
    new, ring = result.uncoupled, system.ring
    rows = OreMatrix.identity(ring, len(new.rhs)).rows
    D = OreMatrix(ring, [[ring.generator * entry for entry in row] for row in rows])
    raised = System(D * new.matrix, tuple(D(new.rhs)), new.unknowns, D * new.forcing, new.functions)
    return replace(result, uncoupled=raised)


def without_right_sides(system):
    result = uncouple(system)
    zeros = (system.ring.field.zero,) * len(result.rhs)
    return replace(result, uncoupled=replace(result.uncoupled, rhs=zeros))


def declining(system):
    raise DeclinedError("not today")


@pytest.mark.parametrize(
    ("algorithm", "complaint"),
    [
        (with_extra_solutions, "should add up to 1"),
        (without_right_sides, "does not solve the new equations"),
        (declining, "declines every system"),
        (lambda system: None, "no Uncoupling"),
    ],
)
def test_a_fault_is_named(algorithm, complaint):
    with pytest.raises(AssertionError, match=complaint):
        check_uncoupling(algorithm, operators=["differential"])
