"""The built-in algorithms for `popov`, `weak-popov` and `hermite`."""

from .. import Registry, hookimpl

_FAMILY = "oresmith.algorithms.normal_forms"


@hookimpl
def oresmith_register(registry: Registry) -> None:
    """Register the family."""
    add = registry.add_algorithm
    for job, function in [("popov", "popov"), ("weak-popov", "weak_popov")]:
        add(
            job,
            "modular",
            f"{_FAMILY}.modular:{function}",
            summary="the least linearisation, found in one image and solved by more",
            priority=100,
            suits=f"{_FAMILY}.trial:popov_swells",
        )
        add(
            job,
            "mulders-storjohann",
            f"{_FAMILY}.reduction:{function}",
            summary="row operations that cancel one pivot at a time",
            priority=50,
        )
    add(
        "popov",
        "linearisation",
        f"{_FAMILY}.linearisation:popov",
        summary="Khochtali's echelon form of one large matrix; nonsingular matrices",
    )
    add(
        "popov",
        "ffpopov",
        f"{_FAMILY}.ffpopov:popov",
        summary="Khochtali's fraction-free block elimination; nonsingular matrices",
    )
    add(
        "hermite",
        "modular",
        f"{_FAMILY}.modular:hermite",
        summary="a Popov form, converted by one linear system",
        priority=100,
        suits=f"{_FAMILY}.trial:hermite_swells",
    )
    add(
        "hermite",
        "euclidean",
        f"{_FAMILY}.reduction:hermite",
        summary="Euclid's algorithm on the leftmost entries",
        priority=50,
    )
    add(
        "hermite",
        "linearisation",
        f"{_FAMILY}.linearisation:hermite",
        summary="Khochtali's echelon form of one large matrix; nonsingular matrices",
    )
