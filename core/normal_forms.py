"""The jobs `popov`, `hermite`, `weak-popov` and `row-reduced`: bases of a matrix's rows."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, ClassVar, Generic, Self

from .descriptions import ring_data
from .fields import E
from .forms import Form, Term
from .jobs import Job
from .leading import is_row_reduced
from .matrix import OreMatrix
from .notation import generator_note
from .results import Lazy, Result, Section
from .row_basis import TermOrder, hermite_order, shifted_order
from .system import System
from .transforms import assembled, carried, is_unimodular_for, row_basis, tracked_rows

Shift = tuple[int, ...]
"""For each column, what is added to its orders when pivots are chosen."""
Weights = tuple[Iterable[Form[E]], Iterable[Form[E]]]
"""The rows of a transformation: those that make the nonzero rows, and a left kernel's basis."""


@dataclass(frozen=True, repr=False, eq=False)
class NormalForm(Result, Generic[E]):
    """transform·matrix = form, where `transform` is unimodular and zero rows come last.

    The transformation is computed on first use. It is printed if `with_transform` is set.
    """

    title: ClassVar[str]
    matrix: OreMatrix[E]
    form: OreMatrix[E]
    shift: Shift
    _transform: Lazy[OreMatrix[E]]
    with_transform: bool = True

    @classmethod
    def from_rows(
        cls,
        matrix: OreMatrix[E],
        rows: Sequence[Form[E]],
        weights: Callable[[], Weights[E]],
        shift: Shift = (),
    ) -> Self:
        """Return the result with these nonzero rows. `weights` is called only if need be."""
        padded = [*rows, *[{}] * (matrix.height - len(rows))]
        form = OreMatrix.from_forms(matrix.ring, padded, range(matrix.width))
        transform = Lazy(lambda: assembled(matrix, *weights()))
        return cls(matrix, form, shift or (0,) * matrix.width, transform)

    @classmethod
    def term_order(cls, shift: Shift) -> TermOrder:
        """Return the order in which a row's pivot is its greatest term."""
        return shifted_order(shift)

    @property
    def transform(self) -> OreMatrix[E]:
        """The unimodular matrix. Its rows from number `rank` on are a basis of the left kernel."""
        return self._transform()

    @property
    def rank(self) -> int:
        """The number of nonzero rows."""
        return sum(map(any, self.form.rows))

    @property
    def pivots(self) -> list[Term]:
        """The column and the order of each nonzero row's pivot."""
        order = self.term_order(self.shift)
        return [max(row, key=order) for row in self.form.forms() if row]

    @abstractmethod
    def has_shape(self) -> bool:
        """Return whether the nonzero rows meet the definition of this form."""

    def verify(self) -> bool:
        """Check the shape, that transform·matrix = form, and that `transform` is unimodular."""
        matrix, form, height = self.matrix, self.form, self.matrix.height
        return (
            (form.height, form.width, len(self.shift)) == (height, matrix.width, matrix.width)
            and all(map(any, form.rows[: self.rank]))
            and self.has_shape()
            and (self.transform.height, self.transform.width) == (height, height)
            and self.transform * matrix == form
            and is_unimodular_for(matrix, self.transform, form, self.term_order(self.shift))
        )

    def data(self) -> dict[str, Any]:
        """Return `form`, `transform` and `rank`, with what is needed to read them."""
        return {
            **ring_data(self.matrix.ring),
            "rank": self.rank,
            **({"shift": list(self.shift)} if any(self.shift) else {}),
            "form": self.form.texts(),
            **({"transform": self.transform.texts()} if self.with_transform else {}),
        }

    @classmethod
    def from_data(
        cls, problem: System[E], data: Mapping[str, Any], read: Callable[[str], E]
    ) -> Self:
        """Undo `data`. A transformation that was left out is found again when it is used."""
        matrix = problem.matrix
        shift = tuple(map(int, data.get("shift", (0,) * matrix.width)))

        def loaded(key: str) -> OreMatrix[E]:
            rows = ([matrix.ring.polynomial(map(read, a)) for a in row] for row in data[key])
            return OreMatrix(matrix.ring, rows)

        form = loaded("form")
        if "transform" not in data:
            found = Lazy(lambda: _transform_to(form, matrix, cls.term_order(shift)))
            return cls(matrix, form, shift, found, with_transform=False)
        transform = loaded("transform")
        return cls(matrix, form, shift, Lazy(lambda: transform))

    def sections(self) -> list[Section]:
        """Return the form and, if it is wanted, the transformation."""
        shifted = f" for the shift {list(self.shift)}" if any(self.shift) else ""
        sections = [Section(f"{self.title}{shifted}, of rank {self.rank}:", _formula(self.form))]
        if self.with_transform:
            prose = "It is this unimodular matrix times the given one:"
            sections.append(Section(prose, _formula(self.transform)))
        return [*sections, Section(generator_note(self.matrix.ring))]

    def _is_echelon(self) -> bool:
        return all(a[0] < b[0] for a, b in pairwise(self.pivots))

    def _is_reduced_echelon(self) -> bool:
        orders, one = dict(self.pivots), self.matrix.ring.field.one
        return self._is_echelon() and all(
            {(j, k): c for (j, k), c in row.items() if j in orders and k >= orders[j]}
            == {pivot: one}
            for row, pivot in zip(self.form.forms(), self.pivots, strict=False)
        )


class RowReducedForm(NormalForm[E]):
    """A basis whose orders are least: the rows of its leading matrix are independent."""

    job, title = "row-reduced", "A row-reduced form"

    def has_shape(self) -> bool:
        return is_row_reduced(self.form, self.shift)


class WeakPopovForm(NormalForm[E]):
    """A basis whose pivots move right from row to row."""

    job, title = "weak-popov", "A weak Popov form"

    def has_shape(self) -> bool:
        return self._is_echelon()


class PopovForm(NormalForm[E]):
    """The weak Popov form whose pivots are monic, and of highest order in their columns."""

    job, title = "popov", "The Popov form"

    def has_shape(self) -> bool:
        return self._is_reduced_echelon()


class HermiteForm(NormalForm[E]):
    """The upper echelon basis whose pivots are monic, and of highest order in their columns."""

    job, title = "hermite", "The Hermite form"

    @classmethod
    def term_order(cls, shift: Shift) -> TermOrder:
        return hermite_order

    def has_shape(self) -> bool:
        return self._is_reduced_echelon()


def _formula(matrix: OreMatrix[E]) -> tuple[str]:
    """Return the matrix with its rows aligned under the indent of a section."""
    return (repr(matrix).replace("\n", "\n  "),)


def _transform_to(form: OreMatrix[E], matrix: OreMatrix[E], order: TermOrder) -> OreMatrix[E]:
    """Return the U with U·matrix = form, if the rows of the form are combinations at all."""
    basis, kernel = row_basis(matrix, tracked_rows(matrix), order)
    rests = (basis.reduce(row) for row in (-form).forms() if row)
    return assembled(matrix, (carried(rest, matrix.width) for rest in rests), kernel)


POPOV: Job[[OreMatrix[Any], Shift], PopovForm[Any]] = Job(PopovForm.job)
WEAK_POPOV: Job[[OreMatrix[Any], Shift], WeakPopovForm[Any]] = Job(WeakPopovForm.job)
HERMITE: Job[[OreMatrix[Any]], HermiteForm[Any]] = Job(HermiteForm.job)
