"""Terms of the sequences that a recurrence system and initial values fix."""

from __future__ import annotations

from collections.abc import Mapping

from ...core.errors import DoesNotExistError, InconsistentError
from ...core.fields import E
from ...core.forms import CONSTANT, Form, Term
from ...core.quotient import Quotient
from ...core.recurrences import LEADING, Elimination
from ...core.standard_form import Equations, recurrence_indices
from ...core.system import System
from ...core.terms import SequenceTerms, value_text
from ..eg.echelon import echelon
from ..eg.strategies import by_kernels
from ..eg.sweep import GREATEST_INDEX, Sweep

_MOST_NAMED = 6


def sequence_terms(
    system: System[E], start: int, count: int, initial: Mapping[Term, E]
) -> SequenceTerms[E]:
    """Return `count` terms of each unknown from the index `start` on.

    After EG-eliminations the leading matrix gives each next term, and at a singular index
    the constraints may. Where a term is left open, later singular indices can still fix it.
    """
    system.require_rational_rhs()
    equations, field, names = Equations.of(system), system.ring.field, system.unknowns
    indices, stop = recurrence_indices(system.ring), start + count
    elimination = by_kernels(Elimination(indices, equations.forms, len(names), LEADING, start))
    if elimination.conditions:
        Quotient(system)  # It raises InconsistentError, and names the equations.
    for term, value in initial.items():
        elimination.constraints.append({term: field.one} | ({CONSTANT: -value} if value else {}))
    sweep = Sweep(elimination, [{CONSTANT: field.one}], start)
    sweep.begin(start)

    def open_terms(last: int) -> list[Term]:
        """Run up to an index, and return the values asked for that are still free."""
        while sweep.solutions and (n := sweep.position) <= last:
            sweep.run(n)
            if not any(CONSTANT in y for y in sweep.solutions):
                break
        if not any(CONSTANT in y for y in sweep.solutions):
            raise InconsistentError(
                "no sequence meets the equations and the initial values: they contradict "
                f"each other by the index {max(start, sweep.position - 1)}"
            )
        sweep.solutions = echelon(field, sweep.solutions, _earliest)
        return [term for y in sweep.solutions[1:] if (term := _pivot(y))[1] < stop]

    free = open_terms(max([stop - 1, *(n for _, n in initial)]))
    if free:
        later = [elimination.extreme(form) or 0 for form in elimination.constraints]
        later += [row.start or 0 for row in elimination.rows.values()]
        later += sweep.singular if len(elimination.rows) == len(names) else []
        free = open_terms(max((n for n in later if n <= stop + GREATEST_INDEX), default=start))
    if free:
        needed = [value_text(indices, names[j], n) for j, n in free[:_MOST_NAMED]]
        more = f" and {len(free) - len(needed)} more" if len(free) > len(needed) else ""
        raise DoesNotExistError(
            f"the terms are not determined: give a value for {', '.join(needed)}{more}"
        )
    y = sweep.solutions[0]
    values = {
        name: tuple(y.get((j, n), field.zero) for n in range(start, stop))
        for j, name in enumerate(names)
    }
    return SequenceTerms(system, start, dict(initial), values)


def _earliest(term: Term) -> tuple[bool, int, int]:
    return term != CONSTANT, term[1], term[0]


def _pivot(form: Form[E]) -> Term:
    return min(form, key=_earliest)
