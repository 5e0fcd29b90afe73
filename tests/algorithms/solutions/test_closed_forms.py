from random import Random

import pytest

import oresmith
from oresmith import solve
from oresmith.core.dense import identity, inverse, product, texts
from oresmith.core.matrix import OreMatrix
from oresmith.core.system import System
from tests.algorithms.solutions.support import element, equation, planted, reloaded, spans
from tests.support import BACKENDS, OPERATORS, polynomial

SOLVABLE = {name: keys for name, keys in OPERATORS.items() if name not in ("mahler", "identity")}
SOLVABLE["step 1/2"] = {"operator": "custom", "sigma": "x + 1/2", "theta1": "1"}
SOLVABLE["affine"] = {"operator": "custom", "sigma": "3*x + 2", "delta": "x"}
DENOMINATORS = ["x", "x^2", "(x - 1)^2*(x + 2)", "x^2 + 1", "(x^2 + x + 1)^2", "(x - 1)*(2*x - 1)"]


def both_routes(system, kind, **options):
    first, second = (
        solve(system, kind, algorithm=name, **options) for name in ("auto", "uncoupling")
    )
    assert first.data() == second.data()
    assert first.verify()
    return first


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("name", SOLVABLE)
def test_planted_solutions_are_found_by_both_routes(name, seed):
    random = Random(f"{name}{seed}")
    size = 2 if name == "q-shift" else 3
    system, solutions = planted(random, SOLVABLE[name], ["1", random.choice(DENOMINATORS)], size)
    assert spans(both_routes(system, "rational"), solutions)
    assert spans(solve(system, "polynomial"), solutions[:1])


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("name", ["differential", "shift", "q-difference"])
def test_higher_order_over_determined_systems_with_right_sides(name, seed):
    """Row operations hide a planted system, and a planted vector gives the right side."""
    random = Random(f"{name}{seed}")
    first, solutions = planted(random, OPERATORS[name], [random.choice(DENOMINATORS)], 2)
    ring, D = first.ring, first.ring.generator
    x = ring.term(ring.x)
    matrix = OreMatrix(ring, [[x * D, x * D * D + 1], [ring.one, D], [D + x, x]]) * first.matrix
    y = [element(first, f"{k + 1}/({random.choice(DENOMINATORS)})") for k in range(2)]
    system = System(matrix, tuple(matrix(y)), first.unknowns, OreMatrix(ring, [[]] * 3), ())
    result = both_routes(system, "rational")
    assert spans(result, [*solutions, [a - b for a, b in zip(y, result.particular, strict=True)]])
    both_routes(system, "polynomial")


@pytest.mark.parametrize("backend", BACKENDS)
def test_example_10(backend):
    problem = {"system": [["-4*x/(x^2 - 100)", "-2/(x^2 - 100)"], [1, 0]]}
    result = solve(problem, backend=backend)
    y2 = [element(result.system, text) for text in ("1/(x^2 - 100)", "x/(x^2 - 100)")]
    assert spans(result, [[result.system.ring.theta(f), f] for f in y2]) and result.dimension == 2
    assert solve(problem, "polynomial", backend=backend).basis == ()
    assert reloaded(result).verify()


@pytest.mark.parametrize("p", ["x - a", "x^2 + a", "a*x^3 + x + 1", "x^5 - x - 1"])
def test_poles_at_an_irregular_point_of_any_degree(p):
    """y1 = 1/p³ is coupled to an exponential with a pole at p."""
    base = equation("y(x) = 0", parameters=["a"])
    ring, field, P = base.ring, base.ring.field, element(base, p)
    y1, y2, irregular = P**-3, ring.x / P, P**-2
    matrix = [
        [ring.theta(y1) / y1, field.zero],
        [(ring.theta(y2) - irregular * y2) / y1, irregular],
    ]
    result = solve({"parameters": ["a"], "system": [list(map(field.text, r)) for r in matrix]})
    assert result.dimension == 1 and spans(result, [[y1, y2]])


