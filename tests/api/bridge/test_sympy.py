"""SymPy objects in, and SymPy objects out."""

import pickle
import subprocess
import sys

import pytest
import sympy as sp

import oresmith
from oresmith.bridge.inward import element_from_sympy
from oresmith.bridge.outward import element_to_sympy, formula_to_sympy
from oresmith.plugins.discovery import installed
from tests.support import BACKENDS, OPERATORS, saved

x, n, a = sp.Symbol("x", positive=True), sp.Symbol("n"), sp.Symbol("a")
y, z = sp.symbols("y z", cls=sp.Function)
Y = sp.Matrix([y(x), z(x)])
AIRY = sp.Matrix([[0, 1], [x, 0]])


def residual(equation):
    return sp.expand(equation.lhs - equation.rhs)


@pytest.mark.parametrize(
    "given",
    [
        [sp.Eq(y(x).diff(x), z(x)), sp.Eq(z(x).diff(x), x * y(x))],
        (y(x).diff(x) - z(x), z(x).diff(x) - x * y(x)),
        sp.Eq(Y.diff(x), AIRY * Y),
        Y.diff(x) - AIRY * Y,
        sp.Eq(sp.Derivative(x * y(x), x, 2), x**2 * y(x) + 2.0 * y(x).diff(x)),
        {"system": AIRY, "unknowns": Y},
        {"system": AIRY.tolist(), "unknowns": [y, z], "variable": x},
    ],
)
def test_ways_to_give_airys_equation(given):
    assert oresmith.scalar(given).to_sympy() == sp.Eq(y(x).diff(x, 2) - x * y(x), 0)


def test_a_matrix_needs_its_variable_only_if_there_is_a_choice():
    assert repr(oresmith.scalar(AIRY)) == "y1''(x) - x*y1(x) = 0"
    with pytest.raises(oresmith.InputError, match=r"variable= \(candidates: a, x\)"):
        oresmith.scalar(a * AIRY)
    system = oresmith.problem(system=sp.Matrix([[a * n]]), variable=n, operator="shift", rhs=[x])
    y1 = sp.Function("y1")
    assert system.to_sympy() == [sp.Eq(y1(n + 1) - a * n * y1(n), x)]


def test_the_users_own_objects_come_back_even_from_a_pickle():
    odd = [sp.Symbol(name) for name in (r"\epsilon", "D", "I", "sin", "x_{1}", "os.system('x')")]
    f, c = sp.Function("gamma", real=True), sp.Add(*odd, sp.Dummy("x"), sp.pi)
    equation = sp.Eq(f(x).diff(x) + c * f(x), sp.besselj(0, x) + sp.airyai(x) + sp.exp(a * x))
    result = pickle.loads(pickle.dumps(oresmith.scalar([equation], f(x))))
    assert residual(result.to_sympy()) == residual(equation)
    assert oresmith.to_sympy(result.operator.coefficients) == [c, 1]


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ([y(x).diff(x) - sp.I * y(x)], "imaginary unit"),
        ([y(x).diff(x) - sp.sqrt(2) * y(x)], "algebraic numbers"),
        ([y(x).diff(x) - y(x) ** 2], "nonlinear"),
        ([y(x).diff(x) - sp.Symbol("x") * y(x)], "two different objects are named x"),
        ([y(x).diff(x) == y(x), z(x)], r"write Eq\(left, right\)"),
        ([y(x) - sp.Integral(y(x), x)], "of type Integral"),
    ],
)
def test_what_is_refused(given, message):
    with pytest.raises(oresmith.InputError, match=message):
        oresmith.uncouple(given)


@pytest.mark.parametrize("backend", BACKENDS)
def test_elements_there_and_back(backend):
    field = installed().field(backend, ["n", "a"])
    value = (10**5000 * n**2 - a / 3) / (n + a) ** 2
    element = element_from_sympy(field, value)
    assert sp.cancel(element_to_sympy(field, element) - value) == 0
    assert sp.cancel(formula_to_sympy(field.pretty(element)) - value) == 0


@pytest.mark.parametrize("name", OPERATORS)
def test_the_generator_is_written_out(name):
    system = oresmith.problem(matrix=[["x*D^2 + D"]], unknowns=["y"], **OPERATORS[name])
    [equation], ring, t = system.to_sympy(), system.ring, sp.Symbol("x")
    applied = equation.lhs.replace(y, lambda at: at**3).doit()
    assert sp.cancel(applied - system.matrix[0, 0](ring.x**3).to_sympy()) == 0
    D = sp.Symbol("D", commutative=False)
    assert system.matrix.to_sympy() == sp.Matrix([[t * D**2 + D]])
    assert (
        oresmith.problem(matrix=system.matrix.to_sympy(), **OPERATORS[name]).matrix == system.matrix
    )


