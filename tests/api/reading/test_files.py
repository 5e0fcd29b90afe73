"""Every format, saved in every way, gives one system; and what is inferred from it."""

import codecs
import io
import json

import pytest

import oresmith
from oresmith.reading.files import read_text
from tests.support import command

MATRIX = [["eps/x", "1/2"], ["-1/x^2", "1000000*x"]]
EXPECTED = oresmith.problem(system=MATRIX, parameters=["eps"])
FORMATS = {
    "json": json.dumps({"parameters": ["eps"], "system": MATRIX}, indent=1),
    "json, typed": '// é\n{"Parameters": "eps", /* A */\n"SYSTEM": [["eps/x", 0.5],\n'
    '["-1/x^2", "1e6*x"],], "Operator": "Differential", "characteristic": 0.0}',
    "json, bare": json.dumps(MATRIX),
    "toml": f'# é\nParameters = ["eps"]\nsystem = {json.dumps(MATRIX)}\n',
    "mathematica": "{{eps/x,1/2},{-1/x^2,1000000*x}}",
    "mathematica, wrapped": '(* ::Package:: (* é *) *)\nPrint["{dJ/dx=M.J} \\\n(*"]\n'
    "m = {{eps x^(-1), 0.5`20}, {-1/\n  x^2, 100\\\n0000 x}};\n",
    "mathematica, one a variable": "aFull = {{{eps/x,1/2},{-1/x^2,1*^6x}}}",
    "association": "<|y -> {{y, 0}, {0, 0}},\n x -> {{eps/x,1/2},{-1/x^2,10^6 (x)}}|>",
    "mtx": "%%MatrixMarket matrix array Fuchsia[symbolic] general\n2 2\n% #1 é\neps/x\n-x^-2\n\n"
    "% #2\n1/2\n1000000*x\n",
    "mtx, coordinate": "%%matrixmarket matrix coordinate Maple[symbolic] general\n2 2 4\n"
    "2 1 -1/x^2\n1 2 1/2\n1 1 eps/x\n2 2 1000000*x\n",
    "maple": "with(LinearAlgebra):\nA := Matrix([[eps/x, 1/2], # é\n [-1/x^2, 1000000*x]]);",
    "maple, saved": "A := Matrix(2,2,{(1, 1) = eps/x, (2, 1) = -1/x^2, (1, 2) = 1/2,\n"
    "(2, 2) = 1000000*x},datatype = anything,storage = rectangular,order = Fortran_order,shape = []);",
    "sympy matrix": "Matrix(2, 2, [eps/x, Rational(1, 2), -1/x**2, 1000000*x])",
    "lines": "# é\ny1' = eps/x*y1\n  + 0.5 y2\n\ny2' = -y1/x² +\n 1000000x y2  # second\n",
    "numbered": "1. y1' = eps*y1/x + y2/2  % first\n2. y2' ＝ -y1/x^2 + 10^6 x y2 // second",
    "numbered at the end": "y1' = eps*y1/x + y2/2  (1)\ny2' = -y1/x^2 + 10^6 y2 x  (2)",
    "call": "DSolve[{y1'[x] == eps y1[x]/x + y2[x]/2, y2'[x] == -y1[x]/x^2 + 10^6 x y2[x]}, {y1, y2}, x]",
    "mathematica list": "eqs = {y[1]'[x] == eps y[1][x]/x + y[2][x]/2,\n"
    " y[2]'[x] == -y[1][x]/x^2 + 10^6 x y[2][x]};",
    "maple lines": "restart;\ne1 := diff(y1(x), x) = eps*y1(x)/x + y2(x)/2:\n"
    "e2 := D(y2)(x) = -y1(x)/x^2 + 10^6*x*y2(x);",
    "sympy lines": "import sympy as sp\nx, eps = sp.symbols('x eps')\n"
    "e1 = sp.Eq(y1(x).diff(x), eps*y1(x)/x + y2(x)/2)\nEq(y2(x).diff(x), -y1(x)/x**2 + 10**6*x*y2(x))",
}
SAVINGS = {
    "utf-8": str.encode,
    "mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "utf-16-be": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "utf-16, no mark": lambda text: text.encode("utf-16-le"),
    "utf-32": lambda text: text.encode("utf-32"),
    "code page": lambda text: text.replace("²", "^2").replace("＝", "=").encode("cp1252") + b"\x1a",
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "spacious": lambda text: ("\n\n" + text.replace("\n", " \t\r\n\r\n")).encode(),
    "fenced": lambda text: f"```text\n{text}\n```\n".encode(),
}


