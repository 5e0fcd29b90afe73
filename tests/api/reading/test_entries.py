"""Entries and equations: every operator, every spelling, and bad input."""

import random
from fractions import Fraction

import pytest

import oresmith
from oresmith.plugins.discovery import installed
from oresmith.reading.coefficients import CoefficientReader
from oresmith.reading.syntax import Source
from tests.support import BACKENDS, OPERATORS, THETA_OF_SQUARE, command, saved

FIELD = installed().field("flint", ["x", "a"])
x, a = map(FIELD.symbol, "xa")


def read(text, field=FIELD):
    return CoefficientReader(field).read(Source(text, "entry"))


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("-x^2", -(x * x)),
        ("x**2/2/a", x * x / (2 * a)),
        ("x^-7+x^-6", (1 + x) / x**7),
        ("2^3^2 - -1", FIELD.integer(513)),
        ("x^(-2)*-a", -a / (x * x)),
        ("2x a", 2 * x * a),
        ("x(x+1)^2", x * (x + 1) ** 2),
        ("(x-1)(x+1)", x * x - 1),
        ("1/2 x", x / 2),
        ("x^2a", x * x * a),
        ("x² − 3·a⁻¹", x * x - 3 / a),
        ("x^{2}", x * x),
        ("0.1 + .25 + 3.", FIELD.fraction(Fraction(67, 20))),
        ("1.5e-3 + 2*^2", FIELD.fraction(Fraction(400003, 2000))),
        ("Rational(1, 3) + S(1)/6", FIELD.one / 2),
        ("1" + "0" * 5000, FIELD.integer(10**5000)),
    ],
    ids=lambda value: str(value)[:20],
)
def test_spellings_of_a_coefficient(text, value):
    system = oresmith.problem(system=[[text]], parameters=["a"])
    assert -system.matrix[0, 0].coefficient(0) == value


@pytest.mark.parametrize("backend", BACKENDS)
@pytest.mark.parametrize("characteristic", [0, 7])
def test_a_long_expanded_polynomial(backend, characteristic):
    field, draw = installed().field(backend, ["x", "a"], characteristic), random.Random(1).randint
    terms = [(draw(-20, 20), draw(0, 4), draw(0, 4)) for _ in range(60)]
    text = "".join(f"{c:+}*x^{i}*a**{j} " for c, i, j in terms)
    X, A = map(field.symbol, "xa")
    expected = field.sum(field.integer(c) * X**i * A**j for c, i, j in terms)
    assert read(f"({text})/(x - a)", field) == expected / (X - A)


@pytest.mark.parametrize("backend", BACKENDS)
@pytest.mark.parametrize("name", OPERATORS)
def test_every_operator_in_every_shape(name, backend):
    keys = OPERATORS[name] | {"backend": backend}
    system = oresmith.problem(system=[["1/x"]], rhs=["x"], unknowns=["y"], **keys)
    ring = system.ring
    assert ring.theta(ring.x**2) == read(THETA_OF_SQUARE[name], ring.field)
    assert oresmith.problem(matrix=[["D - 1/x"]], rhs=["x"], unknowns=["y"], **keys) == system
    assert oresmith.problem(equations=["D(y) = y/x + x"], unknowns=["y"], **keys) == system
    assert oresmith.problem(equations=[repr(system)], unknowns=["y"], **keys) == system
    product = oresmith.problem(matrix=[["D*x"]], **keys).matrix[0, 0]
    assert product(ring.x) == ring.theta(ring.x**2)


@pytest.mark.parametrize(
    "text",
    [
        "y'' = x*y",
        "y''(x) - x y(x)",
        "y″ = x·y",
        "y′′(x) = x y(x)",
        "y''[x] == x y[x]",
        "D[y[x], {x, 2}] == x*y[x]",
        "D[y[x], x, x] == x*y[x]",
        "Derivative[2][y][x] == x*y[x]",
        "diff(y(x), x, x) = x*y(x)",
        "diff(y(x), x$2) = x*y(x)",
        "diff(diff(y(x), x), x) = x*y(x)",
        "(D@@2)(y)(x) = x*y(x)",
        "diff(D(y)(x), x) = x*y(x)",
        "Eq(y(x).diff(x, 2), x*y(x))",
        "y(x).diff(x).diff(x) - x*y(x)",
        "Eq(Derivative(y(x), (x, 2)), x*y(x))",
        "d^2y/dx^2 = x y",
        "d²y/dx² = x y",
        "(y')' = x*y",
    ],
)
def test_spellings_of_airys_equation(text):
    assert repr(oresmith.problem(equations=[text])) == "y''(x) - x*y(x) = 0"


@pytest.mark.parametrize(
    "text",
    [
        "a(n+1) = n a(n)",
        "a[n+1] == n a[n]",
        "a_{n+1} = n a_n",
        "a(n) = (n-1)a(n-1)",
        "a(1+n) = a(n)n",
    ],
)
def test_spellings_of_a_recurrence(text):
    assert repr(oresmith.problem(equations=[text])) == "a(n + 1) - n*a(n) = 0"


def equation(text):
    return {"unknowns": ["y", "z"], "equations": ["y' = z", text]}


