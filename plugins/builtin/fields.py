"""The built-in backends."""

from .. import Registry, hookimpl


@hookimpl
def oresmith_register(registry: Registry) -> None:
    """Register the backends."""
    registry.add_field(
        "flint",
        "oresmith.domains.flint_field:FlintField",
        summary="Q and F_p with any symbols, on python-flint, with the modular solver",
    )
    registry.add_field(
        "sympy",
        "oresmith.domains.sympy_field:SympyField",
        summary="the same fields on SymPy's polynomials",
    )
    registry.add_field(
        "gaussian",
        "oresmith.domains.algebraic.gaussian:GaussianField",
        summary="the number field Q(I) with any symbols, for problems that hold I",
        compared=False,
    )
