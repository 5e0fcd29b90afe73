"""Every example in the README and under docs/ gives the output that it shows.

A pycon block is a doctest. In a console block, each `$ oresmith …` or `$ cat …` is run, and
its messages may be shown before its output. In both, ... stands for any text.
"""

import doctest
import re
import shlex
import shutil
from pathlib import Path

import pytest

from tests.support import Outcome, command

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def run(line):
    words = shlex.split(line, comments=True)
    if words[0] == "cat":
        return Outcome(0, Path(words[1]).read_text(encoding="utf-8"), "")
    assert words[0] == "oresmith", f"cannot run {line!r}; put it in an sh block"
    if words[-2:-1] != [">"]:
        return command(*words[1:])
    outcome = command(*words[1:-2])
    Path(words[-1]).write_text(outcome.out, encoding="utf-8")
    return outcome._replace(out="")


def check_console(block):
    for step in re.split(r"(?m)^\$ ", block.replace("\\\n", " "))[1:]:
        line, _, shown = step.partition("\n")
        code, out, err = run(line)
        if not shown.strip():
            assert code == 0, f"$ {line}\n{err}"
            continue
        allowed = [err + out, out + err] if code else [out, err + out]
        matches = (doctest.OutputChecker().check_output(shown, text, FLAGS) for text in allowed)
        assert any(matches), f"$ {line}\nshown:\n{shown}\nprinted:\n{err}{out}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_page(page, tmp_path, monkeypatch):
    text = page.read_text(encoding="utf-8")
    for target in re.findall(r"\]\((?!\w+:)([\w./-]+\.\w+)(?:#[^)]*)?\)", text):
        assert (page.parent / target).exists(), f"the link to {target} is broken"
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    names = {}
    for block in re.finditer(r"(?ms)^```(pycon|console)\n(.*?)^```", text):
        if block[1] == "console":
            check_console(block[2])
            continue
        line = text.count("\n", 0, block.start(2))
        test = doctest.DocTestParser().get_doctest(block[2], names, page.name, str(page), line)
        report = []
        doctest.DocTestRunner(optionflags=FLAGS).run(test, out=report.append, clear_globs=False)
        assert not report, "".join(report)
        names = test.globs
