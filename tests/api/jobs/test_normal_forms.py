import pickle
from dataclasses import replace
from random import Random

import pytest

import oresmith
from oresmith import DoesNotExistError, InputError, OreMatrix
from oresmith.plugins.conformance.normal_forms import random_unimodular

ALGORITHMS = ["auto", "modular", "mulders-storjohann"]


def matrix(rows, **keys):
    return oresmith.problem(matrix=rows, **keys).matrix


@pytest.mark.parametrize("algorithm", [*ALGORITHMS, "ffpopov"])
@pytest.mark.parametrize("operator", ["differential", "q-shift"])
def test_inverse_and_determinant(algorithm, operator):
    base = matrix([["D^2 + x", 1, "D"], [0, "x*D", "D^4"], [0, 0, "1/x"]], operator=operator)
    unit, identity = random_unimodular(base.ring, 3, Random(1)), OreMatrix.identity(base.ring, 3)
    assert oresmith.is_unimodular(unit, algorithm=algorithm)
    inverse = oresmith.matrix_inverse(unit, algorithm=algorithm)
    assert inverse * unit == unit * inverse == identity
    assert oresmith.determinant_degree(unit * base, algorithm=algorithm) == 3
    assert not oresmith.is_unimodular(unit * base, algorithm=algorithm)
    with pytest.raises(DoesNotExistError, match="determinant has degree 3"):
        oresmith.matrix_inverse(base, algorithm=algorithm)


def test_singular_and_rectangular_matrices_have_no_inverse():
    singular, wide = matrix([["D", "x"], ["D^2", "x*D + 1"]]), matrix([[1, 0]])
    for function in (oresmith.matrix_inverse, oresmith.determinant_degree):
        with pytest.raises(DoesNotExistError, match="singular, of rank 1"):
            function(singular)
        with pytest.raises(InputError, match="1 by 2"):
            function(wide)
    assert not oresmith.is_unimodular(singular)
    assert not oresmith.is_unimodular(wide)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_rank_and_left_kernel(algorithm):
    given = matrix([["D", "x"], ["D^2", "x*D + 1"], [0, 0]])
    assert oresmith.matrix_rank(given, algorithm=algorithm) == 1
    assert oresmith.left_kernel(given, algorithm=algorithm) == matrix([["-D", 1, 0], [0, 0, 1]])
    kernel = oresmith.left_kernel(matrix([["D", "x"], ["D^2", "x*D"]]), algorithm=algorithm)
    assert (kernel.height, kernel.width) == (0, 2)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_gcrd_recovers_a_planted_factor(algorithm):
    factor = matrix([["D + x", 1], ["1/x", "D^2"]])
    first, second = matrix([["D", "x"], [1, "D + 1"]]), matrix([["x*D^2 + 1", "D"]])
    assert oresmith.matrix_gcrd(first * factor, second * factor, algorithm=algorithm) == factor
    assert oresmith.matrix_gcrd(first, second, algorithm=algorithm) == matrix([[1, 0], [0, 1]])


def test_gcrd_refuses_matrices_that_do_not_fit():
    with pytest.raises(InputError, match="matrix 2 has width 2"):
        oresmith.matrix_gcrd(matrix([["D"]]), matrix([["D", 1]]))
    with pytest.raises(InputError, match="matrix 2 is over <shift"):
        oresmith.matrix_gcrd(matrix([["D"]]), matrix([["D"]], operator="shift"))


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_weak_and_row_reduced_forms_have_least_orders(algorithm):
    given = matrix([["D^3 + x", "x*D^3"], ["D", "x*D - 2"]])
    least = sorted(order for _, order in oresmith.popov(given).pivots)
    for form in (oresmith.weak_popov, oresmith.row_reduced):
        result = form(given, algorithm=algorithm)
        assert result.verify()
        assert sorted(order for _, order in result.pivots) == least


def test_row_reduction_minds_sigma():
    reduced = matrix([["D", "x*D"], [1, "x"]], operator="shift")
    assert oresmith.row_reduced(reduced).form == reduced
    assert oresmith.row_reduced(matrix([["D", "(x + 1)*D"], [1, "x"]], operator="shift")).rank == 1


def test_verify_refuses_what_is_wrong():
    result = oresmith.popov(matrix([["D", "x"], ["D^2", "x*D + 1"]]))
    assert result.verify()
    # A multiple of the kernel's row still gives the form, but is not unimodular.
    multiple = matrix([[1, 0], [0, "D"]]) * result.transform
    assert multiple * result.matrix == result.form
    assert not replace(result, _transform=lambda: multiple).verify()
    assert not replace(result, form=result.matrix).verify()
    wide = oresmith.popov(matrix([["D", 1]]))
    raised = replace(wide, form=matrix([["D^2", "D"]]), _transform=lambda: matrix([["D"]]))
    assert not raised.verify()
    scalar = oresmith.popov(matrix([["D"]]))
    assert not replace(scalar, form=matrix([["D^2"]]), _transform=lambda: matrix([["D"]])).verify()
    assert not replace(scalar, form=matrix([["2*D"]]), _transform=lambda: matrix([[2]])).verify()


@pytest.mark.parametrize("form", [oresmith.popov, oresmith.hermite, oresmith.weak_popov])
@pytest.mark.parametrize("transform", [True, False])
def test_saved_results_load_and_verify(form, transform):
    system = oresmith.problem(matrix=[["D", "x"], ["D^2", "x*D + 1"], [1, "D"]])
    result = form(system, transform=transform)

    def read(text):
        return matrix([[text]])[0, 0].coefficient(0)

    loaded = type(result).from_data(system, result.data(), read)
    assert loaded.verify()
    assert loaded.data() == pickle.loads(pickle.dumps(result)).data() == result.data()
    wrong = result.data() | {"form": [[["1"], []], [[], ["1"]], [[], []]]}
    assert not type(result).from_data(system, wrong, read).verify()


@pytest.mark.parametrize("shift", [[1], [1, 2, 3], [0.5, 1], "12", 3])
def test_bad_shifts(shift):
    with pytest.raises(InputError, match="the shift"):
        oresmith.popov({"matrix": [["D", 1]]}, shift)
