"""The papers' algorithms: against each other, their shapes, and the papers' examples."""

from random import Random

import pytest

import oresmith
from oresmith import DeclinedError, Uncoupling, ore_operator, uncouple
from oresmith.reading.coefficients import CoefficientReader
from oresmith.reading.syntax import Source
from tests.support import BACKENDS, OPERATORS, polynomial, square

NAMED = ["zuercher", "incomplete-zuercher", "abramov-zima", "gauss", "cyclic-vector"]
KNIGHTS = {
    "operator": "shift",
    "variable": "n",
    "system": [
        ["2*(2*n - 1)*n", "2*(2*n - 1)", 2],
        ["4*n*(n + 1)", "2*(n + 1)", 0],
        ["2*n*(n + 1)", "2*(n + 1)", 0],
    ],
}


def is_diagonal(result):
    rows = result.equations.rows
    return all(bool(entry) == (i == j) for i, row in enumerate(rows) for j, entry in enumerate(row))


def answers(system):
    for name in ["blocks", *NAMED]:
        try:
            yield name, uncouple(system, algorithm=name)
        except DeclinedError as reason:
            assert name == "cyclic-vector" and "no cyclic vector exists" in str(reason)


@pytest.mark.parametrize("backend", BACKENDS)
@pytest.mark.parametrize("operator", OPERATORS)
def test_all_agree_on_random_systems(operator, backend):
    random = Random(operator)
    small = backend == "sympy" or operator in ("mahler", "q-shift")
    for size, density, p in (
        [(2, 1, 0), (3, 0.4, 5)] if small else [(3, 1, 0), (4, 0.35, 0), (4, 0.35, 5)]
    ):
        keys = {"system": square(random, size, density), "characteristic": p, **OPERATORS[operator]}
        rhs = [polynomial(random), "f(x)", *[0] * (size - 2)]
        system = oresmith.problem(**keys, rhs=rhs, backend=backend)
        least = oresmith.scalar(system)
        for name, result in answers(system):
            assert result.algorithm == name and sum(result.orders) == size and result.verify()
            if result.unknowns[0] == "y1":
                first = result.equations[0, 0], result.rhs[0], result.uncoupled.forcing.rows[0]
                assert first == (least.operator, least.rhs, least.forcing)
            if name == "zuercher" and operator != "mahler":
                assert is_diagonal(result)
            elif name == "cyclic-vector":
                assert result.orders == (size,)
            elif name == "gauss":
                assert result.unknowns == system.unknowns
            elif name != "zuercher":
                assert set(result.unknowns) <= set(system.unknowns)


@pytest.mark.parametrize("name", NAMED)
def test_the_backends_print_the_same(name):
    keys = {"system": [["x", 0, 0], [1, 0, "1/x"], ["x", 2, 1]], "rhs": ["sin(x)", 0, 1]}
    flint, sympy = (uncouple(keys, algorithm=name, backend=b).data() for b in BACKENDS)
    assert flint == sympy


@pytest.mark.parametrize("name", NAMED)
def test_the_knights_of_abramov_and_zima(name):
    result = uncouple(KNIGHTS, algorithm=name)
    printed = [
        "64*n^2 + 32*n + 8*n^4 + 40*n^3",
        "40 + 108*n + 108*n^2 + 8*n^4 + 48*n^3",
        "20*n^2 + 20 + 34*n + 4*n^3",
        "-1 - n",
    ]
    assert result.equations[0, 0] == ore_operator(printed, result.system.ring).primitive()


def test_abramov_zima_excludes_the_simplest_unknown():
    keys = {"system": [[0, "x^2", 1], [1, 0, 0], [0, "-2*x", 0]]}
    assert uncouple(keys, algorithm="incomplete-zuercher").unknowns == ("y1", "y3")
    assert uncouple(keys, algorithm="abramov-zima").unknowns == ("y1", "y2")


def test_the_fifth_example_of_abramov_and_zima():
    equations = [
        "y1' = y2",
        "y2' = y3 + y4",
        "y3' = y5",
        "y4' = 2*y1 + 2*x*y2 + y5",
        "y5' = x^2*y1 + 2*x*y3 + y6",
        "y6' = x^2*y2 - 2*y3",
    ]
    keys = {"unknowns": [f"y{j}" for j in range(1, 7)], "equations": equations}
    result = uncouple(keys, algorithm="abramov-zima")
    assert (result.unknowns, result.orders) == (("y1", "y4"), (5, 1)) and result.verify()
    assert result.equations[0, 0] == ore_operator("D^5 - 4*x*D^3 - 6*D^2")


def test_abramov_zima_splits_scalar_equations_off_first():
    result = uncouple({"system": [[0, 1], [0, "x"]]}, algorithm="abramov-zima")
    assert (result.unknowns, result.orders) == (("y2", "y1"), (1, 1))


