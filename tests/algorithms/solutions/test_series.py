from fractions import Fraction
from math import comb, factorial
from random import Random

import pytest

import oresmith
from oresmith import solve
from oresmith.core.linear import relations
from oresmith.core.solutions import coefficient_forms
from tests.algorithms.solutions.support import element, equation, planted, reloaded
from tests.support import BACKENDS, OPERATORS


def brute_dimension(system, lowest, visible=8, reach=24):
    """Count the starts of series that undetermined coefficients can carry much further."""
    ring, field, m = system.ring, system.ring.field, len(system.unknowns)
    places = [(n, j) for n in reversed(range(lowest, reach)) for j in range(m)]
    images = [
        system.matrix([ring.x**n if i == j else field.zero for i in range(m)]) for n, j in places
    ]
    forms, common = coefficient_forms(field, "x", images)
    cut = reach - 3 + field.degree(common, "x")
    rows = [{(i, k): c for (i, k), c in form.items() if k < cut} for form in forms]
    return sum(places[relation.row][0] < visible for relation in relations(field, rows))


@pytest.mark.parametrize("seed", range(16))
def test_dimensions_at_singular_points_match_undetermined_coefficients(seed):
    random = Random(seed)
    keys = {"operator": "q-shift", "q": "2"} if seed % 4 == 0 else {"operator": "euler"}

    def entry():
        root = random.choice([-2, -1, 0, 1, 3] if seed % 4 else ["1/4", 1, 2, 8])
        pieces = [f"D - ({root})", f"D - ({root})", "x*D", "x", "x^2*D^2", "1", "0"]
        return f"{random.choice(pieces)} + {random.choice(['0', 'x', 'x^2'])}"

    system = oresmith.problem(**keys, matrix=[[entry(), entry()], [entry(), entry()]])
    for kind, lowest in [("series", 0), ("laurent", -8)]:
        try:
            result = solve(system, kind, order=12)
        except oresmith.DoesNotExistError:
            assert oresmith.uncouple(system).free
            return
        assert result.dimension == brute_dimension(system, lowest)
        assert result.verify() and reloaded(result).verify()


@pytest.mark.parametrize("point", [0, "-1/2", "infinity"])
@pytest.mark.parametrize("name", ["differential", "euler", "shift", "difference", "q-difference"])
def test_a_planted_solution_is_among_the_series(name, point):
    system, (y,) = planted(Random(name), OPERATORS[name], ["(3*x + 7)*(x^2 + 2)"], 2)
    result = solve(system, "laurent", order=9, point=point)
    assert result.verify() and reloaded(result).data() == result.data()
    ring, field, place = system.ring, system.ring.field, result.place

    def image(vector):
        """The first terms of a vector, or its values at the first nodes."""
        if result.expansion != "powers":
            nodes = [field.substitute(ring.sigma(ring.x, n), "x", place.point) for n in range(9)]
            return {
                (j, n): field.substitute(f, "x", a)
                for j, f in enumerate(vector)
                for n, a in enumerate(nodes)
            }
        terms = {}
        for j, f in enumerate(vector):
            while f and (n := place.valuation(f)) < 9:
                local = field.substitute(f / place.t**n, "x", place.x)
                terms[j, n] = field.substitute(local, "x", field.zero)
                f = f - terms[j, n] * place.t**n
        return terms

    assert [r.row for r in relations(field, [*map(image, result.basis), image(y)])] == [
        result.dimension
    ]


@pytest.mark.parametrize("backend", BACKENDS)
def test_example_8(backend):
    problem = {"matrix": [["x*D - 1", "-x^3"], ["-2", "x^2*D - x"]]}
    assert solve(problem, "series", order=3, backend=backend).data()["basis"] == [
        ["-1/2*x", "1 + x^2"],
        ["0", "x"],
    ]


def test_a_root_beyond_the_order_decides_the_dimension():
    """The exponents are 0 and 40; a logarithm spoils the first only in the first equation."""
    assert solve(equation("x*y'' - 39*y' - y = 0"), "series", order=3).valuations == (40,)
    result = solve(equation("x*y'' - 39*y' - x^2*y = 0"), "series", order=3)
    assert result.valuations == (0, 40) and result.data()["basis"] == [["1"], ["0"]]
    assert result.verify() and "begins at order 40" in str(result)


def test_a_root_of_1000():
    result = solve(equation("x*y' = (1000 + x)*y"), "series", order=1003)
    assert result.data()["basis"] == [["x^1000 + x^1001 + 1/2*x^1002"]]


def test_the_binomial_basis():
    """3^x = Σ 2^k·binomial(x, k), and x! has the derangement numbers."""
    result = solve(equation("y(x + 1) = 3*y(x)", "shift"), "series", order=5)
    assert result.data()["coefficients"] == [[["1", "2", "4", "8", "16"]]]
    result = solve(equation("y(x + 1) = (x + 1)*y(x)", "shift"), "series", order=6)
    assert result.data()["coefficients"] == [[["1", "0", "1", "2", "9", "44"]]]
    result = solve(equation("(x - 2)*y(x + 1) = x*y(x)", "shift"), "series", order=6)
    assert result.valuations == (0, 3)  # y(1) = y(2) = 0, whatever y(0) and y(3) are.


def test_a_difference_equation_at_infinity_gives_the_bernoulli_numbers():
    """The trigamma function is 1/x + 1/(2x²) + Σ B_2k/x^(2k+1)."""
    system = equation("y(x + 1) - y(x) = -1/x^2", "shift")
    result = solve(system, "series", point="infinity", order=8)
    assert result.particular == (
        element(system, "1/x + 1/(2*x^2) + 1/(6*x^3) - 1/(30*x^5) + 1/(42*x^7)"),
    )


def test_right_sides_with_poles_and_parameters():
    system = equation("x*y' - a*y = 1/x^2 + 1/(1 - x)", parameters=["a"])
    assert solve(system, "series").particular is None
    result = solve(system, "laurent", order=2)
    assert result.particular == (element(system, "-1/((a + 2)*x^2) - 1/a + x/(1 - a)"),)
    assert solve(equation("y' = 1/x"), "laurent").particular is None


def test_multipliers_must_cancel_the_residue():
    system = equation("y' = c*(1 + x^20)/x + d/(x - x^2)", parameters=["c", "d"])
    result = solve(system, "laurent", order=3, multipliers=["c", "d"])
    assert result.data()["multipliers"] == [["1", "-1"], ["0", "0"]]
    assert reloaded(result, problem=system).verify()


def test_many_terms():
    result = solve(equation("(1 - 4*x)*y' = 2*y"), "series", order=1500)
    assert result.coefficients[0][0][1499] == comb(2998, 1499)
    result = solve(equation("y' = y"), "series", order=300, point=Fraction(1, 3))
    assert result.coefficients[0][0][299] * factorial(299) == 1


def test_verify_rejects_wrong_series():
    result = solve(equation("y'' = y"), "series", order=5)
    for basis in [
        [["1 + x^2"], ["x + x^3/6"]],
        [["x + x^3/6"], ["x + x^3/6"]],
        [["0"], ["x + x^3/6"]],
    ]:
        assert not reloaded(result, result.data() | {"basis": basis}).verify()
