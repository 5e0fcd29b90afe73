"""Reading problems with the key `operators`."""

import pickle

import pytest

from benchmarks.planted_modules import MIXED
from oresmith import InputError, LimitError, problem

ONE = {"Dx": [[0]], "Sk": [[1]]}


def test_products_are_the_algebras_own():
    system = problem(operators=MIXED, unknowns=["f"], matrix=[["Dx*x*Sk^-1*k"]], rhs=["1/2"])
    assert repr(system) == "(k - 1)*x*diff(f(x, k - 1), x) + (k - 1)*f(x, k - 1) = 1/2"
    assert pickle.loads(pickle.dumps(system)) == system


def test_q_is_symbolic_unless_the_problem_or_the_operator_gives_it():
    def image(entry, **keys):
        operator = {"operator": "q-shift", "variable": "t", **entry}
        return repr(problem(operators=[operator], matrix=[["Qt - q"]], **keys))

    assert image({}) == "y1(t*q) - q*y1(t) = 0"
    assert image({}, q=2) == image({"q": 2}) == image({"q": 2}, q=5) == "y1(2*t) - 2*y1(t) = 0"


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"systems": {"Dx": [[0]], "Sk": [[1, 0], [0, 1]]}}, "unequal size: Dx is 1 by 1, but Sk"),
        ({"systems": {"Dx": [[0, 1]], "Sk": [[1]]}}, "systems, Dx must be square"),
        ({"systems": {"Dx": [[0]]}}, "no matrix for Sk"),
        ({"systems": {**ONE, "Dk": [[1]]}}, "'Dk' is no generator"),
        ({"systems": [[[0]], [[1]]]}, "must be a table"),
        ({"systems": {**ONE, "Sk": [["Dx"]]}}, "Sk, row 1, column 1.*belongs only in `matrix`"),
        ({"systems": {**ONE, "Sk": [["z"]]}}, "undeclared symbol 'z'"),
        ({"systems": ONE, "matrix": [[1]]}, "exactly one of systems and matrix"),
        ({"systems": ONE, "rhs": {"Sk": [1, 2]}}, "rhs, Sk has length 2"),
        ({"systems": ONE, "unknowns": ["k"]}, "k cannot be both"),
        ({"systems": ONE, "unknowns": ["u", "v"]}, "unknowns has length 2"),
        ({"systems": ONE, "parameters": ["x"]}, "x names two things"),
        ({"systems": ONE, "variable": "x"}, "does not go with `operators`"),
        ({"systems": ONE, "q": 2}, "unknown key 'q'"),
        ({"matrix": [["Dx^-1"]]}, "only a coefficient or a shift has a negative power"),
        ({"matrix": [["x/Sk"]]}, "only a coefficient may be divided by"),
        ({"matrix": [["Sk^k"]]}, "exponent must be an integer"),
        ({"matrix": [["D"]]}, "D is no generator here"),
        ({"operators": [], "matrix": [[1]]}, "one or more tables"),
        ({"operators": ["Dx"], "matrix": [[1]]}, "entry 1: expected a table"),
        ({"operators": [{"operator": "shift"}], "matrix": [[1]]}, "`variable` is missing"),
        ({"operators": [MIXED[0], {"operator": "shfit"}], "matrix": [[1]]}, "entry 2: no operator"),
    ],
)
def test_bad_input_is_named(keys, message):
    with pytest.raises(InputError, match=message):
        problem(**{"operators": MIXED, **keys})


def test_a_huge_order_is_refused():
    with pytest.raises(LimitError, match="order passes the limit"):
        problem(operators=MIXED, matrix=[["Sk^-99999"]])
