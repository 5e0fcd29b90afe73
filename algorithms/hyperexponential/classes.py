"""Classes of similar solutions: their normal form, and their least field of constants."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import count
from typing import Any, NamedTuple

from ...core import dense
from ...core.certificates import certificate_of, divisor_of, joined, monic
from ...core.constants import canonical_basis
from ...core.dense import Matrix, Rows
from ...core.extensions import Algebraic, Extension, adjoin
from ...core.fields import Field
from ...core.ring import OreRing
from .places import ring_over


class Class(NamedTuple):
    """The solutions h·v, for v in the span of `vectors`, where ∂ᵢh = certificates[i]·h.

    It stands for one conjugate class for each embedding of the extension.
    """

    extension: Extension
    certificates: tuple[Any, ...]
    vectors: Matrix[Any]

    def key(self) -> tuple[Any, ...]:
        """Return what conjugate classes for one operator share, once they are `normalised`."""
        return tuple(self.extension.minimal_polynomial(self.certificates[0]))


def normalised(
    rings: Sequence[OreRing[Any]],
    extension: Extension,
    certificates: Sequence[Any],
    vectors: Rows[Any],
) -> Class:
    """Return a class with coprime polynomial vectors in echelon form. That fixes its certificates."""
    field, width = extension.field, len(vectors[0])
    entries, scale = field.primitive(dense.flattened(vectors))
    rows = dense.reshaped(tuple(entries), width)
    if len(rows) > 1:
        rows = canonical_basis(field, [ring.variable for ring in rings], rows)
    rescaled = (
        joined(ring, r, certificate_of(ring, field.one / scale))
        for ring, r in zip(
            (ring_over(ring, extension) for ring in rings), certificates, strict=True
        )
    )
    return Class(extension, tuple(rescaled), rows)


def descended(found: Class, degree: int, x: str, variables: Sequence[str]) -> Class | None:
    """Return a normalised class for one operator in x over its field of definition, of this degree.

    Return None if that field is algebraic over the other variables, and not just over constants.
    """
    extension, (r,) = found.extension, found.certificates
    ground, field = extension.ground, extension.field
    # A constant of the certificate is a more telling generator than the one that the search used.
    is_named_well = degree <= 2 or isinstance(ground, Algebraic)
    if degree == extension.degree and is_named_well and set(variables) <= set(field.symbols):
        return found
    for theta in _constants_of(field, r, x):
        if len(polynomial := extension.minimal_polynomial(theta)) == degree + 1:
            break
    target, image = _root_in_constants(ground, polynomial, x, variables)
    if image is None:
        return None
    basis = [extension.coordinates(theta**k) for k in range(degree)]
    powers = [image**k for k in range(degree)]

    def convert(f: Any) -> Any:
        (weights,) = dense.coordinates(ground, basis, [extension.coordinates(f)])
        return target.field.dot(zip(map(target.embed, weights), powers, strict=True))

    return Class(target, (convert(r),), dense.entrywise(convert, found.vectors))


def _constants_of(field: Field[Any], r: Any, x: str) -> Iterator[Any]:
    """Yield constants in the field of r's coefficients. All but finitely many generate it."""
    top, bottom = (field.coefficients(part, x) for part in field.split(r))
    values = sorted((c / bottom[-1] for c in top + bottom), key=field.size)
    yield from values
    for k in count(1):
        yield field.dot((field.integer(k**i), c) for i, c in enumerate(values))


def _root_in_constants(
    ground: Field[Any], polynomial: list[Any], x: str, variables: Sequence[str]
) -> tuple[Extension, Any | None]:
    """Return an extension by constants, and a root in it of an irreducible polynomial, or None.

    If there is such a root, its values at a point generate the same extension.
    """
    general = ground.from_coefficients(polynomial, x)
    present = [name for name in variables if name != x and ground.depends_on(general, name)]
    for start in count(1):
        special = general
        with suppress(ZeroDivisionError):
            for k, name in enumerate(present):
                special = ground.substitute(special, name, ground.integer(start ** (k + 1) + k))
            factors = divisor_of(ground, special, x)
            if set(factors.values()) == {1}:
                break
    extension = adjoin(ground, monic(ground, next(iter(factors)), x))
    if not present:
        return extension, extension.root
    for p in divisor_of(extension.field, extension.embed(general), x):
        if len(values := monic(extension.field, p, x)) == 2:
            return extension, -values[0]
    return extension, None
