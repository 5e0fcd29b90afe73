"""Matrices of Ore polynomials."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Generic

from .errors import InputError
from .fields import E
from .forms import Form, from_operators, operator_on
from .notation import Mathematics
from .polynomial import OrePolynomial
from .ring import OreRing


class OreMatrix(Mathematics, Generic[E]):
    """An immutable matrix of operators. `width` is needed only when there is no row."""

    __slots__ = ("ring", "rows", "width")

    def __init__(
        self, ring: OreRing[E], rows: Iterable[Iterable[OrePolynomial[E]]], width: int | None = None
    ) -> None:
        self.ring = ring
        self.rows = tuple(tuple(row) for row in rows)
        self.width = width if width is not None else len(self.rows[0]) if self.rows else 0
        if any(len(row) != self.width for row in self.rows):
            raise InputError(f"every row of the matrix must have {self.width} entries")

    @staticmethod
    def identity(ring: OreRing[E], size: int) -> OreMatrix[E]:
        """Return the identity matrix."""
        one, zero = ring.one, ring.zero
        return OreMatrix(
            ring, ([one if i == j else zero for j in range(size)] for i in range(size))
        )

    @staticmethod
    def from_forms(
        ring: OreRing[E], forms: Iterable[Form[E]], columns: Sequence[int]
    ) -> OreMatrix[E]:
        """Return the matrix whose rows are the parts of the forms in these columns."""
        zero = ring.zero
        rows = []
        for form in forms:
            present = {j for j, _ in form}
            rows.append([operator_on(ring, form, j) if j in present else zero for j in columns])
        return OreMatrix(ring, rows, len(columns))

    @staticmethod
    def from_texts(
        ring: OreRing[E],
        rows: Iterable[Iterable[Iterable[str]]],
        read: Callable[[str], E],
        width: int,
    ) -> OreMatrix[E]:
        """Undo `texts`. `read` turns a text into a coefficient."""
        entries = ([ring.polynomial(map(read, texts)) for texts in row] for row in rows)
        return OreMatrix(ring, entries, width)

    def forms(self) -> list[Form[E]]:
        """Return the rows as sparse forms."""
        return [from_operators(row) for row in self.rows]

    @property
    def height(self) -> int:
        """The number of rows."""
        return len(self.rows)

    def order(self) -> int:
        """Return the highest order of an entry; -1 for a zero matrix."""
        return max((entry.order() for row in self.rows for entry in row), default=-1)

    def adjoint(self) -> OreMatrix[E]:
        """Return the transpose of the adjoints, so that (M·N)* = N*·M*. This needs σ⁻¹."""
        rows = ([row[j].adjoint() for row in self.rows] for j in range(self.width))
        return OreMatrix(self.ring.adjoint_generator.ring, rows, self.height)

    def converted(self, ring: OreRing[E]) -> OreMatrix[E]:
        """Return the matrix over another ring with the same σ that acts as this one does."""
        return OreMatrix(ring, ([a.converted(ring) for a in row] for row in self.rows), self.width)

    def texts(self) -> list[list[list[str]]]:
        """Return the matrix as it stands in JSON."""
        return [[entry.texts() for entry in row] for row in self.rows]

    def __getitem__(self, place: tuple[int, int]) -> OrePolynomial[E]:
        return self.rows[place[0]][place[1]]

    def __add__(self, other: OreMatrix[E]) -> OreMatrix[E]:
        if (self.height, self.width) != (other.height, other.width):
            raise InputError("matrices of different shapes cannot be added")
        pairs = zip(self.rows, other.rows, strict=True)
        rows = ((a + b for a, b in zip(*pair, strict=True)) for pair in pairs)
        return OreMatrix(self.ring, rows, self.width)

    def __neg__(self) -> OreMatrix[E]:
        return OreMatrix(self.ring, ((-a for a in row) for row in self.rows), self.width)

    def __sub__(self, other: OreMatrix[E]) -> OreMatrix[E]:
        return self + -other

    def __mul__(self, other: OreMatrix[E]) -> OreMatrix[E]:
        if self.width != other.height:
            raise InputError(f"cannot multiply {self.width} columns by {other.height} rows")

        def entry(row: Sequence[OrePolynomial[E]], j: int) -> OrePolynomial[E]:
            products = (a * other[k, j] for k, a in enumerate(row) if a and other[k, j])
            return sum(products, self.ring.zero)

        rows = ([entry(row, j) for j in range(other.width)] for row in self.rows)
        return OreMatrix(self.ring, rows, other.width)

    def __call__(self, vector: Sequence[E]) -> list[E]:
        """Apply the matrix to a column of coefficients."""
        return [
            self.ring.field.sum(a(f) for a, f in zip(row, vector, strict=True)) for row in self.rows
        ]

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, OreMatrix):
            return NotImplemented
        return (self.width, self.rows) == (other.width, other.rows)

    def __hash__(self) -> int:
        return hash(self.rows)

    def __repr__(self) -> str:
        return "[" + ",\n ".join(str(list(row)) for row in self.rows) + "]"
