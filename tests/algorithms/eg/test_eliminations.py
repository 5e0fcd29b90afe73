import json
from random import Random

import pytest

import oresmith
from oresmith.core.forms import CONSTANT
from oresmith.core.linear import rank
from oresmith.core.standard_form import Equations, indices_of
from tests.algorithms.solutions.support import element, reloaded

ALGORITHMS = ["kernel", "pairwise"]
SIDES = ["leading", "trailing"]
EXAMPLE_8 = {"matrix": [["x*D - 1", "-x^3"], ["-2", "x^2*D - x"]]}


def instances(system, forms, constraints, start, reach):
    """The linear equations that meet only indices within the reach."""
    indices, first = indices_of(Equations.of(system).ring), -reach if start is None else start
    found = [indices.instance(form, n) for form in forms for n in range(first, reach + 1)]
    return [f for f in [*found, *constraints] if all(abs(n) <= reach for _, n in f)]


def assert_same_sequences(system, result, start):
    """Near 0, each side's equations follow by linear algebra from the other's further out."""
    old = (system, Equations.of(system).forms, (), start)
    new = (
        result.eliminated,
        (*result.eliminated.forms, *result.conditions),
        result.constraints,
        start,
    )
    field = system.ring.field
    for source, target in [(old, new), (new, old)]:
        known = instances(*source, reach=15)
        assert rank(field, known + instances(*target, reach=7)) == rank(field, known)


def random_recurrences(random, operator, height):
    def coefficient():
        root = random.randint(-2, 3)
        factor = f"(x - ({root}))" if operator == "shift" else f"(x - 2^({root}))"
        return random.choice(["0", "0", "1", "-2", factor, f"-{factor}"])

    def entry():
        return " + ".join(f"{coefficient()}*D^{k}" for k in range(random.randint(1, 3)))

    keys = {"operator": operator} | ({} if operator == "shift" else {"q": "2"})
    rhs = [random.choice(["0", "0", "x", "g(x)"]) if height == 2 else "0" for _ in range(height)]
    return oresmith.problem(**keys, matrix=[[entry(), entry()] for _ in range(height)], rhs=rhs)


@pytest.mark.parametrize("seed", range(24))
def test_the_sequences_stay_the_same(seed):
    random = Random(seed)
    system = random_recurrences(
        random, ["shift", "shift", "q-shift"][seed % 3], 2 + (seed % 4 == 0)
    )
    side, algorithm, start = (
        random.choice(SIDES),
        random.choice(ALGORITHMS),
        random.choice([None, 0]),
    )
    try:
        result = oresmith.eg(system, side, start=start, algorithm=algorithm)
    except oresmith.InconsistentError:
        known = instances(system, Equations.of(system).forms, (), start, 15)
        field = system.ring.field
        assert rank(field, [*known, {CONSTANT: field.one}]) == rank(field, known)
        return
    assert_same_sequences(system, result, start)
    assert result.verify()
    assert reloaded(result).verify()
    orders = [k for form in result.eliminated.forms for j, k in form if 0 <= j < 2]
    assert result.shift == (max if side == "leading" else min)(orders, default=0)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_example_4_is_over_determined(algorithm):
    problem = {"operator": "shift", "matrix": [["D + 1"], ["D + 2"]]}
    result = oresmith.eg(problem, "trailing", algorithm=algorithm)
    assert result.data()["matrix"] == [[["1"]]]
    assert "1 equation depends on the others" in str(result)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_example_5_is_dependent(algorithm):
    matrix = [["x*(x+1)*D + 1", "1"], ["x*(x+1)*D", "-x - 1"], ["D", "(x+3)*D"]]
    system = oresmith.problem(operator="shift", matrix=matrix, rhs=["0", "f(x)", "g(x)"])
    result = oresmith.eg(system, algorithm=algorithm)
    assert result.rank == 2 and len(result.conditions) == 1
    assert_same_sequences(system, result, None)


def test_the_constraint_of_example_6():
    trailing = oresmith.eg(EXAMPLE_8, "trailing")
    (constraint,) = trailing.constraints
    assert constraint[0, 4] == -3 * constraint[1, 1] and len(constraint) == 2


def test_the_indicial_polynomials_of_examples_8_and_9():
    result = oresmith.eg(EXAMPLE_8)
    assert result.indicial == element(result.system, "x*(x - 1)")
    matrix = [
        ["q*x*D^3 - 1", 1, 0, 0],
        [0, "q*x^2*D^3 - 1", 1, 0],
        [0, 0, "q*x^3*D^3 - 1", 1],
        ["D^3", 0, 0, -1],
    ]
    result = oresmith.eg({"operator": "q-shift", "matrix": matrix}, induced=True)
    assert result.indicial == element(result.system, "x^3 - 1")
    assert reloaded(result).verify()


def test_the_binomial_basis_of_example_7():
    """The paper's difference system induces (n + 1)·E − 1 on the diagonal, up to a shift."""
    diagonal = "(x + 2)*D^2 - (2*x + 4)*D + x + 1"
    problem = {"operator": "shift", "matrix": [[diagonal, "-D"], ["-D", diagonal]]}
    result = oresmith.eg(problem, "trailing", induced=True)
    assert result.verify()
    plain = oresmith.eg({"operator": "shift", "matrix": [["D - 1"]]}, induced=True)
    assert (plain.data()["induced"]["matrix"], plain.data()["start"]) == ([[["0", "1"]]], 0)
    assert plain.data()["indicial"] == "x"
    times_x = oresmith.eg({"operator": "shift", "matrix": [["x"]], "rhs": ["x^2"]}, induced=True)
    induced = times_x.data()["induced"]
    assert induced["matrix"] == [[["x + 1", "x + 1"]]] and times_x.data()["start"] == -1
    assert induced["values"] == {"b1": [[1, "1"], [2, "2"]]}


@pytest.mark.parametrize("side", SIDES)
def test_shifted_unknowns_need_no_step(side):
    result = oresmith.eg(EXAMPLE_8, side, shift_unknowns=True)
    assert not result.steps and any(result.data()["unknown_shifts"])
    assert reloaded(result).verify()


def test_a_common_factor_stays_where_it_vanishes():
    result = oresmith.eg({"operator": "shift", "matrix": [["(x - 3)^2*(2*x + 1)*(D - 1)"]]})
    assert result.data()["matrix"] == [[["-x + 3", "x - 3"]]]


def test_a_lost_constraint_fails_verification():
    result = oresmith.eg(EXAMPLE_8, "trailing")
    data = json.loads(oresmith.render(result, "json")) | {"constraints": []}
    assert not reloaded(result, data).verify()


def test_contradictory_right_sides():
    with pytest.raises(oresmith.InconsistentError):
        oresmith.eg({"operator": "shift", "matrix": [["D - 1"], ["D - 1"]], "rhs": [1, "x"]})
