from functools import reduce
from random import Random

import pytest

import oresmith
from oresmith import DeclinedError, ore_operator, ore_ring
from oresmith.core.certificates import certificate_of, joined
from oresmith.core.dense import left_kernel
from oresmith.core.extensions import absolute, adjoin
from oresmith.core.ring import OreRing

SOLVERS = {
    "differential": oresmith.exponential_solutions,
    "shift": oresmith.hypergeometric_solutions,
    "q-shift": oresmith.q_hypergeometric_solutions,
}


def ring_of(name, **keys):
    return ore_ring(name, **({"q": "2"} if name == "q-shift" else {}) | keys)


def certificate(random, ring, constant):
    """A random ∂h/h, with poles of any order. `constant` gives the constants in it."""
    x = ring.x
    if ring.sigma_is_identity:
        poles = (constant() / (x - constant()) ** random.choice([1, 1, 2]) for _ in range(2))
        return sum(poles, constant() * x ** random.randint(0, 1)) / random.choice([1, 2])
    r = constant() * (2 * x + constant()) ** random.randint(-1, 1)
    return (
        r
        * (x**2 + constant()) ** random.choice([0, 0, 1, -1])
        * (x - constant()) ** random.randint(-1, 1)
    )


def annihilator(ring, certificates):
    return reduce(lambda a, b: a.lclm(b), (ring.generator - ring.term(r) for r in certificates))


def solves(operator, term):
    """Divide on the right by the first-order operator of each solution."""
    embed, (ring,) = absolute(term.field).embed, term.line.rings
    lifted = ring.polynomial(map(embed, operator.coefficients))
    rs = (joined(ring, term.certificates["D"], certificate_of(ring, v)) for (v,) in term.vectors)
    return not any(lifted.quo_rem(ring.generator - ring.term(r))[1] for r in rs)


def check(operator, dimension, solver=oresmith.hyperexponential_solutions):
    result = solver(operator)
    assert (result.dimension, result.undecided) == (dimension, ())
    assert result.verify() and all(solves(operator, term) for term in result.terms)
    assert all(term.closed_form() for term in result.terms)
    return result


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("name", SOLVERS)
def test_planted_terms_are_all_found(name, seed):
    random, ring = Random(seed), ring_of(name)

    def constant():
        return ring.field.integer(random.choice([-3, -2, -1, 1, 2, 3, 5]))

    rs = [certificate(random, ring, constant) for _ in range(3)]
    rs.append(joined(ring, rs[0], certificate_of(ring, (ring.x + 7) / (ring.x**2 + 11))))
    operator = annihilator(ring, rs)
    assert len(check(operator, operator.order(), SOLVERS[name]).terms) < 4


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("square", [2, -1])
@pytest.mark.parametrize("name", SOLVERS)
def test_planted_conjugates_are_found(name, square, seed):
    ring = ring_of(name)
    step = adjoin(ring.field, [ring.field.integer(c) for c in (-square, 0, 1)])
    larger = OreRing(
        step.field, "x", *map(step.embed, (ring.sigma_x, ring.delta_x, ring.theta_one))
    )

    def planted(root):
        random = Random(seed)
        return certificate(
            random, larger, lambda: random.choice([-1, 1, 2]) + random.randint(0, 1) * root
        )

    pair = annihilator(larger, [planted(step.root), planted(-step.root)]).monic()
    operator = ring.polynomial(map(step.lowered, pair.coefficients))
    operator = operator.lclm(ring.generator - ring.term(ring.x + 9))
    result = check(operator, operator.order())
    assert max(term.conjugates for term in result.terms) == pair.order()


@pytest.mark.parametrize(
    ("name", "text", "conjugates"),
    [
        ("differential", "D^2 - x", []),
        ("differential", "x*D^2 + D + x", []),
        ("differential", "4*x*D^2 + 2*D - 1", []),
        ("differential", "D^3 - 2", [3]),
        ("differential", "D^4 + 1", [4]),
        ("differential", "(D^2 - 2)*(D^2 - 3)*(D - 1)", [1, 2, 2]),
        ("differential", "(D^2 - x)*(D - x)", [1]),
        ("differential", "(D - x)*(D^2 - x)", []),
        ("differential", "x^2*D^2 + x*D - 2", [2]),
        ("differential", "(x^2 + 1)*D - 1", [1]),
        ("differential", "((x^2 + 1)*D)^2 - 2", [2]),
        ("differential", "4*(x^2 + 1)*D^2 + 4*x*D - 1", [2]),
        ("differential", "(x^3*D)^2 + 1", [2]),
        ("shift", "D^2 - D - 1", [2]),
        ("shift", "D^2 - x*D - 1", []),
        ("shift", "D^2 - x", []),
        ("shift", "D^3 - 2*x*(x + 1)*(x + 2)", [3]),
        ("shift", "D^2 - (2*x + 1)*D + x^2 + 1", [2]),
        ("shift", "(x + 2)^3*D^2 - (2*x + 3)*(17*x^2 + 51*x + 39)*D + (x + 1)^3", []),
        ("shift", "(D - x)*D^2", [1]),
        ("q-shift", "D^2 - 3", [2]),
        ("q-shift", "D^2 - 2", [2]),
        ("q-shift", "D^2 - D - x", []),
        ("q-shift", "D^2 - 2*x^2", [1, 1]),
    ],
)
def test_known_equations(name, text, conjugates):
    result = check(ore_operator(text, ring_of(name)), sum(conjugates))
    assert [term.conjugates for term in result.terms] == conjugates