@pytest.fixture
def file(tmp_path):
    def write(content):
        (tmp_path / "input").write_bytes(
            content if isinstance(content, bytes) else content.encode()
        )
        return tmp_path / "input"

    return write


@pytest.mark.parametrize("name", FORMATS)
def test_one_system_however_it_is_written_and_saved(file, name):
    for way, save in SAVINGS.items():
        assert oresmith.load(file(save(FORMATS[name])), variable="x") == EXPECTED, way


def test_standard_input(monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(b"{{0, 1}, {x, 0}}")))
    outcome = command("scalar", "-")
    assert outcome.out == "y1''(x) - x*y1(x) = 0\n"
    assert "a 2 by 2 first-order system; operator differential, variable x" in outcome.err


def test_one_triangle_of_a_symmetric_array(file):
    header = "%%MatrixMarket matrix array real "
    assert oresmith.load(file(header + "symmetric\n2 2\n1\nx\n3")) == oresmith.problem(
        system=[[1, "x"], ["x", 3]]
    )
    assert oresmith.load(file(header + "skew-symmetric\n2 2\nx+1")) == oresmith.problem(
        system=[[0, "-x-1"], ["x+1", 0]]
    )


@pytest.mark.parametrize("name", ["γ", "gamma", "Gamma", "\\[Gamma]"])
def test_a_greek_variable(file, name):
    outcome = command("scalar", file(r"{{\[Epsilon]/\[Gamma]}}"), "--variable", name)
    assert outcome.out == "γ*y1'(γ) - ϵ*y1(γ) = 0\n"