def test_a_derivative_at_a_point():
    t = sp.Symbol("t")
    assert formula_to_sympy("y''(1)").replace(y, sp.Lambda(t, t**3)).doit() == 6


@pytest.mark.parametrize(
    "A",
    [
        AIRY,
        sp.Matrix([[1 + x, x**2 - 1], [-1, 1 - x]]),
        sp.Matrix([[0, 1], [-1, x]]),
        sp.Matrix([[a / x, 0], [-1 / x**2, a / (x + 1)]]),
        sp.Matrix([[0, 1], [1 + x - x**2, 2 * x]]),
    ],
)
def test_closed_forms_of_differential_systems(A):
    solution = sp.Matrix([e.rhs for e in oresmith.sympy_solve(sp.Eq(Y.diff(x), A * Y))])
    columns = solution.jacobian(sp.symbols("C1 C2"))
    assert sp.simplify(columns.diff(x) - A * columns, doit=False).is_zero_matrix
    assert sp.simplify(columns.det(), doit=False) != 0


def test_a_right_side_and_a_parameter_named_like_a_constant():
    C1, C2 = sp.symbols("C1 C2")
    [solution] = oresmith.sympy_solve([sp.Eq(x * y(x).diff(x), y(x) + C1 * x**2)])
    assert sp.expand(solution.rhs) == C1 * x**2 + C2 * x


def test_closed_forms_count_derangements():
    d, e = oresmith.sympy_solve([y(n + 1) - n * y(n) - z(n), z(n + 1) - (n + 1) * y(n)])
    constants = sp.solve([d.rhs.subs(n, 1).doit(), e.rhs.subs(n, 1).doit() - 1])
    assert [d.rhs.subs(constants).subs(n, k).doit() for k in range(2, 7)] == [1, 2, 9, 44, 265]


@pytest.mark.parametrize(
    ("given", "message"),
    [
        (["y(n+2) = n*y(n+1) + y(n)"], "rsolve finds no complete solution"),
        (["y(q*x) = y(x)"], "no solver for the q-shift operator"),
        ({"system": [["x"]], "characteristic": 5}, "characteristic 0 only"),
    ],
)
def test_no_closed_form_is_never_an_empty_answer(given, message):
    with pytest.raises(oresmith.UnableError, match=message):
        oresmith.sympy_solve(given)


def test_a_wrong_answer_of_sympys_is_not_passed_on(monkeypatch):
    monkeypatch.setattr(sp, "rsolve", lambda *_: sp.Symbol("C0") * 3**n)
    with pytest.raises(oresmith.UnableError):
        oresmith.sympy_solve([y(n + 1) - 2 * y(n)])


def test_a_small_command_imports_nothing_that_it_does_not_need(tmp_path):
    path = saved(tmp_path, {"system": [[0, 1], ["x", 0]]})
    code = "import sys; from oresmith.commands.main import main; main(); print(*sys.modules)"
    words = [sys.executable, "-c", code, "scalar", path]
    loaded = subprocess.run(words, capture_output=True, text=True, check=True).stdout.split()
    unwanted = ["_public", "bridge", "comparing", "reading.inference", "writing.printer"]
    assert "oresmith.jobs.scalar" in loaded
    assert not {"sympy", *(f"oresmith.{name}" for name in unwanted)} & set(loaded)


def test_a_particular_solution_is_not_taken_for_a_basis():
    result = oresmith.solve([y(x).diff(x) - y(x) + x], "rational")
    assert (result.to_sympy(), oresmith.to_sympy(result.particular)) == ([], [x + 1])


def test_the_results_on_modules():
    system = [y(n + 1) - z(n), z(n + 1) - (n + 1) * z(n)]
    assert oresmith.dimension(system).to_sympy() == 1
    assert oresmith.eigenring(system).to_sympy() == [sp.eye(1)]
    assert oresmith.factor(system).to_sympy() == {"D": sp.Matrix([[n + 1]])}


def test_equations_in_several_variables():
    u = y(x, n)
    equations = [sp.Eq(x * u.diff(x), (n + a) * u), u - x * y(x, n - 1)]
    assert oresmith.dimension(equations).dimension == 1
    [solution] = oresmith.solve(equations, "hyperexponential").to_sympy()
    assert sp.simplify(solution / x ** (n + a)) == 1
    with pytest.raises(oresmith.InputError, match="equation 1: nonlinear term"):
        oresmith.dimension([u * u.diff(x)])
    with pytest.raises(oresmith.InputError, match="the same distinct variables"):
        oresmith.dimension([u - y(n, x)])
