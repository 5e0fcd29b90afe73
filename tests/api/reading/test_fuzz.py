"""The parsers raise only our own errors, and the quick reader agrees with the tree.

For a long search: FUZZ_EXAMPLES=20000 pytest tests/api/reading/test_fuzz.py
"""

import os
from contextlib import suppress
from unittest.mock import patch

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import oresmith
from oresmith.plugins.discovery import installed
from oresmith.reading.coefficients import CoefficientReader
from oresmith.reading.limits import MemoryCap
from oresmith.reading.quick import QuickReader
from oresmith.reading.syntax import Source
from oresmith.writing.latex import notebook_latex
from tests.api.reading.test_files import FORMATS

COUNT = int(os.environ.get("FUZZ_EXAMPLES", "100"))
fuzz = settings(max_examples=COUNT, deadline=None, database=None, derandomize=COUNT == 100)
pytestmark = pytest.mark.filterwarnings("ignore::oresmith.OresmithWarning")

FIELD = installed().field("flint", ["x", "a"])
PLAIN = [*"xa0123()+-*/^ ", "**", "+ x ", "- 2*a^2", "(x+1)", "+x" * 16]
TOKENS = [*PLAIN, *"yznDI[]{},;:='\"\\\n.#%$!_²⁻é\0", "(*", "*)", "==", "->", "<|", "e5", "y(x)"]
TOKENS += ["diff(", "Derivative[", ".diff(", "Eq(", "sin(", "y(n+1)", "Matrix(", "D^2(", "dy/dx"]


def texts(tokens, most=12):
    return st.lists(st.sampled_from(tokens), max_size=most).map("".join)


expressions = st.recursive(
    st.sampled_from(["x", "a", "y", "z(x)", "y(x+1)", "D", "0", "2", "1.5", "f(x)", "pi"]),
    lambda inner: st.builds(
        str.format,
        st.sampled_from(
            [
                *(
                    "{}+{}",
                    "{}-{}",
                    "{}*{}",
                    "{}/{}",
                    "({})^({})",
                    "({})({})",
                    "{} {}",
                    "-{}",
                    "({})'",
                ),
                *(
                    "diff({},{})",
                    "diff({},x,{})",
                    "D({})",
                    "D^2({})",
                    "[{},{}]",
                    "Eq({},{})",
                    "{}={}",
                ),
                *(
                    "sin({})",
                    "y({})",
                    "({})!",
                    "Subscript[{},{}]",
                    "Rational({},{})",
                    "D[{},{{x,{}}}]",
                ),
            ]
        ),
        inner,
        inner,
    ),
    max_leaves=6,
)


def load(content):
    with patch("oresmith.reading.files._content", return_value=content):
        return oresmith.load("input", **({"variable": "x"} if len(content) % 2 else {}))


@fuzz
@given(texts(PLAIN))
@example("+x" * 16 + "+2*")
def test_the_quick_reader_agrees_with_the_tree(text):
    reader, source = CoefficientReader(FIELD), Source(text, "entry")
    quick = QuickReader(FIELD, reader.values, MemoryCap()).read(text)
    assert quick is None or quick == reader.value(source, reader.tree(source))


@fuzz
@given(texts(TOKENS) | expressions, st.sampled_from(["differential", "shift", "euler"]))
@example("x/diff(x,x,x)", "differential")
@example("x/(x)'", "differential")
def test_any_entry_gives_a_system_that_prints_or_our_error(text, operator):
    declared = {"operator": operator, "parameters": ["a"], "unknowns": ["y", "z"]}
    for keys in (
        {"equations": [text]},
        {"equations": [text], **declared},
        {"matrix": [[text, 1]], **declared},
        {"matrix": [["D", 1]], "rhs": [text], **declared},
    ):
        try:
            system = oresmith.problem(**keys)
        except (oresmith.InputError, oresmith.LimitError):
            continue
        assert "=" in notebook_latex(system)


@fuzz
@given(
    st.sampled_from(list(FORMATS.values())),
    st.integers(0, 200),
    st.integers(0, 9),
    texts(TOKENS, 3),
)
def test_a_damaged_file_gives_a_system_or_our_error(text, start, length, noise):
    with suppress(oresmith.InputError, oresmith.LimitError):
        assert load((text[:start] + noise + text[start + length :]).encode()).unknowns


@fuzz
@given(texts(TOKENS).map(str.encode) | st.binary(max_size=20))
def test_any_file_gives_a_system_or_our_error(content):
    with suppress(oresmith.InputError, oresmith.LimitError):
        assert load(content).unknowns
