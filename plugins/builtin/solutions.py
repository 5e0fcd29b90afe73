"""The built-in algorithms for `eg` and for each kind of solution."""

from .. import Registry, hookimpl

_EG = "oresmith.algorithms.eg.eliminations"
_FAMILY = "oresmith.algorithms.solutions"
_DIRECT = {
    "polynomial": ("polynomial:polynomial_solutions", "a degree bound from the trailing matrix"),
    "rational": ("rational:rational_solutions", "a universal denominator, without uncoupling"),
    "series": ("series:power_series", "the induced recurrence, run past its singular indices"),
    "laurent": ("series:laurent_series", "the induced recurrence, run from its least root"),
    "regular": ("regular:regular_solutions", "that recurrence for each class of exponents"),
    "terms": ("terms:sequence_terms", "the leading matrix, with constraints at singular indices"),
}


@hookimpl
def oresmith_register(registry: Registry) -> None:
    """Register the family."""
    add = registry.add_algorithm
    add(
        "eg",
        "kernel",
        f"{_EG}:kernel",
        summary="cancels dependent rows by relations from the linear solver",
        priority=100,
    )
    add("eg", "pairwise", f"{_EG}:pairwise", summary="Abramov's steps, to a trapezoidal matrix")
    for job, (target, summary) in _DIRECT.items():
        add(job, "eg", f"{_FAMILY}.{target}", summary=summary, priority=100)
    for job in ("polynomial", "rational"):
        add(
            job,
            "uncoupling",
            f"{_FAMILY}.by_uncoupling:{job}_solutions",
            summary="uncouples, then solves scalar equations in turn",
            # Only this route takes polynomial solutions for a σ that does not keep polynomials.
            priority=50 if job == "polynomial" else None,
        )
