"""LaTeX, Mathematica, Maple and JSON, and writing a file whole or not at all."""

import json
import re

import pytest
import sympy
from sympy.parsing.mathematica import parse_mathematica

import oresmith
from oresmith.core.results import Result, Section
from oresmith.writing.files import write_whole
from tests.support import command, saved


class Formulas(Result):
    job = "formulas for a test"

    def __init__(self, *formulas, prose=""):
        object.__setattr__(self, "section", Section(prose, formulas))

    def verify(self):
        return True

    def data(self):
        return {"formulas": list(self.section.formulas)}

    def sections(self):
        return [self.section]


def body(result, format):
    return re.search(r"(?s)part1 :?= .\s*(.*?).;\n", oresmith.render(result, format))[1]


@pytest.mark.parametrize(
    ("formula", "latex", "mathematica", "maple"),
    [
        (
            "y''(x) = -(x + 1)/x*y(x)",
            r"y''(x) = -\frac{x + 1}{x}\,y(x)",
            "y''[x] == -(x + 1)/x*y[x]",
            "diff(y(x), x$2) = -(x + 1)/x*y(x)",
        ),
        ("diff(y1(x), x, 5)", "y_{1}^{(5)}(x)", "Derivative[5][y1][x]", "diff(y1(x), x$5)"),
        ("f'(1)", "f'(1)", "f'[1]", "D(f)(1)"),
        (
            "diff(u(x, k + 1), x)",
            r"\frac{d}{d x} u(x, k + 1)",
            "D[u[x, k + 1], {x, 1}]",
            "diff(u(x, k + 1), x)",
        ),
        ("(-1)^n*x^-2", r"(-1)^{n}\,x^{-2}", "(-1)^n*x^(-2)", "(-1)^n*x^(-2)"),
        ("a - (b - c)", "a - (b - c)", "a - (b - c)", "a - (b - c)"),
        (
            "gamma(x)*asin(pi*I)",
            r"\Gamma(x)\,\operatorname{asin}(\pi\,\mathrm{i})",
            "Gamma[x]*ArcSin[Pi*I]",
            "GAMMA(x)*arcsin(Pi*I)",
        ),
        (
            "[[1, γ], [0, 2]]",
            r"\begin{pmatrix} 1 & \gamma \\ 0 & 2 \end{pmatrix}",
            r"{{1, \[Gamma]}, {0, 2}}",
            "Matrix([[1, vargamma], [0, 2]])",
        ),
        (
            "product(j, j, 1, infinity)",
            r"(\prod_{j=1}^{\infty} j)",
            "Product[j, {j, 1, Infinity}]",
            "product(j, j = 1 .. infinity)",
        ),
        ("integral(x, x)", r"\int x\,d x", "Integrate[x, x]", "int(x, x)"),
    ],
)
def test_formulas(formula, latex, mathematica, maple):
    result = Formulas(formula)
    assert (
        oresmith.render(result, "latex").replace(r"\left", "").replace(r"\right", "")
        == f"\\[ {latex} \\]\n"
    )
    assert body(result, "mathematica") == mathematica
    assert body(result, "maple") == maple


def test_sympys_parser_of_mathematica_reads_the_same_recurrence():
    keys = {"operator": "shift", "parameters": "a", "rhs": ["1/(x - 2)", "-a"]}
    result = oresmith.scalar({"system": [["-x/3", "1/(a - x)^2"], ["a", "-1"]], **keys})
    theirs, ours = parse_mathematica(body(result, "mathematica")), result.to_sympy()
    assert sympy.cancel(theirs.lhs - theirs.rhs - ours.lhs + ours.rhs) == 0


@pytest.mark.parametrize("format", ["mathematica", "maple"])
def test_reserved_names_are_renamed_and_stay_distinct(format):
    names = ["I", "N", "varN", "a_1", "a1", "gamma", "γ", "Gamma", "end", "_", "part1", "Dop", "é"]
    system = oresmith.problem(system=[["+".join(names)]], parameters=names)
    text = oresmith.render(oresmith.scalar(system), format)
    terms = re.search(r"- \((.*?)\)\*", text)[1].split(" + ")
    reserved = {"mathematica": {"I", "N", "Gamma", "a_1"}, "maple": {"I", "gamma", "end", "_"}}
    assert len(set(terms)) == len(names)
    assert not set(terms) & {*reserved[format], "part1", "Dop"}
    assert "varI stands for I." in text
    assert text.isascii()


def test_latex_keeps_names_apart_and_prose_inert():
    result = Formulas("eps + epsilon + a_b_c + y1 + y_1", prose=r"50% of y_1 \input{x} *) Run[]")
    assert oresmith.render(result, "latex") == (
        r"50$\%$ of y$\_$1 $\backslash$input$\{$x$\}$ *) Run[]"
        "\n"
        r"\[ \epsilon + \mathit{epsilon} + \mathit{a\_b\_c} + y_{1} + \mathit{y\_1} \]"
        "\n"
    )
    assert oresmith.render(result, "mathematica").split("\n")[-4].endswith("* ) Run[] *)")


def test_the_generator_is_defined_where_it_is_applied():
    result = oresmith.scalar({"operator": "euler", "matrix": [["D^2 - x"]], "unknowns": ["f"]})
    assert "Dop[ff_] := x*D[ff, x];" in oresmith.render(result, "mathematica")
    assert body(result, "maple") == "(Dop@@2)(f(x)) - x*f(x) = 0"


def test_jupyter():
    result = oresmith.scalar({"system": [[0, 1], ["x", 0]]})
    assert result._repr_latex_() == r"$\displaystyle y_{1}''(x) - x\,y_{1}(x) = 0$"
    assert result.operator._repr_latex_() == r"$\displaystyle D^{2} - x$"
    assert r"\begin{pmatrix} D & -1 \\ -x & D \end{pmatrix}" in result.system.matrix._repr_latex_()
    assert r"\text{Uncoupled" in oresmith.uncouple(result.system)._repr_latex_()
    assert Formulas("x + " * 9999 + "1")._repr_latex_() is None


def test_json_of_long_texts():
    texts = ["1" * 2000, "γ" * 2000, '"\\\n' * 700, "x"]
    assert json.loads(oresmith.render(Formulas(*texts), "json"))["formulas"] == texts


def test_a_failure_leaves_the_old_file(tmp_path):
    target = tmp_path / "answer.txt"
    target.write_text("old")
    path = saved(tmp_path, {"matrix": [["0"]], "rhs": ["1"]})
    assert command("scalar", path, "-o", target).code == 3

    def pieces():
        yield "half"
        raise OSError(28, "No space left on device")

    with pytest.raises(oresmith.InputError, match="No space left"):
        write_whole(str(target), pieces())
    assert target.read_text() == "old"
    assert sorted(p.name for p in tmp_path.iterdir()) == ["answer.txt", "problem.json"]


def test_the_answer_never_replaces_the_problem(tmp_path):
    path = saved(tmp_path, {"system": [["x"]]})
    assert "the problem's own file" in command("scalar", path, "-o", path).err
    assert json.loads(path.read_text()) == {"system": [["x"]]}
