"""Seeded partial systems whose structure is known: direct sums, hidden by a gauge transformation."""

from functools import reduce
from itertools import cycle, islice

from oresmith.core import dense
from oresmith.reading.partial import read_partial

MIXED = [
    {"operator": "differential", "variable": "x", "generator": "Dx"},
    {"operator": "shift", "variable": "k", "generator": "Sk"},
]

SUMMANDS = {
    "one": ([[0]], [[1]]),
    "power": ([["k/x"]], [["x"]]),
    "exponential": ([[1]], [[2]]),
    "factorial": ([[0]], [["k + 1"]]),
    "bessel": ([["k/x", -1], [1, "-(k + 1)/x"]], [[0, 1], [-1, "2*(k + 1)/x"]]),
    "hermite": ([["2*x", -1], ["2*(k + 1)", 0]], [[0, 1], ["-2*(k + 1)", "2*x"]]),
    "logarithm": ([[0, "1/x"], [0, 0]], [[1, 0], [0, 1]]),
    "conjugates": ([[0, 2], [1, 0]], [[1, 0], [0, 1]]),
}
"""The matrices of Dx and Sk. Only "one" and "logarithm" have a rational solution, one each."""


def direct_sum(names, backend=None):
    """Return the direct sum of some SUMMANDS."""
    problems = (
        {"operators": MIXED, "systems": dict(zip(["Dx", "Sk"], SUMMANDS[name], strict=True))}
        for name in names
    )
    parts = (read_partial(keys, backend).first_order for keys in problems)
    return reduce(lambda total, part: total.direct_sum(part), parts)


def names_of_size(size):
    """Return summands whose sizes add up to a multiple of 4. Each 4 has one rational solution."""
    groups = [["one", "power", "bessel"], ["one", "exponential", "hermite"]]
    return [name for group in islice(cycle(groups), size // 4) for name in group]


def gauge_matrix(random, module, unimodular=False):
    """Return a dense matrix with entries linear in the variables, or a product L·U of such.

    The first brings apparent singularities, along a curve whose degree is the size. The
    triangular factors of the second have ones on their diagonals, and constants in L.
    """
    field, span = module.field, range(module.dimension)
    terms = [field.one, *map(field.symbol, module.algebra.variables)]

    def entry(count):
        return field.dot((field.integer(random.randint(-2, 2)), term) for term in terms[:count])

    if unimodular:
        L, U = (
            [[entry(count) if j < i else field.integer(int(i == j)) for j in span] for i in span]
            for count in (1, len(terms))
        )
        return dense.product(field, L, dense.transposed(U))
    while True:
        T = [[entry(len(terms)) for _ in span] for _ in span]
        if dense.has_independent_rows(field, T):
            return T


def hidden(random, module, unimodular=False):
    """Return the system of T·y, for a random T."""
    return module.submodule(gauge_matrix(random, module, unimodular))


def problem_keys(module, operators=MIXED):
    """Return a module as the keys of a problem file."""
    return {"operators": operators, "systems": module.texts()}
