"""The constructions on modules, checked on the solutions that they must have."""

from itertools import combinations
from random import Random

import pytest

from benchmarks.planted_modules import direct_sum, gauge_matrix, hidden
from oresmith import DoesNotExistError, InputError
from oresmith.core import dense
from tests.support import BACKENDS


def solved_by_random_matrix(seed, size, backend=None):
    """A module, and the rational fundamental matrix that was planted in it."""
    trivial = direct_sum(["one"] * size, backend)
    Y = gauge_matrix(Random(seed), trivial)
    return trivial.submodule(Y), Y


def solves(module, Y):
    return module.is_fully_integrable() and all(map(module.is_solution, dense.transposed(Y)))


@pytest.mark.parametrize("backend", BACKENDS)
def test_each_construction_has_the_solutions_it_should(backend):
    (M, Y), (N, Z) = (solved_by_random_matrix(seed, 2, backend) for seed in (1, 2))
    field = M.field
    inverse = dense.transposed(dense.inverse(field, Y))
    assert solves(M, Y) and not solves(M, Z)
    assert solves(M.dual(), inverse)
    assert solves(M.direct_sum(N), Y + Z)
    assert solves(M.gauge(Z), dense.product(field, dense.inverse(field, Z), Y))
    if backend == "flint":
        assert solves(M.tensor(N), dense.kronecker(Y, Z))
        assert solves(M.hom(N), dense.kronecker(inverse, Z))


def test_an_exterior_power_is_solved_by_minors():
    M, Y = solved_by_random_matrix(3, 3)
    pairs = list(combinations(range(3), 2))
    minors = [[Y[a][c] * Y[b][d] - Y[a][d] * Y[b][c] for c, d in pairs] for a, b in pairs]
    assert solves(M.exterior_power(2), minors)
    assert M.exterior_power(1) == M
    assert [M.exterior_power(d).dimension for d in range(5)] == [1, 3, 3, 1, 0]


def test_a_twist_divides_the_solutions():
    M = direct_sum(["power"])
    x, k = map(M.field.symbol, "xk")
    assert M.twist([k / x, x]) == direct_sum(["one"])


def test_a_submodule_and_its_quotient():
    plain = direct_sum(["bessel", "logarithm"])
    T = gauge_matrix(Random(4), plain, unimodular=True)
    M, back = plain.submodule(T), dense.inverse(plain.field, T)
    assert M.submodule(back[:2]) == direct_sum(["bessel"])
    assert [len(M.span([row])) for row in back] == [2, 2, 2, 1]
    N, kept, P = M.projection(back[3:])
    assert N.dimension == len(kept) == 3 and N.is_fully_integrable() and M.maps_to(N, P)
    assert M.quotient([back[0], back[2]]).dimension == 0


def test_bad_matrices_are_refused():
    M = hidden(Random(5), direct_sum(["bessel"]))
    with pytest.raises(DoesNotExistError, match="span no submodule"):
        M.submodule([[1, 0]])
    with pytest.raises(DoesNotExistError, match="linearly dependent"):
        M.submodule([[1, 0], [2, 0]])
    with pytest.raises(DoesNotExistError, match="not invertible"):
        M.gauge([[1, 1], [1, 1]])
    with pytest.raises(InputError, match="length 2"):
        M.quotient([[1]])
    with pytest.raises(InputError, match="different algebras"):
        M.tensor(direct_sum(["one"], "sympy"))
