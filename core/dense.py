"""Dense matrices over a coefficient field, as tuples of rows."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import reduce

from .control import tick
from .errors import DoesNotExistError
from .fields import E, Field
from .linear import Method, rank, relations, solved, sparse

Vector = tuple[E, ...]
Matrix = tuple[tuple[E, ...], ...]
Rows = Sequence[Sequence[E]]
"""What is accepted for a matrix."""

_LEAST_SIZE_TO_CLEAR = 8


def identity(field: Field[E], size: int) -> Matrix[E]:
    """Return the identity matrix."""
    span = range(size)
    return tuple(tuple(field.one if i == j else field.zero for j in span) for i in span)


def transposed(a: Rows[E]) -> Matrix[E]:
    """Return the transpose."""
    return tuple(zip(*a, strict=True))


def entrywise(function: Callable[..., E], *matrices: Rows[E]) -> Matrix[E]:
    """Apply a function to the corresponding entries of matrices of one shape."""
    return tuple(tuple(map(function, *rows)) for rows in zip(*matrices, strict=True))


def product(field: Field[E], a: Rows[E], b: Rows[E]) -> Matrix[E]:
    """Return a·b."""
    columns, rows = transposed(b), []
    if min(len(a), len(b), len(columns)) >= _LEAST_SIZE_TO_CLEAR:
        return _cleared_product(field, a, columns)
    for row in sparse(a):
        tick()
        pairs = (((c, column[k]) for k, c in row.items() if column[k]) for column in columns)
        rows.append(tuple(map(field.dot, pairs)))
    return tuple(rows)


def _cleared_product(field: Field[E], rows: Rows[E], columns: Rows[E]) -> Matrix[E]:
    """Multiply polynomials only, and divide each sum once."""
    right, result = list(map(field.over_common_denominator, columns)), []
    for row, d in map(field.over_common_denominator, rows):
        tick()
        [terms] = sparse([row])
        sums = ((field.dot((c, top[k]) for k, c in terms.items()), e) for top, e in right)
        result.append(tuple(s / (d * e) if s else s for s, e in sums))
    return tuple(result)


def combined(field: Field[E], weights: Sequence[E], matrices: Sequence[Rows[E]]) -> Matrix[E]:
    """Return Σ weights[i]·matrices[i], for at least one matrix."""
    return entrywise(lambda *entries: field.dot(zip(weights, entries, strict=True)), *matrices)


def kronecker(a: Rows[E], b: Rows[E]) -> Matrix[E]:
    """Return a ⊗ b."""
    return tuple(tuple(x * y for x in left for y in right) for left in a for right in b)


def flattened(a: Rows[E]) -> Vector[E]:
    """Return the entries, row by row."""
    return tuple(c for row in a for c in row)


def reshaped(entries: Vector[E], width: int) -> Matrix[E]:
    """Undo `flattened`."""
    return tuple(entries[start : start + width] for start in range(0, len(entries), width))


def denominator(field: Field[E], a: Rows[E]) -> E:
    """Return the least common denominator of the entries."""
    return reduce(field.lcm, dict.fromkeys(field.split(c)[1] for c in flattened(a)), field.one)


def trace_of_product(field: Field[E], a: Rows[E], b: Rows[E]) -> E:
    """Return tr(a·b)."""
    return field.dot(zip(flattened(a), flattened(transposed(b)), strict=True))


def has_independent_rows(field: Field[E], a: Rows[E]) -> bool:
    """Return whether the rank is the number of rows."""
    return rank(field, sparse(a)) == len(a)


def left_kernel(field: Field[E], a: Rows[E]) -> Matrix[E]:
    """Return a basis of the rows v with v·a = 0. Each holds coprime polynomials."""
    if has_independent_rows(field, a):
        return ()
    return tuple(
        tuple(relation.coefficients.get(i, field.zero) for i in range(len(a)))
        for relation in relations(field, sparse(a))
    )


def independent(field: Field[E], a: Rows[E]) -> list[int]:
    """Return the numbers of the rows that do not depend on those before them."""
    dependent = {relation.row for relation in relations(field, sparse(a))}
    return [i for i in range(len(a)) if i not in dependent]


def echelon(field: Field[E], a: Rows[E]) -> tuple[Matrix[E], list[int]]:
    """Return the nonzero rows of the reduced row echelon form, and their pivot columns."""
    columns = sparse(transposed(a))
    expressed = {r.row: solved(field, r) for r in relations(field, columns)}
    pivots = [j for j in range(len(columns)) if j not in expressed]
    weights = [expressed.get(j, {j: field.one}) for j in range(len(columns))]
    return tuple(tuple(w.get(p, field.zero) for w in weights) for p in pivots), pivots


def coordinates(
    field: Field[E], basis: Rows[E], rows: Rows[E], method: Method = "auto"
) -> Matrix[E]:
    """Return the X with X·basis = rows.

    Raises DoesNotExistError if the basis is dependent, or a row lies outside its span.
    """
    size, found = len(basis), relations(field, sparse([*basis, *rows]), method)
    if found and found[0].row < size:
        raise DoesNotExistError("the rows of the matrix are linearly dependent")
    if len(found) < len(rows):
        raise DoesNotExistError("a row lies outside the span of the others")
    weights = (solved(field, relation) for relation in found)
    return tuple(tuple(w.get(i, field.zero) for i in range(size)) for w in weights)


def inverse(field: Field[E], a: Rows[E]) -> Matrix[E]:
    """Return the inverse. Raise DoesNotExistError for a singular matrix."""
    return coordinates(field, a, identity(field, len(a)))


def wedge(field: Field[E], rows: Iterable[Sequence[E]]) -> dict[tuple[int, ...], E]:
    """Return the nonzero maximal minors of the rows, by their ascending columns."""
    minors: dict[tuple[int, ...], E] = {(): field.one}
    for row in sparse(rows):
        tick()
        products: dict[tuple[int, ...], list[tuple[E, E]]] = {}
        for columns, minor in minors.items():
            for j in row.keys() - set(columns):
                factor = -row[j] if sum(k > j for k in columns) % 2 else row[j]
                products.setdefault(tuple(sorted((*columns, j))), []).append((minor, factor))
        minors = {key: c for key, pairs in products.items() if (c := field.dot(pairs))}
    return minors


def texts(field: Field[E], a: Rows[E]) -> list[list[str]]:
    """Return the matrix as it stands in JSON."""
    return [list(map(field.text, row)) for row in a]


def from_texts(rows: Iterable[Iterable[str]], read: Callable[[str], E]) -> Matrix[E]:
    """Undo `texts`."""
    return tuple(tuple(map(read, row)) for row in rows)


def vector_text(field: Field[E], vector: Iterable[E]) -> str:
    """Return a vector for a person to read."""
    return f"[{', '.join(map(field.pretty, vector))}]"


def matrix_text(field: Field[E], a: Rows[E]) -> str:
    """Return a matrix for a person to read."""
    return f"[{', '.join(vector_text(field, row) for row in a)}]"
