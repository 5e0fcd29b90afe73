"""The block-triangular structure that permuting equations and unknowns reveals."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Mapping, Sequence

from .fields import E
from .forms import Form


def reachable(graph: Mapping[int, Iterable[int]], start: int) -> set[int]:
    """Return the vertices that can be reached from `start`, with `start` itself."""
    seen, stack = {start}, [start]
    while stack:
        fresh = set(graph[stack.pop()]) - seen
        seen |= fresh
        stack += fresh
    return seen


def components(graph: Mapping[int, Iterable[int]]) -> list[list[int]]:
    """Return the strongly connected components, each after all those that it points to.

    Among the components that may come next, the one with the least vertex is taken, so
    a graph that is already triangular keeps its order.
    """
    reach = {v: frozenset(reachable(graph, v)) for v in graph}
    waiting: dict[frozenset[int], list[int]] = {}
    for v in sorted(graph):
        waiting.setdefault(reach[v], []).append(v)
    done: set[int] = set()
    ordered = []
    while waiting:
        ready = next(key for key, block in waiting.items() if len(key - done) == len(block))
        ordered.append(waiting.pop(ready))
        done |= ready
    return ordered


def dependencies(forms: Sequence[Form[E]], width: int) -> dict[int, set[int]]:
    """Map each unknown to the unknowns of the equation that is matched with it.

    An equation is matched with its unknown of highest order where it can be. An unknown
    that a maximum matching leaves without an equation depends on nothing.
    """
    choices = []
    for form in forms:
        terms = sorted(((k, j) for j, k in form if 0 <= j < width), reverse=True)
        choices.append(list(dict.fromkeys(j for _, j in terms)))
    row_of: dict[int, int] = {}
    for row in range(len(forms)):
        _augment(choices, row_of, row)
    return {j: set(choices[row_of[j]]) if j in row_of else set() for j in range(width)}


def _augment(choices: Sequence[Sequence[int]], row_of: dict[int, int], row: int) -> None:
    """Match one more row along a shortest alternating path, if there is one."""
    came_from: dict[int, tuple[int, int | None]] = {}
    queue: deque[tuple[int, int | None]] = deque([(row, None)])
    while queue:
        step = queue.popleft()
        for j in choices[step[0]]:
            if j in came_from:
                continue
            came_from[j] = step
            if j in row_of:
                queue.append((row_of[j], j))
                continue
            column: int | None = j
            while column is not None:
                row_of[column], column = came_from[column]
            return
