"""The job `equivalence`: a gauge transformation between two systems, if there is one."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Generic

from . import dense
from .dense import Matrix
from .errors import UnableError
from .fields import E
from .jobs import Job
from .module import Module
from .partial_notation import algebra_data
from .results import Result, Section


@dataclass(frozen=True, repr=False, eq=False)
class Equivalence(Result, Generic[E]):
    """`second` is `first.gauge(transform)`. If no such matrix exists, it is None and this is false."""

    job = "equivalence"
    first: Module[E]
    second: Module[E]
    transform: Matrix[E] | None

    def __bool__(self) -> bool:
        return self.transform is not None

    def verify(self) -> bool:
        """Check the transformation. Raise UnableError for a denial that the dimensions do not show."""
        T, same_size = self.transform, self.first.dimension == self.second.dimension
        if T is None and same_size:
            raise UnableError("that two systems are not equivalent has no certificate to check")
        return T is None or (
            same_size
            and self.first.maps_to(self.second, T)
            and dense.has_independent_rows(self.first.field, T)
        )

    def data(self) -> dict[str, Any]:
        """Return `equivalent` and `transform`."""
        T = None if self.transform is None else dense.texts(self.first.field, self.transform)
        return {**algebra_data(self.first.algebra), "equivalent": bool(self), "transform": T}

    def sections(self) -> list[Section]:
        """Return the verdict, with the transformation."""
        if self.transform is None:
            return [Section("The systems are not equivalent.")]
        prose = "The systems are equivalent. The first's unknowns are the second's, multiplied by:"
        return [Section(prose, (dense.matrix_text(self.first.field, self.transform),))]


EQUIVALENCE: Job[[Module[Any], Module[Any]], Equivalence[Any]] = Job(Equivalence.job)
