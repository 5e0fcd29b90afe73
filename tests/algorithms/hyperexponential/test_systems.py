import pytest

import oresmith
from oresmith import DeclinedError, DoesNotExistError, LimitError
from oresmith.algorithms.hyperexponential import search
from tests.algorithms.hyperexponential.planting import MIXED, hidden, mixed, ordinary


def classes(problem, **options):
    result = oresmith.hyperexponential_solutions(problem, **options)
    assert result.verify() and not result.undecided
    return sorted((term.conjugates, len(term.vectors)) for term in result.terms)


@pytest.mark.parametrize(
    "keys",
    [
        {},
        {"operator": "euler"},
        {"operator": "shift"},
        {"operator": "difference"},
        {"operator": "q-shift", "q": "3"},
        {"operator": "q-derivative", "q": "2"},
        {"operator": "custom", "sigma": "x + 2", "theta1": "1"},
        {"operator": "custom", "sigma": "2*x/(x + 1)", "theta1": "1"},
    ],
)
def test_planted_classes_of_an_ordinary_system(keys):
    parts = [[["x"]], [["x"]], [[0, 2], [1, 0]], [[0, 1], ["x", 0]]]
    module = hidden(*(ordinary(matrix, **keys) for matrix in parts))
    assert classes(module) == [(1, 2), (2, 1)]


def test_blocks_share_their_classes_and_an_extension_loses_one():
    # y2 = log(x) is not hyperexponential. The last two classes are similar.
    system = [[0, 0, 0, 0], ["1/x", 0, 0, 0], [0, 0, 1, 0], [0, 0, "x", "1 + 2/x"]]
    assert classes({"system": system}) == [(1, 1), (1, 1)]
    system[3][2] = "x^2"
    assert classes({"system": system}) == [(1, 1), (1, 2)]


def test_conjugate_classes_in_separate_blocks_are_merged():
    first, second = ordinary([[0, -1], [1, 0]]), ordinary([["1/x", -4], ["1/4", "1/x"]])
    assert classes(first.direct_sum(second)) == [(2, 2)]


def test_classes_over_one_field_differ_if_it_holds_the_ground_field_differently():
    first, second = (ordinary([[0, c], [1, 0]], backend="gaussian") for c in ("I", "-I"))
    assert classes(first.direct_sum(second)) == [(2, 1), (2, 1)]


def test_constants_are_adjoined_for_each_operator_in_turn():
    by_x = mixed([[0, 2], [1, 0]], [[1, 0], [0, 1]])
    by_k = mixed([["k/x", 0], [0, "k/x"]], [[0, "-x"], ["x", 0]])
    assert classes(hidden(by_x.tensor(by_k), mixed([[1]], [["k"]]))) == [(1, 1), (4, 1)]


def test_a_class_that_the_shift_moves_is_no_solution():
    # x^(k/2) and x^((k + 1)/2) solve the first system.
    assert classes(hidden(mixed([["k/(2*x)", 0], [0, "(k + 1)/(2*x)"]], [[0, 1], ["x", 0]]))) == []


@pytest.mark.parametrize(("square", "expected"), [("t", []), ("2*t^2", [(2, 1)])])
def test_only_constants_may_be_algebraic(square, expected):
    # exp(±x·sqrt(square))
    operators = [MIXED[0], {"operator": "differential", "variable": "t", "generator": "Dt"}]
    weight = 1 if square == "t" else 2
    matrix = [[f"Dx^2 - {square}"], [f"2*t*Dt - {weight}*x*Dx"]]
    assert classes({"operators": operators, "matrix": matrix}) == expected


def test_a_gamma_function_of_two_variables():
    operators = [{"operator": "shift", "variable": v, "generator": f"S{v}"} for v in "nk"]
    systems = {"Sn": [["(2*n + k)*(2*n + k + 1)"]], "Sk": [["2*n + k"]]}
    (term,) = oresmith.hyperexponential_solutions(
        {"operators": operators, "systems": systems}
    ).terms
    assert term.closed_form() == "gamma(2*n + k)"


def test_a_term_without_a_closed_form_is_given_by_its_equations():
    operators = [{"operator": "q-shift", "variable": v, "generator": f"Q{v}"} for v in "st"]
    systems = {"Qs": [["t"]], "Qt": [["s"]]}
    (term,) = oresmith.hyperexponential_solutions(
        {"operators": operators, "systems": systems}
    ).terms
    assert term.closed_form() is None
    assert term.formulas() == ("h(s, t)", "h(s*q, t) = t*h(s, t)", "h(s, t*q) = s*h(s, t)")


def test_solutions_are_in_the_original_unknowns():
    result = oresmith.hyperexponential_solutions(["u''(x) = u(x)", "v(x) = u'(x) + x*u(x)"])
    assert result.verify()
    assert [term.formulas() for term in result.terms] == [
        ("[exp(x), (x + 1)*exp(x)]",),
        ("[exp(-x), (x - 1)*exp(-x)]",),
    ]


def test_both_algorithms_agree_on_an_equation():
    equation = ["y(n+3) - (n+3)*y(n+2) + (n+1)*y(n) = 0"]
    first, second = (
        oresmith.hyperexponential_solutions(equation, algorithm=name)
        for name in ("hypergeometric", "recursive")
    )
    assert first.data() == second.data()


def test_a_limit_keeps_what_else_is_found(monkeypatch):
    solve = search.polynomial_parts

    def limited(equation, r, degree):
        if r == 2:
            raise LimitError("the degree is too high")
        return solve(equation, r, degree)

    monkeypatch.setattr(search, "polynomial_parts", limited)
    result = oresmith.hyperexponential_solutions(["y''' - 6*y'' + 11*y' - 6*y = 0"])
    assert [term.closed_form() for term in result.terms] == ["exp(x)", "exp(3*x)"]
    assert result.undecided == ("whether there are other solutions (the degree is too high)",)
    assert not result.data()["complete"]


def test_an_infinite_module_is_refused():
    with pytest.raises(DoesNotExistError, match="infinite"):
        oresmith.hyperexponential_solutions({"operators": MIXED, "matrix": [["Dx - 1"]]})


def test_two_operators_on_one_variable_are_declined():
    operators = [MIXED[0], {"operator": "shift", "variable": "x", "generator": "Sx"}]
    with pytest.raises(DeclinedError, match="variable of its own"):
        oresmith.hyperexponential_solutions(
            {"operators": operators, "matrix": [["Dx"], ["Sx - 1"]]}
        )
