"""Every algorithm against the definitions, each other, and Khochtali's examples."""

from functools import partial
from random import Random

import pytest

import oresmith
from oresmith import DeclinedError, OreMatrix, hermite, popov
from oresmith.plugins.conformance.normal_forms import random_unimodular
from tests.support import BACKENDS, OPERATORS, polynomial

POPOV = ["mulders-storjohann", "modular", "linearisation", "ffpopov"]
HERMITE = ["euclidean", "modular", "linearisation"]
NONSINGULAR_ONLY = ["linearisation", "ffpopov"]


def matrix(rows, **keys):
    return oresmith.problem(matrix=rows, **keys).matrix


def random_matrix(random, orders, height, density=1.0, symbols=("x",), **keys):
    def entry(order):
        terms = (f"({polynomial(random, symbols=symbols)})*D^{k}" for k in range(order + 1))
        return " + ".join(terms) if random.random() < density else "0"

    return matrix([[entry(order) for order in orders] for _ in range(height)], **keys)


def agreed(form, algorithms, given):
    """The one result of the algorithms; only those that need a nonsingular matrix may decline."""
    first = form(given, algorithm=algorithms[0])
    assert first.verify()
    for name in algorithms[1:]:
        if name in NONSINGULAR_ONLY and not first.rank == given.height == given.width:
            with pytest.raises(DeclinedError, match="needs a nonsingular matrix"):
                form(given, algorithm=name)
        else:
            assert form(given, algorithm=name).data() == first.data(), name
    return first


@pytest.mark.parametrize("operator", OPERATORS)
@pytest.mark.parametrize("characteristic", [0, 5])
def test_a_unimodular_factor_changes_no_form(operator, characteristic):
    random = Random(f"{operator} {characteristic}")
    keys = OPERATORS[operator] | {"characteristic": characteristic}
    for height, orders in [(2, [0, 1]), (2, [1, 0, 1]), (3, [1, 1])]:
        given = random_matrix(random, orders, height, density=0.8, **keys)
        mixed = random_unimodular(given.ring, height, random) * given
        shifted = partial(popov, shift=[random.randint(-2, 2) for _ in orders])
        for form, algorithms in [(popov, POPOV), (shifted, POPOV), (hermite, HERMITE)]:
            expected = agreed(form, algorithms, given).form
            assert all(form(mixed, algorithm=name).form == expected for name in algorithms[:2])


@pytest.mark.parametrize("characteristic", [0, 2, 11, 1009, 2**31 - 1, 2**89 - 1])
def test_skewed_columns_get_balanced_orders(characteristic):
    given = random_matrix(Random(3), [1, 3, 5], 3, characteristic=characteristic)
    result = agreed(popov, POPOV, given)
    if characteristic != 2:
        assert result.pivots == [(0, 3), (1, 3), (2, 3)]
        assert hermite(given, algorithm="modular").pivots == [(0, 0), (1, 0), (2, 9)]


@pytest.mark.parametrize("characteristic", [0, 3])
def test_parameters_and_rank_deficiency(characteristic):
    random, keys = Random(1), {"characteristic": characteristic, "parameters": ["a"]}
    left = random_matrix(random, [0, 1], 3, **keys)
    right = random_matrix(random, [0, 1, 1], 2, symbols=("x", "a"), **keys)
    for form, algorithms in [(popov, POPOV), (hermite, HERMITE)]:
        result = agreed(form, algorithms, left * right)
        assert result.rank == 2


@pytest.mark.parametrize("height, width", [(1, 1), (2, 3), (3, 2), (0, 2), (2, 0), (0, 0)])
def test_zero_matrices(height, width):
    ring = matrix([[1]]).ring
    zero = OreMatrix(ring, [[ring.zero] * width] * height, width)
    for form, algorithms in [(popov, POPOV), (hermite, HERMITE)]:
        result = agreed(form, algorithms, zero)
        assert (result.form, result.rank) == (zero, 0)
        assert result.transform == OreMatrix.identity(ring, height)


