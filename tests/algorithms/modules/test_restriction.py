"""The least equation in one operator of a partial system."""

from dataclasses import replace
from random import Random

import pytest

from benchmarks.planted_modules import MIXED, direct_sum, hidden, problem_keys
from oresmith import DoesNotExistError, InconsistentError, InputError, scalar
from tests.support import BACKENDS


@pytest.mark.parametrize("backend", BACKENDS)
def test_the_equations_of_bessel(backend):
    keys = problem_keys(direct_sum(["bessel"]))
    assert scalar(keys, backend=backend).operator.texts() == ["x^2 - k^2", "x", "x^2"]
    assert scalar(keys, generator="Sk", backend=backend).operator.texts() == ["x", "-2*k - 2", "x"]


@pytest.mark.parametrize("generator", ["Dx", "Sk"])
def test_it_is_the_equation_of_that_operators_system_alone(generator):
    keys = problem_keys(hidden(Random(1), direct_sum(["power", "hermite"])))
    found = scalar(keys, "y2", generator=generator)
    given = found.system.first_order
    assert found.operator == scalar(given.ordinary(given.algebra.index(generator)), "y2").operator
    assert found.verify() and not replace(found, unknown="y1").verify()


def test_mixed_relations_lower_the_order():
    keys = {"operators": MIXED, "systems": {"Dx": [[0, 1], [0, "k"]], "Sk": [[1, 0], [0, 1]]}}
    assert repr(scalar(keys)) == "diff(y1(x, k), x) = 0"


def test_no_shift_is_divided_by():
    keys = {"operators": MIXED, "matrix": [["Dx"], ["Sk^2 - Sk"]]}
    assert scalar(keys, generator="Sk").operator.texts() == ["0", "-1", "1"]


def test_infinite_dimension_can_leave_an_equation():
    operators = [MIXED[0], {"operator": "difference", "variable": "k"}]
    keys = {"operators": operators, "matrix": [["Fk", "-1"], ["0", "Fk - k"]], "rhs": [0, "x"]}
    found = scalar(keys, generator="Fk")
    assert found.operator.texts() == ["0", "-k", "1"] and repr(found.rhs) == "x" and found.verify()
    with pytest.raises(DoesNotExistError, match="no equation in Dx alone"):
        scalar(keys, generator="Dx")


def test_right_sides():
    keys = {"operators": MIXED, "systems": {"Dx": [[0]], "Sk": [[1]]}}
    found = scalar(keys | {"rhs": {"Dx": ["k"], "Sk": ["x"]}}, generator="Sk")
    assert repr(found) == "y1(x, k + 1) - y1(x, k) = x" and found.verify()
    with pytest.raises(InconsistentError):
        scalar(keys | {"rhs": {"Dx": ["k"]}})


def test_an_unknown_operator_is_refused():
    with pytest.raises(InputError, match="there are Dx, Sk"):
        scalar(problem_keys(direct_sum(["one"])), generator="Dk")
    with pytest.raises(InputError, match="only D"):
        scalar({"system": [[1]]}, generator="Dx")