@pytest.mark.parametrize(
    ("text", "options", "said"),
    [
        ("x' = v; v' = -x", "", "x, v; operator differential, variable t, parameters none"),
        ("u(n+1) = b u(n) + a", "", "in u; operator shift, variable n, parameters a, b"),
        ("f(q x) = x f(x)", "", "in f; operator q-shift, variable x"),
        ("f(p*z) = f(z)", "", "in f; operator q-shift, variable z, parameters p"),
        ("f(2x) = f(x)", "--operator q-shift --q 2", "operator q-shift, variable x"),
        ("S'(t) = -k I(t)\nI'(t) = k S(t)", "", "in S, I; operator differential, variable t"),
        (
            "y'(t) = y(t) + f(t) + sin(pi t)",
            "",
            "in y; operator differential, variable t, parameters none",
        ),
        ("y'[x] == a (x + 1) y[x] + E^x + Cos[x]", "", "variable x, parameters a\n"),
        ("x' = z\ny' = x\nz' = y", "", "in x, y, z;"),
        ("u' = v\nu + v = 1", "--unknowns u,v", "in u, v; operator differential, variable x"),
        ("{{I/x}}", "--parameters I", "variable x, parameters I"),
        ("{{n, 1}, {1, 0}}", "--operator shift", "operator shift, variable n"),
        ("{{{x}}, {{1/y}}}", "--part 2", "variable y"),
        ("[[D - x, 1]]", "", "a 1 by 2 matrix of operators in D"),
    ],
)
def test_what_is_inferred_is_said(file, text, options, said):
    outcome = command("uncouple", file(text), *options.split())
    assert outcome.code == 0, outcome.err
    assert said in outcome.err


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("{{eps/x}}", "", "give --variable (candidates: eps, x)"),
        ("{{eps/x}}", "--variable t", "the variable t does not occur, but eps, x do"),
        ("y'(x) = y(x)", "--variable t", "the variable t does not occur"),
        ("{{n}}", "", "give --operator (candidates: differential, shift)"),
        ("y' = a*y", "", "give --variable (candidates: a)"),
        ("f(2x) = f(x)", "", "give --operator (candidates: q-shift"),
        ("u'(x) = v\nu(x) + v = 1", "", "give --unknowns (candidates: u, v)"),
        ("{{{x}}, {{y}}}", "", "by --part (candidates: 1, 2)"),
        ("<|x -> {{y}}, y -> {{x}}|>", "", "by --variable (candidates: x, y)"),
        ('{"variable": "t", "system": [[1]]}', "--variable x", "the file gives variable as t"),
        ("{{1, 0},\n {I*x, 1}}", "", "line 2: row 2, column 1, position 1: I may be the imaginary"),
        ("{{Sqrt[2]*x}}", "", "roots and algebraic numbers are not supported"),
        ("{{sqrt(2)*x}}", "", "roots and algebraic numbers are not supported"),
        ("{{(1671)^(1/2)/x}}", "", "roots and algebraic numbers are not supported"),
        ("{{psi[1][x]/x}}", "", "psi1(...) is no rational function"),
        ("{{Indeterminate, x}, {0, 0}}", "", "Indeterminate is no rational function"),
        ("y'(x) = i*y(x)", "", "i may be the imaginary unit"),
        ("y'(x) = y(x) + sin x", "", "sin is a function"),
        ("y'(t) = βy(t)", "", "is βy one name? Write β*y"),
        ("y'(t) = k1y", "", "is k1y one name? Write k1*y"),
        ("y'(x) = xy", "", "is xy one name? Write x*y"),
        ("y'(x) = y(x)\ny(0) = 1", "", "line 2, position 1: y at a number: initial values"),
        ("y'(x) = a(x+1)*y(x)", "", "if this is a product, write '*'"),
        ("a = 2\ny'(x) = a*y(x)", "--unknowns y", "line 1, position 1: this equation has none"),
        ("My system\ny'(x) = y(x)", "", "line 1, position 1: this line has no '='"),
        ("diff(u(x, t), x) = u(x, t)", "", "several variables"),
        ("y' = x²*y".encode("cp1252"), "", "save the file as UTF-8"),
        ("{{1, x},\n{2}}", "", "row 2: ragged matrix"),
        ("{{, 1}, {x, 1}}", "", "row 1, column 1, position 1: expected a number"),
        ("{{1, x},\n {2, 3", "", "line 2, column 2: this bracket is never closed"),
        ("{{1, x} {2, 3}}", "", "line 1, column 9: expected ','"),
        ("{{1, (x}, {2, 3}}", "", "row 1, column 2, position 3: expected ')'"),
        ("{{x}}/2", "", "line 1, column 6: expected nothing after the matrix"),
        ("a = {{x}};\nb = {{1}}", "", "line 2, column 1: expected nothing after the matrix"),
        (
            "Title\n{{1, x}, {2, 3}}",
            "",
            "line 1, column 1: expected only comments before the matrix",
        ),
        ("Matrix([[1, x], [2, 3]], scan = columns)", "", "options of Matrix are not read"),
        ("(* open\n{{x}}", "", "line 1, column 1: this comment is never closed"),
        (
            "%%MatrixMarket matrix array real general\n2 2\n1\n2\n3",
            "",
            "announces 4 entries, but 3",
        ),
        ('{"system": [["x"]],\n "System": [["1"]]}', "", "the key 'system' is given twice"),
        ('{"system": [["x"]]\n "rhs": ["1"]}', "", "line 2, column 2: invalid JSON"),
        ("{'system': [['x']]}", "", "use straight double quotes"),
        ('{"format_version": 1}', "", "this is a saved result"),
        (" \n", "", "the file is empty"),
        (b"\x1f\x8b\x08", "", "compressed with gzip"),
    ],
)
def test_what_is_unclear_or_faulty_is_refused(file, content, options, message):
    outcome = command("uncouple", file(content), *options.split())
    assert (outcome.code, outcome.out) == (2, "")
    assert message in outcome.err


def test_python_is_asked_for_a_keyword(file):
    with pytest.raises(oresmith.InputError, match=r"give variable= \(candidates: a, x\)"):
        oresmith.load(file("{{a*x}}"))


def test_limits_on_files(file):
    with pytest.raises(oresmith.LimitError, match="the file passes the limit"):
        read_text(file("x" * 100), limit=99)
    for text in ["%%MatrixMarket matrix array real general\n99999 99999", "{" * 9999]:
        with pytest.raises(oresmith.LimitError):
            oresmith.load(file(text))


def test_a_partial_system_loads_but_is_no_ordinary_one():
    keys = {"Operators": [{"Variable": "x"}, {"variable": "y"}], "matrix": [["Dx"], ["Dy"]]}
    assert oresmith.problem(**keys).algebra.generators == ("Dx", "Dy")
    with pytest.raises(oresmith.UnableError, match="takes one operator"):
        oresmith.uncouple(keys)


def test_the_imaginary_unit_on_its_own_backend(file):
    outcome = command("scalar", file("{{0, I}, {I*x, 0}}"), "--backend", "gaussian")
    assert outcome.out == "y1''(x) + x*y1(x) = 0\n"
