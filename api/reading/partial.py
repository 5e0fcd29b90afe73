"""From the keys of a problem with `operators` to its partial system."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, Generic

from ..core.errors import InputError, LimitError
from ..core.fields import E
from ..core.laurent import LaurentAlgebra, Row
from ..core.laurent_operator import LaurentOperator
from ..core.module import Module
from ..core.partial import PartialSystem
from ..plugins.discovery import installed
from .coefficients import CoefficientReader, integer_value
from .keys import Keys
from .operators import checked_order
from .rings import read_field, read_operator, symbolic_options
from .syntax import Node, Source, mentions

_KEYS = ["description", "operators", "parameters", "characteristic", "systems", "matrix"]
_LETTERS = {
    "differential": "D",
    "euler": "T",
    "shift": "S",
    "difference": "F",
    "q-shift": "Q",
    "q-derivative": "J",
}


def read_partial(values: Mapping[str, Any], backend: str | None = None) -> PartialSystem[Any]:
    """Return the system that the keys of a problem file with `operators` describe."""
    keys = Keys(values)
    for key in ("operator", "variable"):
        if key in keys:
            raise InputError(f"`{key}` does not go with `operators`; give it in each of those")
    for key in ("system", "equations"):
        if key in keys:
            raise InputError(f"`{key}` does not go with `operators`; use `systems` or `matrix`")
    algebra, reader = read_algebra(keys, backend)
    if ("systems" in keys) == ("matrix" in keys):
        raise InputError("a problem with `operators` needs exactly one of systems and matrix")
    system = (_from_systems if "systems" in keys else _from_matrix)(keys, algebra, reader)
    names = tuple(keys.names("unknowns")) or system.unknowns
    if len(names) != len(system.unknowns):
        raise InputError(
            f"unknowns has length {len(names)}, but there are {len(system.unknowns)} columns"
        )
    for name in names:
        if name in reader.values or name in algebra.generators:
            raise InputError(f"{name} cannot be both an unknown and a symbol or a generator")
    return replace(system, unknowns=names)


def read_algebra(
    keys: Keys, backend: str | None
) -> tuple[LaurentAlgebra[Any], CoefficientReader[Any]]:
    """Return the algebra of the key `operators`, and the reader of its coefficients."""
    listed = keys.values["operators"]
    if not isinstance(listed, list | tuple) or not listed:
        raise InputError("operators must be a list of one or more tables")
    entries, variables, generators, shared = [], [], [], []
    parameters = keys.names("parameters")
    for number, given in enumerate(listed, 1):
        try:
            entry, options = _entry(given, keys)
            variables.append(entry.name("variable", ""))
            letter = _LETTERS.get(entry.word("operator", "differential"), "D")
            generators.append(_generator(entry, letter + variables[-1]))
            parameters += [name for name in symbolic_options(entry) if name not in parameters]
        except InputError as error:
            raise InputError(f"operators, entry {number}: {error}") from None
        entries.append(entry)
        shared += options
    keys.allow_only([*_KEYS, "unknowns", "rhs", *dict.fromkeys(shared)])
    symbols = [*dict.fromkeys(variables), *parameters]
    for name in (names := symbols + generators):
        if names.count(name) > 1:
            raise InputError(f"{name} names two things among variables, parameters and generators")
    reader = _Coefficients(read_field(keys, symbols, backend), generators)
    rings, values = [], dict[str, list[Any]]()
    for number, (entry, variable) in enumerate(zip(entries, variables, strict=True), 1):
        own = CoefficientReader(reader.field)
        try:
            rings.append(read_operator(entry, variable, own))
        except InputError as error:
            raise InputError(f"operators, entry {number}: {error}") from None
        for name, value in own.values.items():
            values.setdefault(name, []).append(value)
    # In an entry, q means the operators' q only if they agree on it.
    reader.values |= {name: found[0] for name, found in values.items() if len(set(found)) == 1}
    return LaurentAlgebra(tuple(rings), tuple(generators)), reader


def read_operators(
    texts: Sequence[str], algebra: LaurentAlgebra[Any]
) -> tuple[LaurentOperator[Any], ...]:
    """Return the operators of some texts."""
    reader = LaurentReader(algebra, _Coefficients(algebra.field, list(algebra.generators)))
    return tuple(map(reader.read, Keys({"texts": texts}).column("texts")))


def _entry(given: object, keys: Keys) -> tuple[Keys, list[str]]:
    """Return one operator's keys, with an option such as q taken from the problem if need be."""
    if not isinstance(given, Mapping):
        raise InputError("expected a table with operator, variable and generator")
    own = Keys(given)
    options = list(installed().entry("operator", own.word("operator", "differential")).options)
    own.allow_only(["operator", "variable", "generator", *options])
    if "variable" not in own:
        raise InputError("the key `variable` is missing")
    return Keys({key: keys.values.get(key) for key in options} | own.values), options


def _generator(entry: Keys, default: str) -> str:
    return "D" if entry.word("generator", default) == "D" else entry.name("generator", default)