def test_gauss_gains_no_solutions_on_the_recurrence_of_the_thesis():
    rows = [[1, 1, 1, -1], ["-x", 1, 1, 0], [1, 0, 0, "1/x"], [0, 1, 0, 1]]
    result = uncouple(
        {"operator": "shift", "system": rows, "rhs": [0, "x", 0, -1]}, algorithm="gauss"
    )
    assert result.orders == (4, 0, 0, 0) and result.verify()


def test_zuercher_splits_or_merges_coupled_blocks():
    # y3' = y2 = y1' splits off as y3 - y1, whereas y3' = y1 makes the chain longer.
    split = uncouple({"system": [[0, 1, 0], ["x", 0, 0], [0, 1, 0]]}, algorithm="zuercher")
    assert split.orders == (2, 1) and str(split.from_original) == "z1(x) = -y1(x) + y3(x)"
    merged = uncouple({"system": [[0, 1, 0], ["x", 0, 0], [1, 0, 0]]}, algorithm="zuercher")
    assert (merged.unknowns, merged.orders) == (("y3",), (3,))


def test_zuercher_keeps_coefficients_small_over_many_merges():
    n = 7
    rows = [
        [f"({i + 1}*e + {j})/(x + {j % 3})" if j in (0, i) else 0 for j in range(n)]
        for i in range(n)
    ]
    result = uncouple({"system": rows, "parameters": ["e"]}, algorithm="zuercher")
    field = result.system.ring.field
    assert is_diagonal(result) and sum(result.orders) == n
    assert max(field.degree(c, "x") for form in result.uncoupled.forms for c in form.values()) < 100


def test_zuercher_stays_triangular_where_no_diagonal_form_exists():
    keys = {"operator": "mahler", "system": [[0, 0, 0], [1, 0, 0], ["x", 0, 0]]}
    result = uncouple(keys, algorithm="zuercher")
    assert result.orders == (2, 1) and not is_diagonal(result) and result.verify()


def scalar_matrix(n, entry):
    return [[entry if i == j else 0 for j in range(n)] for i in range(n)]


@pytest.mark.parametrize(
    ("keys", "reason"),
    [
        ({"operator": "identity", "system": scalar_matrix(2, "x")}, "2 invariant factors"),
        ({"characteristic": 2, "system": scalar_matrix(3, 0)}, "p-curvature has 3"),
        ({"operator": "euler", "characteristic": 3, "system": scalar_matrix(4, 1)}, "p-curvature"),
        ({"operator": "shift", "system": scalar_matrix(2, 0)}, "rank 0"),
        ({"operator": "difference", "system": scalar_matrix(2, -1)}, "rank 0"),
        (
            {"operator": "q-shift", "q": -1, "system": scalar_matrix(3, 1)},
            r"sigma\^2 is the identity",
        ),
        ({"operator": "shift", "characteristic": 2, "system": scalar_matrix(3, 1)}, r"sigma\^2"),
    ],
)
def test_the_cyclic_vector_method_says_why_there_is_none(keys, reason):
    with pytest.raises(DeclinedError, match=f"no cyclic vector exists: .*{reason}"):
        uncouple(keys, algorithm="cyclic-vector")


@pytest.mark.parametrize(
    "keys",
    [
        {"system": scalar_matrix(5, 0)},
        {"characteristic": 3, "system": scalar_matrix(3, 0)},
        {"characteristic": 2, "system": [[0, 0, 0], [0, 0, 0], [0, 0, 1]]},
        {"operator": "identity", "system": [[1, 0], [0, 2]]},
        {"operator": "shift", "system": [[0, 0], [0, 1]]},
    ],
)
def test_a_cyclic_vector_is_found_where_no_unknown_is_one(keys):
    result = uncouple(keys, algorithm="cyclic-vector")
    assert result.orders == (len(keys["system"]),) and result.verify()


FORCED = {
    "operator": "shift",
    "variable": "n",
    "unknowns": ["u", "v", "w"],
    "equations": [
        "u(n+2) = n*v(n) + g(n+1)",
        "v(n+1) = u(n) + w(n+1) + 2^n + n",
        "0 = g(n+1) - h(n)",
    ],
}


@pytest.mark.parametrize("name", ["blocks", *NAMED])
def test_a_result_is_restored_from_its_data(name):
    result = uncouple(FORCED, algorithm=name)
    reader = CoefficientReader(result.system.ring.field)

    def restored(data):
        return Uncoupling.from_data(result.system, data, lambda text: reader.read(Source(text, "")))

    data = result.data()
    assert len(result.conditions) == 1 and restored(data).data() == data and restored(data).verify()
    data["to_original"]["offset"][0] += " + 1"
    assert not restored(data).verify()


def test_the_companion_form():
    keys = {"system": [[0, "x", 0], [1, 0, 0], [0, 0, "x"]], "rhs": [0, "f(x)", 0]}
    assert str(uncouple(keys, algorithm="zuercher").companion()).splitlines() == [
        "y1'(x) - y1_1(x) = 0",
        "-x*y1(x) + y1_1'(x) - 1/x*y1_1(x) = x*f(x)",
        "y3'(x) - x*y3(x) = 0",
    ]