def test_an_unknown_given_by_the_others_has_deeper_poles():
    problem = {
        "unknowns": ["u", "v"],
        "equations": ["x*u' + 2*u = 0", "(x - 1)*v = u'' + 1/(x + 1)"],
    }
    result = both_routes(problem, "rational")
    assert result.dimension == 1 and result.particular is not None


@pytest.mark.parametrize(
    ("operator", "text", "kind", "answer"),
    [
        ("differential", "x*y' = 1000*y", "polynomial", "x^1000"),
        ("differential", "(x - 1)*y' = -1000*y", "rational", "1/(x - 1)^1000"),
        ("q-shift", "y(q*x) = q^1000*y(x)", "polynomial", "x^1000"),
        (
            "shift",
            "(x + 20)*y(x + 1) = x*y(x)",
            "rational",
            "1/" + "/".join(f"(x + {k})" for k in range(20)),
        ),
        ("q-shift", "q^7*y(q*x) = y(x)", "rational", "1/x^7"),
        ("shift", "(x + 1)*(x + 301)*y(x + 1) = x*(x + 300)*y(x)", "rational", "1/(x*(x + 300))"),
        (
            "q-shift",
            "(q^9*x + 1)*(q*x + 1)*y(q*x) = (q^8*x + 1)*(x + 1)*y(x)",
            "rational",
            "1/((q^8*x + 1)*(x + 1))",
        ),
    ],
)
def test_large_roots_and_dispersions(operator, text, kind, answer):
    system = equation(text, operator)
    result = solve(system, kind)
    assert result.dimension == 1 and spans(result, [[element(system, answer)]])


def test_a_dense_polynomial_of_degree_1000():
    result = solve(equation("x*y(x + 1) = (x + 1000)*y(x)", "shift"), "polynomial")
    assert result.verify() and result.system.ring.field.degree(result.basis[0][0], "x") == 1000


@pytest.mark.parametrize(
    ("operator", "text", "kind"),
    [
        ("differential", "x*y' = 10^9*y", "polynomial"),
        ("differential", "x*y' = -10^9*y", "rational"),
        ("differential", "(x^2 + 1)*y' = -2*10^9*x*y", "rational"),
        ("shift", "x*y(x + 1) = (x + 10^9)*y(x)", "polynomial"),
        ("shift", "(x + 10^9)*y(x + 1) = x*y(x)", "rational"),
        ("differential", "x*y' = 10^9*y", "series"),
        ("differential", "x*y' = -10^9*y", "laurent"),
        ("differential", "x*y'' = 10^9*y' + y", "regular"),
    ],
)
def test_a_huge_root_is_refused(operator, text, kind):
    with pytest.raises(oresmith.LimitError, match="limit of 10,000"):
        solve(equation(text, operator), kind)


def test_a_huge_root_on_the_other_side_is_harmless():
    assert solve(equation("x*y' = -10^9*y"), "polynomial").basis == ()
    assert solve(equation("x*y' = -10^9*y"), "series").basis == ()


def test_constraints_rule_out_a_huge_root():
    """The multiplier of a row vanishes at 10⁹, as in §2.4.3."""
    problem = {"matrix": [["x*D - 1", "-x^3"], ["-2", "x^2*D - 10^9*x"]]}
    assert solve(problem, "polynomial").basis == ()


def test_creative_telescoping_finds_the_recurrence_of_the_binomial_sum():
    """With F = binomial(n, k): c0·F(n) + c1·F(n + 1) = Δ(y·F)."""
    problem = oresmith.problem(
        operator="shift",
        variable="k",
        parameters=["n", "c0", "c1"],
        unknowns=["y"],
        equations=["(n - k)/(k + 1)*y(k + 1) - y(k) = c0 + c1*(n + 1)/(n + 1 - k)"],
    )
    result = both_routes(problem, "rational", multipliers=["c0", "c1"])
    ((c0, c1),) = result.multipliers
    assert c0 == -2 * c1 and "[y, c0, c1]" in str(result)
    assert reloaded(result, problem=problem).verify()


