"""Rational and polynomial solutions of partial systems, on planted ones."""

from dataclasses import replace
from random import Random

import pytest

from benchmarks.planted_modules import MIXED, direct_sum, gauge_matrix, hidden, problem_keys
from oresmith import DoesNotExistError, InconsistentError, Module, UnableError, module, solve
from oresmith.core import dense
from oresmith.core.constants import canonical_basis
from tests.support import BACKENDS

ALGORITHMS = ["lines", "recursion"]


def planted(seed, kinds, size=3, backend=None):
    """A system with two rational solutions that have poles, and those solutions."""
    operators = [
        {"operator": kind, "variable": variable, "generator": f"G{variable}"}
        | ({"q": 3} if kind in ("q-difference", "q-derivative") else {})
        for kind, variable in zip(kinds, "xtu", strict=False)
    ]
    algebra = module({"operators": operators, "matrix": [[1]]}, backend=backend).algebra
    field, units = algebra.field, dense.identity(algebra.field, size)
    # The other summands are solved by a constant in every variable but the first.
    matrices = [
        dense.entrywise(lambda c, ring=ring: c * ring.theta_one, units) for ring in algebra.rings
    ]
    matrices[0] = (*matrices[0][:2], *dense.entrywise(lambda c: c * field.integer(5), units[2:]))
    plain = Module(algebra, tuple(matrices))
    x, t = (field.symbol(name) for name in "xt")
    T = gauge_matrix(Random(seed), plain, unimodular=True)
    T = [[a / ((x + t) * (x + t + 2)), b * t / x**2, *rest] for a, b, *rest in T]
    expected = canonical_basis(field, algebra.variables, dense.transposed(T)[:2])
    return problem_keys(plain.submodule(T), operators), expected


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize(
    "kinds",
    [
        ("differential", "shift"),
        ("shift", "euler"),
        ("differential", "differential"),
        ("difference", "shift"),
        ("q-shift", "differential"),
        ("q-derivative", "q-difference"),
        ("shift", "differential", "shift"),
    ],
    ids="-".join,
)
def test_the_planted_solutions_are_found(kinds, algorithm):
    keys, expected = planted(1, kinds)
    found = solve(keys, "rational", algorithm=algorithm)
    assert found.basis == expected and found.verify()


def test_on_the_other_backend():
    keys, expected = planted(2, ("differential", "shift"), size=2, backend="sympy")
    assert solve(keys, "rational", backend="sympy").basis == expected


@pytest.mark.parametrize("seed", range(3))
def test_a_dense_gauge_with_apparent_singularities(seed):
    keys = problem_keys(hidden(Random(seed), direct_sum(["logarithm", "one", "hermite"])))
    first, second = (solve(keys, "polynomial", algorithm=name) for name in ALGORITHMS)
    assert len(first.basis) == 2 and first.verify() and first.basis == second.basis


@pytest.mark.parametrize("backend", BACKENDS)
def test_a_polynomial_can_be_a_sum_of_fractions(backend):
    plain = direct_sum(["one"] * 3, backend)
    x, k = map(plain.field.symbol, "xk")
    T = [[1 / (x + k), x / 3 - 1 / (x + k), 0], [0, 1, 0], [0, 0, x / k]]
    keys = problem_keys(plain.submodule(T))
    assert len(solve(keys, "rational", backend=backend).basis) == 3
    assert solve(keys, "polynomial", backend=backend).data()["basis"] == [["x", "3", "0"]]


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_right_sides(algorithm):
    keys = {"operators": MIXED, "matrix": [["Dx"], ["Sk - 1"]], "rhs": ["-k/x^2", "1/x"]}
    found = solve(keys, "rational", algorithm=algorithm)
    assert found.data()["basis"] == [["1"]] and found.verify() and found.particular
    assert solve(keys, "polynomial").particular is None
    assert solve(keys | {"rhs": ["1/x", 0]}, "rational").particular is None
    assert not replace(found, particular=found.basis[0]).verify()
    with pytest.raises(InconsistentError):
        solve(keys | {"rhs": ["k", 0]}, "rational")


def test_operators_that_share_a_variable():
    operators = [{"variable": "x"}, {"operator": "shift", "variable": "x"}]
    systems = {"Dx": [["1/x", 0], [0, 0]], "Sx": [["(x + 1)/x", 0], [0, 2]]}
    found = solve({"operators": operators, "systems": systems}, "rational")
    assert found.data()["basis"] == [["x", "0"]]


def test_parameters_are_constants():
    systems = {"Dx": [["1/(x + a*k)"]], "Sk": [["(x + a*k + a)/(x + a*k)"]]}
    found = solve({"operators": MIXED, "parameters": ["a"], "systems": systems}, "polynomial")
    assert found.data()["basis"] == [["x + k*a"]]


def test_what_is_refused():
    with pytest.raises(DoesNotExistError, match="infinite dimension"):
        solve({"operators": MIXED, "matrix": [["Dx"]]}, "rational")
    keys = problem_keys(direct_sum(["one"]))
    with pytest.raises(UnableError, match="characteristic"):
        solve(keys | {"characteristic": 7}, "rational")
    with pytest.raises(UnableError, match="one operator"):
        solve(keys, "series", order=3)
