"""Algebraic constants: adjoining a root of a polynomial to a coefficient field."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, Protocol, runtime_checkable

from .errors import DeclinedError
from .fields import Field
from .linear import first_relation, solved, sparse


@dataclass(frozen=True)
class Extension:
    """The field ground(root), of this degree over the ground field.

    `embed` takes an element of the ground field into `field`. `coordinates` takes an
    element f of `field` to the list c over the ground field with f = Σ c[i]·root^i.
    """

    ground: Field[Any]
    field: Field[Any]
    root: Any
    degree: int
    embed: Callable[[Any], Any]
    coordinates: Callable[[Any], list[Any]]

    def element(self, coordinates: Sequence[Any]) -> Any:
        """Return Σ coordinates[i]·root^i."""
        total = self.field.zero
        for c in reversed(coordinates):
            total = total * self.root + self.embed(c)
        return total

    def then(self, upper: Extension) -> Extension:
        """Return a further extension as one of this ground field.

        Unless one step is trivial, it has no single `root`, and its `coordinates` are those in
        the products of the two bases.
        """
        if upper.degree == 1 or self.degree == 1:
            return self if upper.degree == 1 else upper
        return Extension(
            self.ground,
            upper.field,
            None,
            self.degree * upper.degree,
            lambda f: upper.embed(self.embed(f)),
            lambda f: [c for part in upper.coordinates(f) for c in self.coordinates(part)],
        )

    def lowered(self, f: Any) -> Any | None:
        """Return f as an element of the ground field, or None if it is not one."""
        first, *others = self.coordinates(f)
        return None if any(others) else first

    def minimal_polynomial(self, f: Any) -> list[Any]:
        """Return the monic minimal polynomial of f over the ground field, lowest term first."""
        powers = (sparse([self.coordinates(f**k)])[0] for k in range(self.degree + 1))
        relation = first_relation(self.ground, powers)
        assert relation is not None
        lower, zero = solved(self.ground, relation), self.ground.zero
        return [*(-lower.get(k, zero) for k in range(relation.row)), self.ground.one]


@dataclass(frozen=True)
class Embedding:
    """The map from a field into a larger one. Unlike an `Extension`, it can be pickled.

    `image` is that of the ground field's own algebraic constant, if it has one.
    """

    ground: Field[Any]
    field: Field[Any]
    image: Any = None

    @staticmethod
    def of(extension: Extension) -> Embedding:
        """Return the embedding of an extension."""
        image = extension.embed(absolute(extension.ground).root)
        return Embedding(extension.ground, extension.field, image)

    @property
    def degree(self) -> int:
        """The degree of the larger field over the smaller."""
        return absolute(self.field).degree // absolute(self.ground).degree

    def __call__(self, f: Any) -> Any:
        if self.degree == 1:
            return f
        renamed = replace(absolute(self.field), root=self.image)
        return renamed.element(absolute(self.ground).coordinates(f))


@runtime_checkable
class Adjoining(Protocol):
    """A field to which algebraic constants can be adjoined."""

    def adjoin(self, polynomial: Sequence[Any]) -> Extension:
        """Return the extension by one root of an irreducible polynomial of degree 2 or more.

        The coefficients are given lowest first. A symbol that occurs in them becomes part of
        the constants, so it is not among the `symbols` of the new field.
        """


@runtime_checkable
class Algebraic(Protocol):
    """A field that `Adjoining` made: the plain rational functions, and one algebraic constant."""

    absolute: Extension
    """The field over the plain rational functions. The root prints as `root_name`."""
    root_name: str
    modulus: tuple[Any, ...]
    """The monic minimal polynomial of that root, lowest term first."""


def adjoin(field: Field[Any], polynomial: Sequence[Any]) -> Extension:
    """Return the field with a root of an irreducible polynomial, which may be linear."""
    if len(polynomial) == 2:
        return trivial(field, -polynomial[0] / polynomial[1])
    if not isinstance(field, Adjoining):
        raise DeclinedError("it needs algebraic numbers, which this backend cannot adjoin")
    return field.adjoin(polynomial)


def trivial(field: Field[Any], root: Any = None) -> Extension:
    """Return a field as an extension of itself."""
    return Extension(
        field, field, field.zero if root is None else root, 1, lambda f: f, lambda f: [f]
    )


def absolute(field: Field[Any]) -> Extension:
    """Return any field as an extension of the plain rational functions."""
    return field.absolute if isinstance(field, Algebraic) else trivial(field)