def test_multipliers_beside_a_fixed_right_side():
    system = equation("y' = 1/x + c/x + d/(x + 1) + e*x", parameters=["c", "d", "e"])
    data = both_routes(system, "rational", multipliers=["c", "d", "e"]).data()
    assert (data["particular"], data["particular_multipliers"]) == (["0"], ["-1", "0", "0"])
    assert data["basis"] == [["1"], ["x^2"]] and data["multipliers"] == [["0"] * 3, ["0", "0", "2"]]


def test_no_solution_is_worded_as_none_of_this_kind():
    result = solve(equation("y' = y + 1/x"))
    assert (result.basis, result.particular) == ((), None)
    assert "no nonzero rational solution" in str(result) and "other kinds" in str(result)


def test_algebraic_equations():
    problem = {"operator": "identity", "system": [["x"]], "rhs": ["1"]}
    assert solve(problem).data()["particular"] == ["-1/(x - 1)"]


@pytest.mark.parametrize("kind", ["polynomial", "rational", "series", "laurent"])
@pytest.mark.parametrize(
    ("problem", "error", "reason"),
    [
        ({"system": [[0]], "characteristic": 7}, oresmith.UnableError, "characteristic 7"),
        (
            {"system": [[1]], "operator": "q-shift", "q": "-1"},
            oresmith.UnableError,
            "root of unity",
        ),
        ({"system": [[2]], "operator": "q-shift", "q": "1"}, oresmith.UnableError, "root of unity"),
        ({"system": [[1]], "operator": "mahler"}, oresmith.UnableError, "sigma"),
        ({"system": [[1]], "rhs": ["sin(x)"]}, oresmith.UnableError, "rational functions"),
        ({"matrix": [["D", "x"]]}, oresmith.DoesNotExistError, "infinitely many"),
        (
            {"matrix": [["D", 1], ["D^2", "D"]], "operator": "shift"},
            oresmith.DoesNotExistError,
            "infinitely",
        ),
        ({"matrix": [["D"], ["D"]], "rhs": [0, 1]}, oresmith.InconsistentError, "inconsistent"),
    ],
)
def test_no_promise_is_made_that_cannot_be_kept(kind, problem, error, reason):
    with pytest.raises(error, match=reason):
        solve(problem, kind)


def test_verify_rejects_wrong_answers():
    result = solve(equation("x*y'' + 2*y' = 2"))
    data = result.data()
    for change in [{"basis": [["1"], ["2"]]}, {"basis": [["x"], ["1"]]}, {"particular": ["1"]}]:
        assert not reloaded(result, data | change).verify()


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("name", ["differential", "q-difference", "shift"])
def test_a_gauge_transformation_with_deep_poles_hides_nothing(name, seed):
    """Here plain eliminations swell, and the unknowns are changed first."""
    random, base = Random(seed), oresmith.problem(**OPERATORS[name], system=[[0]])
    ring, field = base.ring, base.ring.field
    p = element(base, ["x", "x^2 + 2", "x - 1", "x"][seed])
    T = identity(field, 3)
    for i, j in [(0, 1), (1, 2), (2, 0), (1, 0)]:
        step = [list(row) for row in identity(field, 3)]
        step[i][j] = element(base, polynomial(random)) / p ** random.randint(0, 2)
        T = product(field, T, step)
    # The first column of T is a solution.
    images = [[ring.theta(a), ring.theta(b) + c, ring.theta(c) + ring.x * b] for a, b, c in T]
    matrix = product(field, images, inverse(field, T))
    y = [field.one / p**3, ring.x, field.zero]
    rhs = [
        ring.theta(f) - field.dot(zip(row, y, strict=True))
        for f, row in zip(y, matrix, strict=True)
    ]
    system = oresmith.problem(
        **OPERATORS[name], system=texts(field, matrix), rhs=texts(field, [rhs])[0]
    )
    result = solve(system)
    assert result.verify()
    assert spans(
        result, [[row[0] for row in T], [a - b for a, b in zip(y, result.particular, strict=True)]]
    )
    if name == "differential":
        assert solve(system, "regular", order=2).dimension == 3
        series, laurent = (solve(system, kind, order=12) for kind in ("series", "laurent"))
        assert series.verify() and laurent.verify() and laurent.dimension == 3
        assert series.dimension == sum(v >= 0 for v in laurent.valuations)
