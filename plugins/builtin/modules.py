"""The built-in algorithms for partial systems and their modules."""

from .. import Registry, hookimpl

_FAMILY = "oresmith.algorithms.modules"


@hookimpl
def oresmith_register(registry: Registry) -> None:
    """Register the family."""
    registry.add_algorithm(
        "dimension",
        "linear-reduction",
        f"{_FAMILY}.linear_reduction:linear_reduction",
        summary="Wu's LinearReduction of first-order systems",
        priority=100,
    )
    registry.add_algorithm(
        "dimension",
        "ore-groebner",
        f"{_FAMILY}.standard_monomials:ore_groebner",
        summary="a Groebner basis without inverse shifts, then LinearReduction",
        priority=80,
    )
    registry.add_algorithm(
        "dimension",
        "laurent-groebner",
        f"{_FAMILY}.standard_monomials:laurent_groebner",
        summary="Wu's Groebner basis over the Laurent-Ore algebra",
        priority=50,
    )
    registry.add_algorithm(
        "partial-solve",
        "lines",
        f"{_FAMILY}.rational:by_lines",
        summary="from the solutions on the lines through one point",
        priority=100,
    )
    registry.add_algorithm(
        "partial-solve",
        "recursion",
        f"{_FAMILY}.rational:by_recursion",
        summary="one operator at a time, over the constants of each",
        priority=50,
    )
    registry.add_algorithm(
        "eigenring",
        "rational-solutions",
        f"{_FAMILY}.splitting:by_rational_solutions",
        summary="the rational solutions of Hom(M, M), and idempotents among them",
        priority=100,
    )
    registry.add_algorithm(
        "equivalence",
        "homomorphisms",
        f"{_FAMILY}.equivalence:by_homomorphisms",
        summary="an invertible rational solution of Hom(M, N)",
        priority=100,
    )