def conjugate_terms(ring, polynomial, make):
    """The least operator of the term with the certificate make(x, root), for all the roots."""
    step = adjoin(ring.field, [ring.field.one * c for c in polynomial])
    larger = OreRing(
        step.field, "x", *map(step.embed, (ring.sigma_x, ring.delta_x, ring.theta_one))
    )
    r, jets = make(larger.x, step.root), [step.field.one]
    for _ in range(step.degree):
        f = jets[-1]
        jets.append(larger.sigma(f) * r + larger.delta(f))
    (weights,) = left_kernel(ring.field, list(map(step.coordinates, jets)))
    return ring.polynomial(weights)


@pytest.mark.parametrize(
    ("name", "polynomial", "make"),
    [
        ("differential", (-2, 0, 1), lambda x, a: 1 / (2 * (x - a))),
        ("differential", (-2, 0, 0, 1), lambda x, a: 1 / (3 * (x - a))),
        ("differential", (-2, 0, 1), lambda x, a: x / (x**2 - a) / 3),
        ("differential", (1, 0, 1), lambda x, a: a / (x**3 - 2)),
        ("shift", (1, 0, 1), lambda x, a: x**2 + a),
        ("shift", (-2, 0, 0, 1), lambda x, a: (x + a) / (x + a + x**0 / 2)),
        ("q-shift", (-3, 0, 1), lambda x, a: (1 + a * x) / (1 + 3 * a * x)),
    ],
)
def test_conjugates_that_only_finite_places_tell_apart(name, polynomial, make):
    degree = len(polynomial) - 1
    (term,) = check(conjugate_terms(ring_of(name), polynomial, make), degree).terms
    assert term.conjugates == degree


@pytest.mark.parametrize(
    ("keys", "text", "formulas"),
    [
        ({}, "D^2 + 1", {"exp(x*I)", "exp(-x*I)"}),
        ({"parameters": ["a"]}, "D^2 - a", {"exp(x*sqrt(a))", "exp(-x*sqrt(a))"}),
        ({"parameters": ["a"]}, "x^2*D - a*x + 1", {"exp(1/x)*x^a"}),
        ({}, "2*(x - 1)*D - 1", {"sqrt(x - 1)"}),
        ({}, "(x^2 + 1)*D - 1", {"exp(integral(1/(x^2 + 1), x))"}),
        ({}, "D^3", {"x^2", "x", "1"}),
        ({"operator": "shift"}, "(x + 1)*D - 4*x - 2", {"gamma((2*x + 1)/2)*4^x/gamma(x + 1)"}),
        ({"operator": "shift"}, "D - x^2 - 1", {"product(j^2 + 1, j, 0, x - 1)"}),
        ({"operator": "difference"}, "D - 1", {"2^x"}),
        ({"operator": "q-shift"}, "D - 1 + x", {"1/product(1 - q^j*x, j, 0, infinity)"}),
        ({"operator": "q-shift"}, "D^2 - (q + 3)*D + 3*q", {"x", "x^(log(3)/log(q))"}),
        ({"operator": "euler"}, "D^2 - 2", {"x^sqrt(2)", "x^(-sqrt(2))"}),
    ],
)
def test_closed_forms(keys, text, formulas):
    result = oresmith.hyperexponential_solutions(ore_operator(text, ore_ring(**keys)))
    assert result.verify() and {f for term in result.terms for f in term.formulas()} == formulas


def test_a_square_root_of_q():
    check(ore_operator("(D^2 - q)*(D - 1 + x)", "q-shift"), 1)
    check(ore_operator("(D - 1 + x)*(D^2 - q)", "q-shift"), 2)


def test_a_polynomial_part_of_high_degree():
    (term,) = check(ore_operator("D^2 - 2*x*D + 200"), 1).terms
    assert term.closed_form().startswith(f"{2**50}*x^100 - ")
    check(ore_operator("(x*D - x - 150)*(D - 1)", "shift"), 2)


def test_singularities_far_apart_need_no_polynomial():
    (term,) = check(ore_operator("x*D - x - 10^6", "shift"), 1).terms
    assert term.closed_form() == "gamma(x + 1000000)/gamma(x)"


def test_sympy_backend():
    check(ore_operator("(D - x)*(D^2 - D - 1)", ore_ring("shift", backend="sympy")), 2)


@pytest.mark.parametrize(
    ("keys", "reason"),
    [
        ({"characteristic": 5}, "characteristic 0"),
        ({"operator": "q-shift", "q": "-1"}, "root of unity"),
        ({"sigma": "1/(x + 1)", "theta1": "1"}, "no rational fixed point"),
    ],
)
def test_what_is_out_of_reach_is_declined(keys, reason):
    with pytest.raises(DeclinedError, match=reason):
        oresmith.hyperexponential_solutions(ore_operator("D^2 - x", ore_ring(**keys)))


def test_a_scalar_solver_declines_another_kind():
    with pytest.raises(DeclinedError, match="one recurrence"):
        oresmith.hypergeometric_solutions(ore_operator("D - 1"))