def test_a_steep_shift_gives_the_hermite_form():
    given = random_matrix(Random(2), [1, 2, 1], 3, operator="shift")
    steep = partial(popov, shift=[2 * 10**12, 10**12, 0])
    assert agreed(steep, POPOV, given).form == hermite(given).form


@pytest.mark.parametrize("algorithm", POPOV)
def test_khochtali_examples_30_and_34(algorithm):
    given = [
        ["7*D^2 + 3*D + 8", "9*D^2 + 7*D + 4", "D^2 + 2*D + 2"],
        ["3*D^2 + 4", "7*D^2 + 6*D + 8", "5*D^2 + 10*D"],
        ["3*D^2 + 2*D + 5", "7*D^2 + 5*D + 1", "4*D^2 + 8*D + 5"],
    ]
    form = [["D + 1", 0, 10], [2, 1, 0], [0, 0, "D^2 + 2*D + 2"]]
    result = popov(matrix(given, characteristic=11), algorithm=algorithm)
    assert result.form == matrix(form, characteristic=11)

    result = popov(matrix([["-16*x - 54", "5 - 33*D"], [96, "-25 - 5*D"]]), algorithm=algorithm)
    assert result.form == matrix(
        [["(200*x + 475)/(1719 + 40*x) + D", 0], ["-(1719 + 40*x)/425", 1]]
    )
    top = ["1/(3438 + 80*x)*(-25 - 5*D)", "1/(3438 + 80*x)*(33*D - 5)"]
    assert result.transform == matrix([top, ["1/170", "-33/850"]])


@pytest.mark.parametrize("algorithm", HERMITE)
def test_khochtali_example_14(algorithm):
    given = [
        ["1 + (5 + x)*D + D^2", 0, "5 + 4*D + 4*D^2"],
        ["4 + 3*D", "2*x", "4*D + 4*D^2"],
        [3, 0, "4 + 4*D"],
    ]
    form = [[1, 0, "6 + 6*D"], [0, 1, "2/x + 2/x*D"], [0, 0, "6 + (x + 3)*D + (x + 3)*D^2 + D^3"]]
    result = hermite(matrix(given, characteristic=7), algorithm=algorithm)
    assert result.form == matrix(form, characteristic=7)


def test_backends_print_the_same():
    keys = {"operator": "q-shift", "matrix": [["x*D + 1", "D^2/q"], ["1/(x - 1)", "D - x"]]}
    for form, algorithms in [(popov, POPOV), (hermite, HERMITE)]:
        results = [
            form(keys, algorithm=name, backend=backend).data()
            for name in algorithms
            for backend in BACKENDS
            if (name, backend) != ("modular", "sympy")
        ]
        assert all(data == results[0] for data in results)


def test_auto_takes_images_only_where_row_operations_swell():
    large = random_matrix(Random(1), [1, 3, 5, 7], 4)
    assert (popov(large).algorithm, hermite(large).algorithm) == ("modular", "modular")
    sparse = matrix([["D^50 + x", 1], ["D^3", "x*D + 1"]])
    assert popov(sparse).algorithm == "mulders-storjohann"
    with pytest.raises(DeclinedError, match="this backend has no modular solver"):
        popov({"matrix": [["D"]]}, algorithm="modular", backend="sympy")


@pytest.mark.parametrize("form", [popov, hermite])
@pytest.mark.parametrize(
    "rows",
    [
        [["{z}*D^2 + D", 1], ["D", "x"]],
        [["D + 1", "x"], ["D + 1 + {z}", "x"]],
        [["D + 1", "x"], ["D + 1", "x + {z}*D"]],
        [["D - 1"], ["D - 1 + {z}"]],
        [["{z}"]],
        [["{z}*D", "D^2", 1], [1, "D/{z}", "x"]],
        [["D", "{z}"], [0, "D + 1"]],
    ],
)
def test_an_unlucky_point_changes_nothing(form, rows):
    z = f"(x - {Random(0).randrange(2**30)})"
    given = matrix([[str(entry).format(z=z) for entry in row] for row in rows])
    assert given.ring.field.echelon(0).add({0: matrix([[z]])[0, 0].coefficient(0)}) is None
    agreed(form, (POPOV if form is popov else HERMITE)[:2], given)
