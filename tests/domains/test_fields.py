"""The built-in fields."""

import random

import pytest

import oresmith
from oresmith.domains.flint_field import FlintField
from oresmith.plugins.conformance.fields import check_field
from oresmith.plugins.discovery import installed
from tests.support import BACKENDS, polynomial


@pytest.mark.parametrize("backend", BACKENDS)
@pytest.mark.parametrize("characteristic", [0, 2, 7, 2**31 - 1, 2**89 - 1])
def test_conformance(backend, characteristic):
    check_field(
        lambda symbols, p: installed().field(backend, symbols, p), characteristics=[characteristic]
    )


def test_the_suite_catches_a_wrong_derivative(monkeypatch):
    right = FlintField.derivative
    monkeypatch.setattr(FlintField, "derivative", lambda k, f, x: right(k, k.split(f)[0], x))
    with pytest.raises(AssertionError, match="derivative is additive"):
        check_field(FlintField)


def element(text, backend="flint", **keys):
    keys = {"parameters": ["a", "ε"], **keys}
    return oresmith.problem(matrix=[[1]], rhs=[text], backend=backend, **keys).rhs[0]


@pytest.mark.parametrize("characteristic", [0, 5, 2**89 - 1])
@pytest.mark.parametrize("parameters", [[], ["a"], ["a", "ε"]])
def test_backends_print_alike_and_texts_read_back(characteristic, parameters):
    rng, keys = random.Random(1), {"characteristic": characteristic, "parameters": parameters}
    for _ in range(6):
        a, b, c = (polynomial(rng, symbols=["x", *parameters][: rng.randint(1, 3)]) for _ in "abc")
        text = f"({a})^2*({b})/(3*x^2*(x^2 + {c}))"
        f, g = (element(text, backend, **keys) for backend in BACKENDS)
        assert (f.field.text(f), f.field.pretty(f)) == (g.field.text(g), g.field.pretty(g))
        assert element(f.field.text(f), **keys) == f == element(f.field.pretty(f), **keys)


@pytest.mark.parametrize("backend", BACKENDS)
@pytest.mark.parametrize(
    ("text", "pretty"),
    [
        ("x^3 - x", "x*(x + 1)*(x - 1)"),
        ("(1 - x)/(2*x)", "-(x - 1)/(2*x)"),
        ("1/(x^2 + 2*x + 1)", "1/(x + 1)^2"),
        ("-a/x^2", "-a/x^2"),
        ("ε*x - ε", "ε*(x - 1)"),
    ],
)
def test_pretty(backend, text, pretty):
    f = element(text, backend)
    assert f.field.pretty(f) == pretty


@pytest.mark.parametrize("backend", BACKENDS)
def test_integers_longer_than_python_will_print(backend):
    digits = "7" * 5000
    assert str(element(f"{digits}*x", backend)) == f"{digits}*x"


@pytest.mark.parametrize("backend", BACKENDS)
@pytest.mark.parametrize("modulus", [1, 4, 561, 2**64 + 1])
def test_composite_characteristic(backend, modulus):
    with pytest.raises(oresmith.InputError, match=f"{modulus} is not a prime"):
        installed().field(backend, ["x"], modulus)


@pytest.mark.parametrize("backend", BACKENDS)
def test_powers_that_would_end_the_process_are_refused(backend):
    field = installed().field(backend, ["x", "a", "b"])
    x, a, b = map(field.symbol, field.symbols)
    for base, exponent in [(field.integer(2), 2**40), (x, 10**12), (x + a + b + 1, 5000)]:
        with pytest.raises(oresmith.LimitError):
            base**exponent
    with pytest.raises(oresmith.LimitError, match="degree 1,200,000"):
        field.check_product((x**600_000, 1), (x**600_000, 1))
    top, bottom = ((x**n - 1) * (a**n - 1) * (b**n - 1) for n in (999, 1))
    with pytest.raises(oresmith.LimitError, match="64 MB"):
        field.check_product((top, 1), (1 / bottom, 1))
    assert field.degree(x**100_000, "x") == 100_000


def test_elements_of_different_fields_do_not_mix():
    with pytest.raises(oresmith.InputError, match="different fields"):
        FlintField(["x"]).symbol("x") + FlintField(["t"]).symbol("t")


@pytest.mark.parametrize("characteristic", [0, 7, 2**89 - 1])
def test_long_polynomials_print_as_short_ones_do(characteristic):
    text = "-x^12 + x^10 - 11*x^9 + 21*x^3 - x - 1"
    f, g = (element(text, b, parameters=[], characteristic=characteristic) for b in BACKENDS)
    assert str(f) == str(g)
    assert characteristic or str(f) == text


@pytest.mark.parametrize("characteristic", [0, 2**89 - 1])
def test_factors_that_differ_only_in_long_coefficients(characteristic):
    f = element(f"(x + {2**70})*(x + {2**80})", characteristic=characteristic)
    assert [str(p) for p, _ in f.field.factor(f)[1]] == [f"x + {2**70}", f"x + {2**80}"]


@pytest.mark.parametrize(
    "keys",
    [
        {"operator": "shift", "system": [["x^1000000", 1], [1, 0]]},
        {"operator": "mahler", "radix": 1000, "matrix": [["D^5*x"]]},
    ],
)
def test_short_input_with_a_huge_expansion_is_refused(keys):
    with pytest.raises(oresmith.LimitError, match="the limit of"):
        oresmith.scalar(keys)


@pytest.mark.parametrize("characteristic", [0, 7, 2**89 - 1])
def test_monomials_of_high_degree(characteristic):
    field = FlintField("x", characteristic)
    x = field.symbol("x")
    image = field.substitute(x**2000 + 3 * x, "x", 2 * x**40)
    assert image == 2**2000 * x**80_000 + 6 * x**40