BAD = [
    ({"system": [["1", "x +* 2"], ["0", "0"]]}, "row 1, column 2, position 4: expected a number"),
    ({"system": [["(x + 1"]]}, "row 1, column 1, position 7: expected ')'"),
    ({"system": [["1", "2"], ["3"]]}, "system, row 2: ragged matrix"),
    ({"system": [["1", "2"]]}, "system must be square"),
    ({"system": [["x + eps"]]}, "row 1, column 1, position 5: undeclared symbol 'eps'"),
    ({"system": [["1 + 1/(x - x)"]]}, "row 1, column 1, position 7: the denominator is zero"),
    ({"system": [["0^-1"]]}, "position 1: the denominator is zero"),
    ({"system": [["x/7"]], "characteristic": 7}, "position 3: the denominator is zero modulo 7"),
    ({"system": [["x"]], "characteristic": 91}, "characteristic: 91 is not a prime"),
    ({"system": [["x"]], "characteristic": 1}, "characteristic: 1 is not a prime"),
    ({"system": [["x^(1/2)"]]}, "position 4: an exponent must be an integer; roots"),
    ({"system": [["2*sqrt(2)"]]}, "position 3: sqrt is no rational function; roots and algebraic"),
    ({"system": [["x + I"]]}, "position 5: I may be the imaginary unit"),
    ({"system": [["1/2x"]]}, "position 4: a/bc is ambiguous"),
    ({"system": [["1,5"]]}, "write decimals with a point"),
    ({"system": [["1 000"]]}, "position 3: expected an operator"),
    ({"system": [["2e-1"]], "parameters": ["e"]}, "position 1: 2e-1 is ambiguous"),
    ({"system": [["a(x)"]], "parameters": ["a"]}, "position 1: a is no function"),
    ({"system": [["[x]"]]}, "position 1: expected an expression, but found a list"),
    ({"system": [[""]]}, "position 1: expected a number, a name or '(', but found the end"),
    ({"system": [[None]]}, "row 1, column 1: expected a text or an integer, not null"),
    ({"system": [["__import__('os')"]]}, "position 12: expected a number"),
    ({"matrix": [["1/D"]]}, "matrix, row 1, column 1, position 3: only a coefficient"),
    ({"system": [["x"]], "rhs": ["1", "2"]}, "rhs has length 2"),
    ({"system": [["x"]], "paramters": []}, "unknown key 'paramters'; did you mean 'parameters'?"),
    ({"system": [["x"]], "operator": "shfit"}, "no operator is named 'shfit'; there are"),
    ({"system": [["x"]], "operator": "q-shift", "q": "0"}, "q must not be zero"),
    (equation("z' = y*z"), "equations, entry 2, position 8: nonlinear term"),
    (equation("z' = y^2"), "entry 2, position 6: nonlinear term: an unknown in a power"),
    (equation("z' = 1/y"), "entry 2, position 8: nonlinear term: an unknown in a denominator"),
    (equation("z' = sin(y)"), "entry 2, position 6: nonlinear term: an unknown inside a function"),
    (equation("z' = sin(x)*y"), "entry 2, position 6: sin(...) is no rational function"),
    (equation("z' = y + sqrt(2)"), "entry 2, position 10: roots and algebraic numbers"),
    (equation("z' = 1/diff(x, x, x)"), "entry 2, position 8: a given function's derivative"),
    (equation("z' = y(x + 1)"), "entry 2, position 8: the argument must be x"),
    (equation("diff(z, t) = y"), "entry 2, position 1: write diff(y, x)"),
]


@pytest.mark.parametrize(("keys", "message"), BAD)
def test_bad_input_is_named_with_its_place(tmp_path, keys, message):
    outcome = command("uncouple", saved(tmp_path, keys))
    assert (outcome.code, outcome.out) == (2, "")
    assert "problem.json: " in outcome.err
    assert message in outcome.err


@pytest.mark.parametrize(
    "keys",
    [
        {"system": [["x^10^10"]]},
        {"system": [["9^9^9"]]},
        {"system": [["(x^999-1)*(a^999-1)*(b^999-1)/((x-1)*(a-1)*(b-1))"]], "parameters": "a b"},
        {"system": [["*".join(["9^99999"] * 3000)]]},
        {"system": [["x^1000000*x^1000000*a"]], "parameters": ["a"]},
        {"system": [["1e999999999"]]},
        {"system": [["(x + 1)^999999"]]},
        {"system": [["(x^1000)^1001"]]},
        {"system": [["((9^999)^999)^999"]]},
        {"system": [["(" * 200 + "x" + ")" * 200]]},
        {"system": [["x" + "²!" * 500]]},
        {"system": [["0"]] * 1001},
        {"system": [["0"]], "parameters": [f"a{k}" for k in range(300)]},
        {"system": [["0"]], "characteristic": "9" * 5000},
        {"matrix": [["D^99999"]]},
        equation("z" + "'" * 999),
        equation("diff(z, x, 99999)"),
    ],
    ids=lambda keys: str(keys)[:40],
)
def test_past_a_limit(tmp_path, keys):
    outcome = command("uncouple", saved(tmp_path, keys))
    assert outcome.code == 4
    assert "limit" in outcome.err


def test_nesting_up_to_the_limit():
    deep = "(" * 145 + "2x" + ")" * 145
    assert read(deep) == read(deep.replace("2x", "2*x")) == 2 * x
    horner = "x*(y + " * 140 + "y" + ")" * 140
    assert oresmith.problem(equations=[f"y' = {horner}"]).matrix.order() == 1


def test_many_permitted_powers_meet_the_memory_cap(monkeypatch):
    sizes = iter(range(0, 2**50, 2**25))
    monkeypatch.setattr("oresmith.reading.limits._peak_memory", lambda: next(sizes))
    monkeypatch.setattr("oresmith.reading.limits._SECONDS_BETWEEN_LOOKS", 0)
    with pytest.raises(oresmith.LimitError, match=r"row 1, column \d+.*expanded entries pass"):
        oresmith.problem(matrix=[[f"(x + {k})^9" for k in range(99)]])