def _table(keys: Keys, key: str, algebra: LaurentAlgebra[Any]) -> Keys:
    """Return a table by generators, keyed by the places that errors name."""
    table, generators = keys.values.get(key, {}), ", ".join(algebra.generators)
    if not isinstance(table, Mapping):
        raise InputError(f"{key} must be a table whose keys are the generators {generators}")
    for name in table:
        if name not in algebra.generators:
            raise InputError(f"{key}: {name!r} is no generator; there are {generators}")
    return Keys({f"{key}, {name}": value for name, value in table.items()})


def _from_systems(
    keys: Keys, algebra: LaurentAlgebra[E], reader: CoefficientReader[E]
) -> PartialSystem[E]:
    table, sides = _table(keys, "systems", algebra), _table(keys, "rhs", algebra)
    matrices: list[list[list[E]]] = []
    rhs: list[E] = []
    for name, (scale, _) in zip(algebra.generators, algebra.scales, strict=True):
        place = f"systems, {name}"
        if place not in table:
            raise InputError(f"systems has no matrix for {name}")
        rows = table.matrix(place)
        size = len(rows)
        if len(rows[0]) != size:
            raise InputError(f"{place} must be square, not {size} by {len(rows[0])}")
        if matrices and size != (first := len(matrices[0])):
            raise InputError(
                f"systems: the matrices are of unequal size: {algebra.generators[0]} is "
                f"{first} by {first}, but {name} is {size} by {size}"
            )
        matrices.append([[reader.read(source) for source in row] for row in rows])
        rhs += (value / scale for value in _right_sides(sides, f"rhs, {name}", size, reader))
    system = PartialSystem.from_module(Module.from_systems(algebra, matrices))
    return replace(system, rhs=tuple(rhs))


def _from_matrix(
    keys: Keys, algebra: LaurentAlgebra[E], reader: CoefficientReader[E]
) -> PartialSystem[E]:
    entries, operators = keys.matrix("matrix"), LaurentReader(algebra, reader)
    rows: list[Row[E]] = [
        {
            (j, e): c
            for j, entry in enumerate(row)
            for (_, e), c in operators.read(entry).row.items()
        }
        for row in entries
    ]
    names = tuple(f"y{j + 1}" for j in range(len(entries[0])))
    return PartialSystem(algebra, tuple(rows), _right_sides(keys, "rhs", len(rows), reader), names)


def _right_sides(keys: Keys, key: str, count: int, reader: CoefficientReader[E]) -> tuple[E, ...]:
    if key not in keys:
        return (reader.field.zero,) * count
    sources = keys.column(key)
    if len(sources) != count:
        raise InputError(f"{key} has length {len(sources)}, but the matrix has {count} rows")
    return tuple(map(reader.read, sources))


class _Coefficients(CoefficientReader[Any]):
    """A reader that recognises a generator in the wrong place."""

    def __init__(self, field: Any, generators: list[str]) -> None:
        super().__init__(field)
        self._generators = generators

    def objection(self, node: Node) -> str:
        if node.word in self._generators:
            return f"the generator {node.word} belongs only in `matrix`, as a factor"
        if node.word == "D":
            return f"D is no generator here; there are {', '.join(self._generators)}"
        return super().objection(node)


class LaurentReader(Generic[E]):
    """Reads the entries of `matrix`, where a product is the algebra's own."""

    def __init__(self, algebra: LaurentAlgebra[E], coefficients: CoefficientReader[E]) -> None:
        self.algebra, self.coefficients = algebra, coefficients

    def read(self, source: Source) -> LaurentOperator[E]:
        """Return the operator of a whole entry."""
        return self._value(source, self.coefficients.tree(source))

    def _value(self, source: Source, node: Node) -> LaurentOperator[E]:
        algebra = self.algebra
        if node.kind in ("prime", "call", "equation") or not mentions(node, algebra.generators):
            return LaurentOperator.scalar(algebra, self.coefficients.value(source, node))
        match node.kind:
            case "name":
                return LaurentOperator.generator(algebra, node.word)
            case "reciprocal":
                cause = "only a coefficient may be divided by; the inverse of a shift S is S^-1"
                raise source.error(node.start, cause)
            case "power":
                return self._product(source, node, self._factors(source, node))
            case "product":
                return self._product(source, node, [self._value(source, p) for p in node.parts])
        total = sum((self._value(source, p) for p in node.parts), LaurentOperator(algebra, {}))
        return -total if node.kind == "negative" else total

    def _factors(self, source: Source, power: Node) -> list[LaurentOperator[E]]:
        exponent = integer_value(source, power.parts[1])
        if exponent is None:
            raise source.error(power.parts[1].start, "an exponent must be an integer")
        base = self._value(source, power.parts[0])
        checked_order(source, power, max(base.order(), 1) * abs(exponent))
        try:
            return [base.inverse() if exponent < 0 else base] * abs(exponent)
        except InputError as error:
            raise source.error(power.start, str(error)) from None

    def _product(
        self, source: Source, node: Node, factors: list[LaurentOperator[E]]
    ) -> LaurentOperator[E]:
        field = self.algebra.field
        checked_order(source, node, sum(factor.order() for factor in factors))
        result = LaurentOperator.scalar(self.algebra, field.one)
        try:
            for factor in reversed(factors):
                if factor and result:
                    largest = (max(a.row.values(), key=field.size) for a in (factor, result))
                    field.check_product(*((c, 1) for c in largest))
                result = factor * result
        except LimitError as error:
            raise source.error(node.start, str(error), LimitError) from None
        return result
