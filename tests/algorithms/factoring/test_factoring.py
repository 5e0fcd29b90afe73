from functools import reduce
from operator import mul
from random import Random

import pytest

import oresmith
from oresmith import DoesNotExistError, InputError, LimitError, ore_operator, ore_ring
from oresmith.algorithms.factoring import exterior, series, splitting
from oresmith.algorithms.factoring.points import common_zero
from oresmith.core.extensions import absolute
from oresmith.core.ring import OreRing
from tests.algorithms.hyperexponential.planting import hidden, mixed, ordinary
from tests.support import polynomial

ALGORITHMS = ["cheap-first", "exterior-powers"]
AIRY = [[0, 1], ["x", 0]]
ROTATION = [[0, -1], [1, 0]]


def dimensions(problem, **options):
    result = oresmith.factor(problem, **options)
    assert result.verify() and not result.undecided
    assert result.irreducible == (len(result.blocks) == 1)
    return result.dimensions


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize("blocks", [(2, 2), (1, 3), (2, 1, 1), (3, 2), (4,)])
@pytest.mark.parametrize("keys", [{}, {"operator": "shift"}, {"operator": "q-shift", "q": "2"}])
def test_planted_blocks(keys, blocks, algorithm):
    random = Random(1)
    levels = [k for k, size in enumerate(blocks) for _ in range(size)]
    matrix = [[polynomial(random, bound=9) if j <= i else 0 for j in levels] for i in levels]
    assert dimensions(hidden(ordinary(matrix, **keys)), algorithm=algorithm) == sorted(blocks)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize("operator", ["differential", "shift"])
@pytest.mark.parametrize("constant", [ROTATION, [[0, 2], [1, 0]]])
def test_blocks_that_need_a_square_root(operator, constant, algorithm):
    block = ordinary([[0, 1], ["x", 1]], operator=operator)
    module = hidden(block.tensor(ordinary(constant, operator=operator)))
    result = oresmith.factor(module, algorithm=algorithm)
    assert result.verify() and result.blocks == (2, 2)
    assert list(result.triangular.field.modulus) == [-constant[0][1], 0, 1]


def test_a_splitting_field_is_built_step_by_step():
    module = hidden(ordinary([[0, 1, 0], [0, 0, 1], [2, 0, 0]]), ordinary(AIRY))
    result = oresmith.factor(module)
    assert result.verify() and result.dimensions == [1, 1, 1, 2]
    assert absolute(result.triangular.field).degree == 6


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_a_partial_system(algorithm):
    bessel = mixed([["k/x", -1], [1, "-(k + 1)/x"]], [[0, 1], [-1, "2*(k + 1)/x"]])
    assert dimensions(hidden(bessel), algorithm=algorithm) == [2]
    assert dimensions(hidden(bessel, bessel), algorithm=algorithm) == [2, 2]
    assert dimensions(hidden(bessel.tensor(bessel)), algorithm=algorithm) == [1, 3]


def test_a_stable_line_that_is_not_decomposable_is_no_factor():
    # The symmetric cube of Airy's equation preserves a symplectic form.
    cube = hidden(ordinary([[0, 3, 0, 0], ["x", 0, 2, 0], [0, "2*x", 0, 1], [0, 0, "3*x", 0]]))
    assert oresmith.hyperexponential_solutions(cube.exterior_power(2)).dimension == 1
    assert dimensions(cube) == dimensions(cube, algorithm="exterior-powers") == [4]
    assert not oresmith.submodules(cube).families


@pytest.mark.parametrize("second", [AIRY, [[1, 1], ["x", 1]]])
def test_the_eigenring_splits_where_exterior_powers_are_too_large(monkeypatch, second):
    monkeypatch.setattr(exterior, "_LARGEST_POWER", 4)
    assert dimensions(hidden(ordinary(AIRY), ordinary(second))) == [2, 2]


def test_a_limit_leaves_the_verdict_open(monkeypatch):
    monkeypatch.setattr(exterior, "_LARGEST_POWER", 4)
    result = oresmith.factor(ore_operator("(D^2 - 4*x)*(D^2 - x)"))
    assert result.irreducible is None and result.data()["irreducible"] is None
    assert "block 1, of size 4" in result.undecided[0] and "dimension 2" in result.undecided[0]
    assert "is irreducible." not in repr(result)
    with pytest.raises(LimitError, match="undecided"):
        oresmith.factor_operator(result.operator)


def test_the_timeout_keeps_the_blocks_found_so_far(monkeypatch):
    def slow(module, *rest):
        if module.dimension == 2:
            raise LimitError("time is up")
        return splitting.proper_submodule(module, *rest)

    monkeypatch.setattr(series, "proper_submodule", slow)
    result = oresmith.factor(ordinary([[1]]).direct_sum(ordinary(AIRY)))
    assert result.verify() and result.irreducible is False
    assert result.undecided == ("whether block 2, of size 2, is irreducible (time is up)",)


