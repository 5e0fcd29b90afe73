"""The default uncoupling: it is an equivalence, and it keeps the blocks."""

import random

import pytest

import oresmith
from tests.support import BACKENDS, OPERATORS, polynomial, square


@pytest.mark.parametrize("name", OPERATORS)
def test_a_planted_solution_goes_there_and_back(name):
    rng = random.Random(name)
    for characteristic in (0, 0, 5):
        keys = {
            "system": square(rng, 4, density=0.4),
            "characteristic": characteristic,
            **OPERATORS[name],
        }
        plain = oresmith.problem(**keys)
        x = plain.ring.x
        y = [x + 1, x * x, 1 / (x + 2), x - 1]
        result = oresmith.uncouple(keys | {"rhs": list(map(str, plain.matrix(y)))})
        forth, back = result.from_original, result.to_original
        z = [a + b for a, b in zip(forth.matrix(y), forth.offset, strict=True)]
        assert result.equations(z) == list(result.rhs)
        assert [a + b for a, b in zip(back.matrix(z), back.offset, strict=True)] == y
        assert sum(result.orders) == 4
        assert result.verify()


def test_hidden_blocks_are_found_and_kept():
    rng, sizes = random.Random(7), [2, 1, 3, 2, 1]
    level = [b for b, size in enumerate(sizes) for _ in range(size)]
    rng.shuffle(level)
    rows = [[f"x^2 + {polynomial(rng)}" if a >= b else 0 for b in level] for a in level]
    result = oresmith.uncouple({"system": rows})
    assert list(result.orders) == sizes
    assert result.equations.order() == max(sizes)
    assert result.verify()


def test_a_higher_derivative_of_an_earlier_unknown_does_not_merge_blocks():
    keys = {"unknowns": ["v", "u"], "equations": ["v' = u''' + x*v", "u'' = x*u"]}
    result = oresmith.uncouple(keys)
    assert (result.unknowns, result.orders) == (("u", "v"), (2, 1))
    assert result.verify()


@pytest.mark.parametrize("backend", BACKENDS)
@pytest.mark.parametrize("name", ["differential", "shift", "q-difference"])
def test_rectangular_systems_of_higher_order(name, backend):
    rng = random.Random(name)
    for height, width in [(1, 2), (2, 3), (2, 2), (3, 2)]:
        rows = [
            [
                f"({polynomial(rng)})*D^{rng.randint(0, 2)} + {rng.randint(0, 1)}"
                for _ in range(width)
            ]
            for _ in range(height)
        ]
        result = oresmith.uncouple({"matrix": rows, **OPERATORS[name]}, backend=backend)
        assert len(result.free) == max(width - height, 0)
        assert result.redundant == max(height - width, 0)
        assert result.verify()


def test_nothing_is_dropped_in_silence():
    keys = {"unknowns": ["u", "v", "w"], "equations": ["u' = v", "u'' = v'"]}
    text = str(oresmith.uncouple(keys))
    assert "Free to be any function: v, w." in text
    assert "1 equation follows from the others." in text


def test_an_algebraic_constraint_gives_its_unknown_back():
    keys = {"unknowns": ["u", "v"], "equations": ["u' = v", "u + v = x"]}
    assert str(oresmith.uncouple(keys)) == (
        "Uncoupled equations, to be solved in turn:\n"
        "  u'(x) + u(x) = x\n\n"
        "The original unknowns follow from:\n"
        "  v(x) = -u(x) + x"
    )


def test_an_inconsistent_system_is_no_answer():
    with pytest.raises(oresmith.InconsistentError, match="imply 0 = "):
        oresmith.uncouple({"matrix": [["D"], ["D^2"]], "rhs": [1, 1]})
