"""Ore rings, against the table of operators and against their action on functions."""

import pickle
import random

import pytest

import oresmith
from tests.support import BACKENDS, OPERATORS, THETA_OF_SQUARE, polynomial


@pytest.mark.parametrize("backend", BACKENDS)
@pytest.mark.parametrize("name", OPERATORS)
def test_theta_of_a_square(name, backend):
    keys = {"matrix": [["D"]], "rhs": [THETA_OF_SQUARE[name]], **OPERATORS[name]}
    system = oresmith.problem(backend=backend, **keys)
    assert system.matrix([system.ring.x**2]) == list(system.rhs)


@pytest.mark.parametrize("name", OPERATORS)
def test_products_associate_and_act_by_composition(name):
    rng = random.Random(name)
    rows = [
        [f"({polynomial(rng)})*D + 1/(x^2 + {polynomial(rng)})" for _ in range(2)] for _ in range(2)
    ]
    matrix = oresmith.problem(matrix=rows, **OPERATORS[name]).matrix
    (a, b), (c, _) = matrix.rows
    x = matrix.ring.x
    assert (a * b) * c == a * (b * c)
    assert (matrix * matrix)([x, 1 / (x + 3)]) == matrix(matrix([x, 1 / (x + 3)]))
    assert pickle.loads(pickle.dumps(matrix)) == matrix


@pytest.mark.parametrize("name", ["shift", "q-shift", "custom"])
def test_negative_powers_of_sigma_undo_positive_ones(name):
    ring = oresmith.problem(matrix=[[1]], **OPERATORS[name]).ring
    f = (ring.x**2 + 1) / (ring.x - 5)
    assert ring.sigma(ring.sigma(f, 3), -3) == f != ring.sigma(f, 3)


def test_mahler_has_no_inverse():
    ring = oresmith.problem(matrix=[[1]], operator="mahler").ring
    with pytest.raises(oresmith.UnableError, match="no inverse"):
        ring.sigma(ring.x, -1)