@pytest.mark.parametrize(
    ("keys", "text", "orders"),
    [
        ({}, "x*(D^2 - x)*(D - 1/x)*(D^2 + x*D + 3*x + 1/2)", [1, 2, 2]),
        ({}, "D^4 + 1", [1, 1, 1, 1]),
        ({}, "(D^2 - x)^2 - 2", [2, 2]),
        ({}, "x^2*D^2 + x*D + x^2 - 1/4", [1, 1]),
        ({"parameters": ["a"]}, "x^2*D^2 + x*D + x^2 - a^2", [2]),
        ({"parameters": ["a"]}, "(D - x)*(D^2 - a)", [1, 1, 1]),
        ({"operator": "euler"}, "(D^2 - x)*(D^2 + 1)", [1, 1, 2]),
        ({"operator": "shift"}, "(D^2 - x*D - 1)*(D - x)*D^2", [1, 1, 1, 2]),
        ({"operator": "shift"}, "x*D", [1]),
        ({"operator": "difference"}, "(D - x)*(D^2 - 2)*(D + 1)", [1, 1, 1, 1]),
        ({"operator": "q-shift"}, "(D^2 - D - x)*(D - 1 + x)", [1, 2]),
        ({"operator": "q-derivative", "q": "2"}, "(D^2 + 1)*(D - x)", [1, 1, 1]),
        ({"sigma": "3*x + 1", "theta1": "1"}, "(D^2 - x)*(D^2 + 1)", [1, 1, 2]),
        ({"backend": "sympy"}, "(D - x)*(D^2 - 2)", [1, 1, 1]),
    ],
)
def test_operator_factors_multiply_out(keys, text, orders):
    operator = ore_operator(text, ore_ring(**keys))
    factors = oresmith.factor_operator(operator)
    assert sorted(factor.order() for factor in factors) == orders
    embed = absolute(factors[0].ring.field).embed
    assert reduce(mul, factors).coefficients == tuple(map(embed, operator.monic().coefficients))


def test_a_problem_over_a_number_field():
    field = oresmith.factor(ore_operator("D^2 - 2")).triangular.field
    ring = OreRing(field, "x", field.symbol("x"), field.one, field.zero)
    operator = ring.polynomial([-absolute(field).root, field.zero, field.one])
    result, solutions = oresmith.factor(operator), oresmith.hyperexponential_solutions(operator)
    assert result.verify() and reduce(mul, result.operator_factors) == result.operator
    assert result.embed.degree == 2 and result.embed(absolute(field).root) ** 2 == 2
    assert solutions.verify() and solutions.dimension == 2


def test_operators_without_factors():
    assert oresmith.factor_operator(ore_operator("x")) == ()
    with pytest.raises(InputError, match="zero operator"):
        oresmith.factor_operator(ore_operator("0"))
    with pytest.raises(InputError, match="expected an operator"):
        oresmith.factor_operator("D")


def test_a_projective_line_of_submodules():
    module = hidden(ordinary(AIRY), ordinary(AIRY))
    result = oresmith.submodules(module)
    (family,) = result.families
    assert result.verify() and family.dimension == 2
    # The line is a conic in the space of the four stable vectors.
    assert (len(family.vectors), len(family.conditions)) == (3, 1)
    _, point = common_zero(module.field, "x", 3, family.conditions)
    assert dimensions(module.submodule(family.member(*point))) == [2]
    with pytest.raises(DoesNotExistError, match="conditions"):
        family.member(3, 5, 7)


def test_a_trivial_module_has_whole_grassmannians():
    result = oresmith.submodules(hidden(*[ordinary([["x"]])] * 4))
    shapes = [(f.dimension, len(f.vectors), len(f.conditions)) for f in result.families]
    assert result.verify() and shapes == [(1, 4, 0), (2, 6, 1), (3, 4, 0)]


def test_all_submodules_of_a_sum_of_different_simple_modules():
    module = hidden(ordinary(AIRY), ordinary(ROTATION))
    result = oresmith.submodules(module)
    found = sorted((f.dimension, absolute(f.module.field).degree) for f in result.families)
    assert found == [(1, 2), (2, 1), (2, 1), (3, 2)]
    assert all(f.module.submodule(f.member(1)).dimension == f.dimension for f in result.families)
    with pytest.raises(InputError, match="from 1 to 4"):
        oresmith.submodules(module, 5)


@pytest.mark.parametrize(
    ("quadrics", "degree"),
    [
        ([{(0, 0): 1, (1, 1): 1, (2, 2): 1}], 2),
        ([{(0, 0): 1, (1, 1): -2}, {(0, 0): 3, (2, 2): -1}], 4),
        ([{(0, 0): 1, (1, 1): 1, (2, 2): -2}], 2),
        ([{(0, 0): 1, (1, 2): 1}, {(1, 1): 1}, {(2, 2): 1}], None),
    ],
)
def test_common_zeros(quadrics, degree):
    field = ore_ring().field
    forms = [{pair: field.integer(c) for pair, c in q.items()} for q in quadrics]
    zero = common_zero(field, "x", 3, forms)
    assert (zero is None) == (degree is None)
    if zero:
        extension, c = zero
        assert any(c) and extension.degree <= degree
        assert not any(sum(k * c[a] * c[b] for (a, b), k in q.items()) for q in quadrics)
