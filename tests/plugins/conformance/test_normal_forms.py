from dataclasses import replace

import pytest

from oresmith import DeclinedError, OreMatrix
from oresmith.algorithms.normal_forms import ffpopov, linearisation, modular, reduction
from oresmith.core.normal_forms import PopovForm
from oresmith.plugins.conformance.normal_forms import check_hermite, check_popov


@pytest.mark.parametrize("module", [reduction, modular, linearisation, ffpopov])
def test_popov_algorithms_conform(module):
    check_popov(module.popov)


@pytest.mark.parametrize("module", [reduction, modular, linearisation])
def test_hermite_algorithms_conform(module):
    check_hermite(module.hermite)


def only_weak(matrix, shift):
    weak = reduction.weak_popov(matrix, shift)
    return PopovForm(matrix, weak.form, shift, lambda: weak.transform)


def without_shift(matrix, shift):
    return reduction.popov(matrix, (0,) * matrix.width)


def without_transform(matrix, shift):
    identity = OreMatrix.identity(matrix.ring, matrix.height)
    return replace(reduction.popov(matrix, shift), _transform=lambda: identity)


def declining(matrix, shift):
    raise DeclinedError("no")


@pytest.mark.parametrize(
    "algorithm, complaint",
    [
        (only_weak, "instead of"),
        (without_shift, "instead of"),
        (without_transform, "the transformation"),
        (reduction.weak_popov, "no PopovForm"),
        (declining, "declines every problem"),
    ],
)
def test_faulty_algorithms_are_caught(algorithm, complaint):
    with pytest.raises(AssertionError, match=complaint):
        check_popov(algorithm)
