"""Modules with a known structure, hidden by a random change of basis."""

from functools import reduce
from random import Random

import oresmith
from oresmith.core import dense

MIXED = [
    {"operator": "differential", "variable": "x", "generator": "Dx"},
    {"operator": "shift", "variable": "k", "generator": "Sk"},
]


def ordinary(matrix, backend=None, **keys):
    return oresmith.module({"system": matrix, **keys}, backend=backend)


def mixed(Dx, Sk):
    return oresmith.module({"operators": MIXED, "systems": {"Dx": Dx, "Sk": Sk}})


def hidden(*summands, seed=0):
    """The direct sum in a basis that mixes all the unknowns."""
    module, random = reduce(lambda a, b: a.direct_sum(b), summands), Random(seed)
    field, span = module.field, range(module.dimension)
    variables = list(map(field.symbol, module.algebra.variables))

    def entry(i, j):
        if i <= j:
            return field.integer(int(i == j))
        return random.choice(variables) + random.randint(1, 3) if i == j + 1 else field.zero

    lower = [[entry(i, j) for j in span] for i in span]
    upper = [[field.integer(random.choice([1, 2]) * (i <= j)) for j in span] for i in span]
    return module.gauge(dense.product(field, lower, upper))
