"""Hypergeometric solutions against SymPy's rsolve_hyper, and factoring planted systems.

    python -m benchmarks.factoring [--only hypergeometric|factor]

A recurrence is the least common multiple of 3 to 6 first-order operators. Both solvers are
timed in a fresh process, in CPU seconds, without start-up and reading. A system is block
triangular with dense blocks of degree 1, in a basis that hides it; the whole command is timed.
"""

from __future__ import annotations

import argparse
import json
import time
from collections.abc import Sequence
from functools import reduce
from random import Random
from typing import Any

import oresmith
from benchmarks.harness import Bench, Timing, arguments, python
from oresmith.core import dense

TARGET = 10
SEEDS = range(2)
BLOCKS = [(2, 2), (4,), (2, 3), (5,), (2, 2, 2), (2, 4), (3, 3), (6,)]
OPERATORS: dict[str, dict[str, str]] = {
    "differential": {},
    "shift": {"operator": "shift"},
    "q-shift": {"operator": "q-shift", "q": "2"},
}


def recurrence(order: int, seed: int) -> list[str]:
    """Return the coefficients for terms with ratios z·(a·n + b)·(n + c)^(0 or 1)/(d·n + e)."""
    ring, random = oresmith.ore_ring("shift", variable="n"), Random(seed)

    def linear(slope: int) -> Any:
        return random.randint(1, slope) * ring.x + random.randint(1, 9)

    def ratio() -> Any:
        z = random.choice([-3, -2, -1, 1, 2, 3])
        return z * linear(3) * linear(1) ** random.randint(0, 1) / linear(3)

    factors = (ring.generator - ring.term(ratio()) for _ in range(order))
    return reduce(lambda a, b: a.lclm(b), factors).primitive().texts()


def system(keys: dict[str, str], blocks: Sequence[int]) -> dict[str, Any]:
    """Return a problem with irreducible blocks of these sizes, hidden by a unimodular matrix."""
    random, levels = Random(0), [k for k, size in enumerate(blocks) for _ in range(size)]

    def linear() -> str:
        return f"{random.randint(-9, 9)}*x + {random.randint(1, 9)}"

    def constant() -> str:
        return str(random.randint(-2, 2))

    matrix = [[linear() if j <= i else "0" for j in levels] for i in levels]
    module, span = oresmith.module({**keys, "system": matrix}), range(len(levels))

    def triangular(entry: Any) -> Any:
        texts = ([entry(i - j) if j < i else str(int(i == j)) for j in span] for i in span)
        return dense.from_texts(
            texts, lambda t: oresmith.ore_operator(t, module.rings[0]).coefficient(0)
        )

    lower = triangular(lambda distance: linear() if distance == 1 else constant())
    upper = dense.transposed(triangular(lambda _: constant()))
    hidden = module.gauge(dense.product(module.field, lower, upper))
    return {**keys, "system": dense.texts(module.field, hidden.matrices[0])}


def solve(solver: str, path: str) -> None:
    """Print the CPU seconds of one solver, and how many independent solutions it found."""
    with open(path, encoding="utf-8") as file:
        coefficients = json.load(file)["coefficients"]
    ring = oresmith.ore_ring("shift", variable="n")
    operator = oresmith.ore_operator(coefficients, ring)
    if solver == "oresmith":
        oresmith.hypergeometric_solutions(ring.generator)
        start = time.process_time()
        found = oresmith.hypergeometric_solutions(operator).dimension
    else:
        import sympy

        values = [sympy.expand(oresmith.to_sympy(c)) for c in operator.coefficients]
        (n,) = set().union(*(value.free_symbols for value in values))
        start = time.process_time()
        general = sympy.rsolve_hyper(values, 0, n)
        found = len(general.free_symbols - {n}) if general else 0
    print(time.process_time() - start, found)


def _found(timing: Timing) -> str:
    return timing.run.out.split()[1] if timing.run.status == "ok" else "-"


def _race(bench: Bench, name: str, order: int, seed: int) -> None:
    path = bench.problem({"coefficients": recurrence(order, seed)})
    ours, theirs = (
        bench.time(python("-m", "benchmarks.factoring", "--solve", solver, path), self_timed=True)
        for solver in ("oresmith", "sympy")
    )
    # A run that timed out is credited only with the CPU time that it had, less its start-up.
    stopped = theirs.run.status == "timeout"
    seconds, bound = (theirs.run.cpu - 2, ">") if stopped else (theirs.seconds, "")
    met = seconds >= TARGET * ours.seconds and _found(ours) == str(order)
    print(
        f"{name:28} oresmith {ours!s:>9}, found {_found(ours)} | sympy {bound}{seconds:.3g} s, "
        f"found {_found(theirs)} | ratio {bound}{seconds / ours.seconds:.3g} "
        f"(target {TARGET}: {'met' if met else 'not met'})",
        flush=True,
    )


def main() -> None:
    parser = arguments(__doc__)
    parser.add_argument("--solve", nargs=2, help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.solve:
        solve(*options.solve)
        return
    with Bench(options) as bench:
        for order in range(3, 7):
            for seed in SEEDS:
                if options.only in (name := f"hypergeometric {order}, seed {seed}"):
                    _race(bench, name, order, seed)
        for operator, keys in OPERATORS.items():
            for blocks in BLOCKS:
                if options.only in (name := f"factor {operator} {'+'.join(map(str, blocks))}"):
                    timing = bench.oresmith(["factor", bench.problem(system(keys, blocks))])
                    ok = timing.run.status == "ok"
                    found = json.loads(timing.run.out)["dimensions"] if ok else "-"
                    print(
                        f"{name:28} {timing!s:>9} {timing.run.peak_mb:5.0f} MB, found {found}",
                        flush=True,
                    )


if __name__ == "__main__":
    main()
