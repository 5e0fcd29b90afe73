import pytest

from oresmith import InputError, LimitError
from oresmith.core.extensions import absolute, adjoin
from oresmith.plugins.conformance.fields import check_field
from oresmith.plugins.discovery import installed
from tests.support import BACKENDS


def plain(symbols, backend="flint"):
    return installed().field(backend, symbols)


def with_root(field, *coefficients):
    return adjoin(field, [field.one * c for c in coefficients])


def root_two(symbols, backend="flint"):
    return with_root(plain(symbols, backend), -2, 0, 1).field


def root_of_parameter(symbols):
    base = plain(["a", *symbols])
    return with_root(base, -base.symbol("a"), 1, 2).field


FIELDS = {
    "sqrt 2": (root_two, [("x",), ("x", "q")]),
    "cubic": (lambda symbols: with_root(plain(symbols), -1, 1, 0, 2).field, [("x",)]),
    "tower": (lambda symbols: with_root(root_two(symbols), 1, 0, 1).field, [("x",)]),
    "parameter": (root_of_parameter, [("x",)]),
    "gaussian": (lambda symbols: plain(symbols, "gaussian"), [("x",)]),
    "sympy": (lambda symbols: root_two(symbols, "sympy"), [("x",)]),
}


@pytest.mark.parametrize("name", FIELDS)
def test_conformance(name):
    make, symbols = FIELDS[name]
    check_field(
        lambda names, _: make(names),
        characteristics=[0],
        symbols=symbols,
        constants=lambda field: [absolute(field).root],
    )


@pytest.mark.parametrize("backend", BACKENDS)
def test_factors_with_multiplicities(backend):
    field = root_two(["x", "t"], backend)
    x, t, root = field.symbol("x"), field.symbol("t"), absolute(field).root
    constant, factors = field.factor(3 * (x**2 - 2 * t**2) * (x - root * t) * (x**4 + 1))
    assert constant == 3
    assert dict(factors) == {
        x - root * t: 2,
        x + root * t: 1,
        x**2 + root * x + 1: 1,
        x**2 - root * x + 1: 1,
    }


def test_a_tower_embeds_its_ground_field_and_has_coordinates():
    ground = root_two(["x"])
    x, root = ground.symbol("x"), absolute(ground).root
    tower = with_root(ground, -root, 1, 0, 3)
    t = tower.root
    assert 3 * t**3 + t == tower.embed(root) and tower.embed(root) ** 2 == 2
    parts = [x / (x - root), root, ground.integer(7)]
    assert tower.coordinates(tower.element(parts)) == parts
    assert tower.minimal_polynomial(t) == [-root / 3, ground.one / 3, 0, 1]


def test_a_quadratic_field_is_named_by_a_plain_square_root():
    extension = with_root(plain(["x"]), -1, 6, 9)
    assert list(extension.field.modulus) == [-2, 0, 1]
    assert extension.coordinates(extension.root) == [0, 1]
    assert (3 * extension.root + 1) ** 2 == 2


def test_substitution_at_the_conjugate_of_a_pole():
    field = root_two(["x"])
    x, root = field.symbol("x"), absolute(field).root
    assert field.substitute(1 / (x - root), "x", -root) == -root / 4
    with pytest.raises(ZeroDivisionError):
        field.substitute(1 / (x - root), "x", root)


def test_a_huge_tower_is_refused():
    with pytest.raises(LimitError, match="degree 82"):
        with_root(root_two(["x"]), -3, *[0] * 40, 1)


@pytest.mark.parametrize(("symbols", "characteristic"), [(["x"], 5), (["x", "I"], 0)])
def test_what_the_gaussian_backend_refuses(symbols, characteristic):
    with pytest.raises(InputError, match="gaussian"):
        installed().field("gaussian", symbols, characteristic)
