from random import Random

import pytest

import oresmith
from oresmith import solve
from oresmith.core.dense import inverse, product
from tests.algorithms.solutions.support import element, equation, reloaded
from tests.support import BACKENDS


def checked(system, **options):
    result = solve(system, "regular", **options)
    assert result.verify() and reloaded(result).data() == result.data()
    return result


def exponents(result):
    return sorted(keys["exponent"] for keys in result.data()["basis"])


@pytest.mark.parametrize("backend", BACKENDS)
def test_bessel_functions_of_order_0(backend):
    """Y_0 is log(x)·J_0 + x²/4 − 3x⁴/128 + …"""
    result = checked(equation("x*y'' + y' + x*y = 0", backend=backend), order=5)
    J = "1 - 1/4*x^2 + 1/64*x^4"
    assert [y["series"] for y in result.data()["basis"]] == [[["1/4*x^2 - 3/128*x^4"], [J]], [[J]]]


def test_exponents_that_depend_on_parameters():
    system = equation(
        "x*(1 - x)*y'' + (c - (a + b + 1)*x)*y' - a*b*y = 0", parameters=["a", "b", "c"]
    )
    result = checked(system, order=3)
    assert exponents(result) == ["-c + 1", "0"]
    assert result.basis[0].parts[0][0][0][1] == element(system, "a*b/c")
    assert exponents(checked(system, order=3, point=1)) == ["-a - b + c", "0"]
    assert exponents(checked(system, order=3, point="infinity")) == ["a", "b"]


def test_a_logarithm_that_comes_beyond_the_order_still_counts():
    result = checked(equation("x^2*y'' + x*y' + (x^2 - 100)*y = 0"), order=3)
    assert exponents(result) == ["-10", "10"]
    longer = checked(equation("x^2*y'' + x*y' + (x^2 - 100)*y = 0"), order=21)
    assert [len(y.parts[0]) for y in longer.basis] == [2, 1]


def test_algebraic_exponents_with_logarithms():
    result = checked(
        {"operator": "euler", "matrix": [["(D^2 - 2)^2*((D - 1)^2 - 2) + x"]]}, order=3
    )
    assert result.dimension == 6 and len(result.basis) == 3
    assert max(len(y.parts[0]) for y in result.basis) == 3
    assert "one for each root" in str(result)
    with_parameter = checked(equation("x^2*y'' + x*y' = (a + x)*y", parameters=["a"]), order=2)
    assert with_parameter.data()["basis"][0]["minimal_polynomial"] == "-a + alpha^2"


def test_irregular_points_have_fewer():
    assert checked(equation("x^2*y' = y")).dimension == 0
    assert exponents(checked(equation("x^3*y'' + x*y' = y/2"))) == ["1/2"]


@pytest.mark.parametrize("seed", range(6))
def test_a_gauge_transformation_keeps_the_dimension(seed):
    """A Fuchsian system in disguise has a full basis, whatever the eliminations multiply by."""
    random, base = Random(seed), equation("y = 0")
    field, x = base.ring.field, base.ring.x

    def square(choices):
        return [[element(base, random.choice(choices)) for _ in range(3)] for _ in range(3)]

    A, T = (
        square(["0", "0", "1/x", "1/(2*x)", "1", "-1/x"]),
        square(["0", "1", "1/x", "2/x^2", "x"]),
    )
    T = [
        [c if j < i else x ** (i - 1) if i == j else field.zero for j, c in enumerate(r)]
        for i, r in enumerate(T)
    ]
    top = [
        [base.ring.theta(t) + c for t, c in zip(*rows, strict=True)]
        for rows in zip(T, product(field, T, A), strict=True)
    ]
    B = product(field, top, inverse(field, T))
    assert checked({"system": [list(map(field.text, row)) for row in B]}, order=6).dimension == 3


def test_over_determined_systems():
    result = checked({"operator": "euler", "matrix": [["(2*D - 1)*D^2"], ["(D - 3)*D^2"]]})
    assert exponents(result) == ["0", "0"]


def test_a_right_side_may_need_one_more_logarithm():
    result = checked(equation("x*y'' + y' = 1/x"), order=3)
    assert result.data()["particular"] == {"exponent": "0", "series": [["0"], ["0"], ["1/2"]]}
    assert checked(equation("2*x*y' - y = 1/x^3"), order=3).data()["particular"]["exponent"] == "-3"


def test_verify_rejects_a_wrong_exponent():
    result = solve(equation("2*x*y' = y"), "regular")
    assert not reloaded(
        result, result.data() | {"basis": [{"exponent": "1/3", "series": [["1"]]}]}
    ).verify()


def test_only_differential_systems():
    with pytest.raises(oresmith.UnableError, match="differential"):
        solve(equation("y(x + 1) = y(x)", "shift"), "regular")
