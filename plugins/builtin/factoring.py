"""The number-field backend, and the algorithms for hyperexponential solutions and factoring."""

from .. import Registry, hookimpl

_SOLVERS = "oresmith.algorithms.hyperexponential.solvers"
_FACTORING = "oresmith.algorithms.factoring"


@hookimpl
def oresmith_register(registry: Registry) -> None:
    """Register the family."""
    for name, priority, summary in [
        ("exponential", 100, "one differential equation, by its generalised exponents"),
        ("hypergeometric", 100, "one recurrence, by local types and valuation growth"),
        ("q-hypergeometric", 100, "one q-difference equation, likewise"),
        ("recursive", 50, "any system, one operator at a time"),
    ]:
        run = f"{_SOLVERS}:{name.replace('-', '_')}"
        registry.add_algorithm("hyperexponential", name, run, summary=summary, priority=priority)
    registry.add_algorithm(
        "factor",
        "cheap-first",
        f"{_FACTORING}.series:cheap_first",
        summary="block structure, rational solutions and the eigenring, then exterior powers",
        priority=100,
    )
    registry.add_algorithm(
        "factor",
        "exterior-powers",
        f"{_FACTORING}.series:exterior_only",
        summary="Wu's FactorModule, with no shortcut",
    )
    registry.add_algorithm(
        "submodules",
        "exterior-powers",
        f"{_FACTORING}.exterior:exterior_powers",
        summary="decomposable lines in exterior powers",
        priority=100,
    )
