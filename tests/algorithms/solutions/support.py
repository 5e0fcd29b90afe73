"""Planting solutions, and saving results."""

import json

import oresmith
from oresmith.core.dense import inverse, product, transposed
from oresmith.core.linear import rank
from oresmith.core.solutions import coefficient_forms
from oresmith.reading.coefficients import CoefficientReader
from oresmith.reading.trees import Source
from tests.support import polynomial


def element(system, text):
    return CoefficientReader(system.ring.field).read(Source(text, "a test"))


def reloaded(result, data=None, problem=None):
    """The result after a round trip through JSON."""
    data = data or json.loads(oresmith.render(result, "json"))
    system = problem or result.system
    return type(result).from_data(system, data, lambda text: element(system, text))


def planted(random, keys, denominators, size=3):
    """A first-order system, and one solution of it over each denominator."""
    base = oresmith.problem(**keys, system=[[0] * size] * size)
    ring, field, count = base.ring, base.ring.field, len(denominators)

    def vector(denominator="1"):
        return [element(base, f"({polynomial(random)})/({denominator})") for _ in range(size)]

    while True:
        solutions = [vector(d) for d in denominators]
        others = [[field.integer(int(i == j)) for i in range(size)] for j in range(count, size)]
        if rank(field, [dict(enumerate(v)) for v in solutions + others]) == size:
            break
    images = [list(map(ring.theta, y)) for y in solutions] + [vector() for _ in others]
    matrix = product(field, transposed(images), inverse(field, transposed(solutions + others)))
    return oresmith.problem(**keys, system=[list(map(field.text, r)) for r in matrix]), solutions


def spans(result, vectors):
    """Whether the vectors lie in the span of the result's basis, over the constants."""
    ring = result.system.ring
    forms, _ = coefficient_forms(ring.field, ring.variable, [*result.basis, *vectors])
    return rank(ring.field, forms) == len(result.basis)


def equation(text, operator="differential", **keys):
    """One equation in y."""
    return oresmith.problem(operator=operator, unknowns=["y"], equations=[text], **keys)
