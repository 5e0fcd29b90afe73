import pytest

import oresmith
from oresmith import terms
from tests.algorithms.solutions.support import equation, reloaded
from tests.support import BACKENDS


def values(result):
    assert result.verify() and reloaded(result).verify()
    return result.data()["terms"]


@pytest.mark.parametrize("backend", BACKENDS)
def test_the_apery_numbers(backend):
    text = "x^3*y(x) = (34*x^3 - 51*x^2 + 27*x - 5)*y(x - 1) - (x - 1)^3*y(x - 2)"
    result = terms(equation(text, "shift", backend=backend), 5, {"y": [1, 5]})
    assert values(result) == [["1", "5", "73", "1445", "33001"]]


def test_a_singular_index_asks_for_a_value():
    system = equation("(x - 3)*y(x + 1) = (x - 3)*2*y(x)", "shift")
    assert values(terms(system, 4, {"y(0)": 1})) == [["1", "2", "4", "8"]]
    with pytest.raises(oresmith.DoesNotExistError, match=r"give a value for y\(4\)$"):
        terms(system, 6, {"y(0)": 1})
    assert values(terms(system, 6, {"y(0)": 1, "y(4)": "1/2"}))[0][4:] == ["1/2", "1"]


def test_a_singular_index_can_contradict_or_fix_the_start():
    system = equation("(x - 3)*y(x + 1) = y(x) + 1", "shift")
    with pytest.raises(oresmith.InconsistentError, match="by the index 4"):
        terms(system, 6, {"y(0)": 1})
    assert values(terms(system, 4)) == [["2", "-1", "0", "-1"]]


def test_a_singular_leading_matrix_is_passed_by_the_constraints():
    """v(n) = n·u(n + 1), so the first equation is u(n + 1) = 2·u(n) even at n = 0."""
    problem = {
        "operator": "shift",
        "unknowns": ["u", "v"],
        "equations": ["(x + 1)*u(x + 1) = 2*u(x) + v(x)", "x*u(x + 1) = v(x)"],
    }
    assert values(terms(problem, 4, {"u(0)": 1})) == [["1", "2", "4", "8"], ["0", "4", "16", "48"]]
    with pytest.raises(oresmith.InconsistentError):
        terms(problem, 4, {"u(0)": 1, "v(0)": 1})


def test_later_values_fix_earlier_ones():
    system = equation("y(x + 2) = y(x + 1) + y(x)", "shift")
    result = terms(system, 3, {"y(10)": 55, "y(-1)": 1})
    assert result.start == -1 and values(result) == [["1", "0", "1"]]


def test_q_recurrences_and_differences():
    result = terms(equation("y(q*x) = (1 - q*x)*y(x)", "q-shift"), 3, {"y(1)": 1})
    assert values(result) == [["1", "-q + 1", "q^3 - q^2 - q + 1"]] and "y(q^2) =" in str(result)
    problem = {"operator": "difference", "system": [[0]], "rhs": ["1/x"]}
    assert values(terms(problem, 4, {"y1(1)": 0})) == [["0", "1", "3/2", "11/6"]]


def test_a_free_unknown_is_named():
    with pytest.raises(oresmith.DoesNotExistError, match=r"y2\(0\), .* and \d+ more"):
        terms({"operator": "shift", "matrix": [["D", "-1"]]}, 20, {"y1(0)": 0})


def test_initial_values_may_be_sympy_objects():
    import sympy

    initial = {sympy.Function("y")(0): sympy.Rational(1, 2)}
    assert values(terms(equation("y(x + 1) = 2*y(x)", "shift"), 2, initial)) == [["1/2", "1"]]
