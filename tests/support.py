"""What the tests of several families share: seeded problems, and running the command."""

import io
import json
from contextlib import redirect_stderr, redirect_stdout
from typing import NamedTuple

from oresmith.commands.main import main

BACKENDS = ["flint", "sympy"]

OPERATORS = {
    "differential": {},
    "euler": {"operator": "euler"},
    "shift": {"operator": "shift"},
    "difference": {"operator": "difference"},
    "q-shift": {"operator": "q-shift"},
    "q-difference": {"operator": "q-difference", "q": "2"},
    "q-derivative": {"operator": "q-derivative", "q": "3/2"},
    "mahler": {"operator": "mahler"},
    "identity": {"operator": "identity"},
    "custom": {"operator": "custom", "sigma": "x/(x + 1)", "delta": "x^2", "theta1": "2"},
}
"""The keys that choose each operator."""

THETA_OF_SQUARE = {
    "differential": "2*x",
    "euler": "2*x^2",
    "shift": "(x + 1)^2",
    "difference": "2*x + 1",
    "q-shift": "q^2*x^2",
    "q-difference": "3*x^2",
    "q-derivative": "5/2*x",
    "mahler": "x^4",
    "identity": "x^2",
    "custom": "2*(x/(x + 1))^2 + x^2*(x/(x + 1) + x)",
}
"""What each of those operators makes of x^2."""


def polynomial(random, degree=1, bound=4, symbols=("x",)):
    """The text of a random polynomial, of this degree in the first symbol and linear in the rest."""
    x, *others = symbols
    terms = [f"{x}^{k}*{factor}" for k in range(degree + 1) for factor in ["1", *others]]
    return " + ".join(f"({random.randint(-bound, bound)})*{term}" for term in terms)


def square(random, size, density=1.0, **shape):
    """A random matrix for the key `system`."""
    return [
        [polynomial(random, **shape) if random.random() < density else "0" for _ in range(size)]
        for _ in range(size)
    ]


class Outcome(NamedTuple):
    code: int
    out: str
    err: str

    def json(self):
        assert self.code == 0, self.err
        return json.loads(self.out)


def command(*words):
    """Run the command in this process."""
    out, err = io.StringIO(), io.StringIO()
    with redirect_stdout(out), redirect_stderr(err):
        try:
            code = main([str(word) for word in words])
        except SystemExit as stop:
            code = stop.code
    return Outcome(code, out.getvalue(), err.getvalue())


def saved(folder, keys, name="problem.json"):
    """Write a problem file and return its path."""
    path = folder / name
    path.write_text(json.dumps(keys), encoding="utf-8")
    return path
