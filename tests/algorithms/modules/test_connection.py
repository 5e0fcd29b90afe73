"""The linear dimension and the integrable connection, by each algorithm."""

from dataclasses import replace
from random import Random

import pytest

from benchmarks.planted_modules import MIXED, direct_sum, hidden, problem_keys
from oresmith import DoesNotExistError, Module, dimension, equivalence, module
from tests.support import BACKENDS, OPERATORS

GROEBNER = ["ore-groebner", "laurent-groebner"]
LEGENDRE = [["(1 - x^2)*Dx^2 - 2*x*Dx + k*(k + 1)"], ["(k + 2)*Sk^2 - (2*k + 3)*x*Sk + k + 1"]]


def spoiled(seed, Dx, Sk):
    """Bessel's module beside a part that has no solution, both hidden."""
    good = direct_sum(["bessel"])
    k = good.field.symbol("k")
    bad = Module.from_systems(good.algebra, [[[k * c for c in row] for row in A] for A in (Dx, Sk)])
    return good, hidden(Random(seed), good.direct_sum(bad), unimodular=True)


@pytest.mark.parametrize("algorithm", ["linear-reduction", *GROEBNER])
@pytest.mark.parametrize(
    ("Dx", "Sk", "integrable"),
    [([[1]], [[1]], False), ([[0, 0], [0, 0]], [[0, 1], [0, 0]], True)],
    ids=["defect", "nilpotent shift"],
)
def test_the_part_without_solutions_is_removed(Dx, Sk, integrable, algorithm):
    good, given = spoiled(1, Dx, Sk)
    found = dimension(problem_keys(given), algorithm=algorithm)
    assert (found.dimension, found.integrable) == (2, integrable)
    assert found.verify() and equivalence(found.module, good)


def test_the_defect_names_the_pair_and_the_entry():
    operators = [MIXED[0], {"variable": "t"}, MIXED[1]]
    systems = {"Dx": [[0, 0], [0, 0]], "Dt": [[0, 0], ["k^2", 0]], "Sk": [[1, 0], [0, 1]]}
    found = dimension({"operators": operators, "systems": systems})
    defect = {"first": "Dt", "second": "Sk", "row": 2, "column": 1, "value": "-2*k - 1"}
    assert found.data()["defect"] == defect
    assert "Dt*Sk and Sk*Dt" in repr(found) and "row 2, column 1" in repr(found)


@pytest.mark.parametrize("backend", BACKENDS)
@pytest.mark.parametrize("algorithm", GROEBNER)
def test_the_mixed_relation_of_legendre_is_found(algorithm, backend):
    found = dimension(
        {"operators": MIXED, "matrix": LEGENDRE}, algorithm=algorithm, backend=backend
    )
    assert found.dimension == 2 and found.integrable is None and found.verify()


@pytest.mark.parametrize("name", sorted(set(OPERATORS) - {"mahler", "identity"}))
def test_one_operator_is_the_smallest_case(name):
    keys = {**OPERATORS[name], "matrix": [["D^2 + x", "D"], ["1", "x*D + 3"]], "rhs": ["x", 1]}
    found = dimension(keys)
    assert found.dimension == 3 and found.verify()
    given = module({**OPERATORS[name], "system": [[1, "x"], [2, 3]]})
    assert given.texts() == {"D": [["1", "x"], ["2", "3"]]}


def test_a_difference_is_inverted_through_its_shift():
    assert dimension({"operator": "difference", "system": [[-1]]}).dimension == 0
    assert dimension({"operator": "difference", "system": [[0]]}).dimension == 1


def test_positive_characteristic():
    keys = {"operators": MIXED, "systems": {"Dx": [["5*k"]], "Sk": [[1]]}}
    assert dimension(keys).dimension == 0
    assert dimension(keys | {"characteristic": 5}).dimension == 1


def test_infinite_dimension():
    found = dimension({"operators": MIXED, "matrix": [["Dx - k"]]})
    assert found.dimension == "infinite" and found.verify()
    with pytest.raises(DoesNotExistError, match=r"infinite dimension.*no equation in Sk"):
        _ = found.module


def test_verify_notices_a_wrong_connection():
    found = dimension(problem_keys(direct_sum(["one", "power"])))
    smaller, kept, P = found.module.projection([[0, 1]])
    z = tuple(found.from_original[j] for j in kept)
    assert not replace(found, reduced=smaller, to_original=P, from_original=z).verify()
    assert not replace(found, reduced=direct_sum(["one", "one"])).verify()
    assert not replace(found, reduced=None).verify()
