"""Other people's plugins: broken ones, clashing ones, and the example package."""

import json
import shutil
import subprocess
import sys
import venv
import warnings
from pathlib import Path

import pytest

import oresmith
from oresmith.plugins.discovery import installed

AIRY = {"system": [[0, 1], ["x", 0]]}
HOOK = "from oresmith.plugins import hookimpl\n@hookimpl\ndef oresmith_register(registry):\n"


@pytest.fixture
def install(tmp_path, monkeypatch):
    def install(source):
        info = tmp_path / "stranger-1.0.dist-info"
        info.mkdir()
        (info / "METADATA").write_text("Metadata-Version: 2.1\nName: stranger\nVersion: 1.0\n")
        (info / "entry_points.txt").write_text("[oresmith]\nodd = stranger_plugin\n")
        (tmp_path / "stranger_plugin.py").write_text(source)
        monkeypatch.syspath_prepend(tmp_path)
        installed.cache_clear()

    yield install
    installed.cache_clear()
    sys.modules.pop("stranger_plugin", None)


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("import no_such_module", "No module named"),
        ("def (", "SyntaxError"),
        ("raise SystemExit(1)", "SystemExit"),
        ("", "no function oresmith_register"),
        (HOOK.replace("_register", "_regster") + " pass", "oresmith_regster"),
        (HOOK + " registry.add_field('half', print); 1/0", "ZeroDivisionError"),
        (HOOK + " registry.add_algorithm('scalar', 'a', print, priority='high')", "priority"),
        (
            HOOK + " registry.add_field('flint', print); registry.add_field('sympy', print)",
            "taken by",
        ),
        (
            HOOK + " registry.add_algorithm('scalar', 'a', 'gone:run', priority=999)",
            "cannot be loaded",
        ),
        (
            HOOK + " registry.add_algorithm('scalar', 'a', lambda *_: 1/0, priority=999)",
            "ZeroDivision",
        ),
        (HOOK + " registry.add_algorithm('scalar', 'a', lambda *_: 7, priority=999)", "no Result"),
    ],
)
def test_one_warning_names_the_plugin_and_the_work_goes_on(install, source, cause):
    install(source)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        assert repr(oresmith.scalar(AIRY)) == "y1''(x) - x*y1(x) = 0"
    [message] = [str(warning.message) for warning in caught]
    assert "stranger" in message
    assert cause in message
    assert {entry.package for entry in installed().entries("field")} == {"oresmith"}


def test_a_broken_algorithm_that_is_asked_for_by_name(install):
    install(HOOK + " registry.add_algorithm('scalar', 'a', lambda *_: 1/0)")
    with pytest.raises(oresmith.UnableError, match="'a' of stranger is broken"):
        oresmith.scalar(AIRY, algorithm="a")


@pytest.mark.packaging
def test_the_example_package_in_a_new_environment(tmp_path):
    def run(*words):
        done = subprocess.run(words, cwd=tmp_path, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    source = shutil.copytree(Path(__file__).parents[2] / "examples/plugin", tmp_path / "source")
    run(sys.executable, "-m", "build", "--no-isolation", "--wheel", "-o", tmp_path, source)
    # The environment borrows oresmith and its dependencies, so that no network is needed.
    home = tmp_path / "environment"
    venv.create(home, symlinks=True)
    python, (site,) = home / "bin/python", home.glob("lib/*/site-packages")
    borrowed = [path for path in sys.path if path.endswith("site-packages")]
    (site / "borrowed.pth").write_text(f"import site; list(map(site.addsitedir, {borrowed!r}))")
    run(python, "-m", "pip", "install", "--no-deps", "--no-index", *tmp_path.glob("*.whl"))

    listed = json.loads(run(python, "-m", "oresmith", "plugins", "--format", "json"))["plugins"]
    theirs = [entry["name"] for entry in listed if entry["package"] == "oresmith-example"]
    assert sorted(theirs) == ["first-unknown", "plain"]
    words = "compare uncouple --family system --sizes 2 --algorithms blocks,first-unknown"
    options = ["--backends", "flint,plain", "--format", "json"]
    comparison = json.loads(run(python, "-m", "oresmith", *words.split(), *options))
    assert [(r["verified"], r["agrees"]) for r in comparison["runs"]] == [(True, True)] * 4
    assert comparison["versions"]["oresmith-example"] == "1.0"
    assert "3 passed" in run(python, "-m", "pytest", "-q", source / "tests")
