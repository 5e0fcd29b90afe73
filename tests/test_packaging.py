"""The built distributions, installed outside the checkout, do the main job."""

import os
import random
import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest

import oresmith
from tests.support import saved, square

pytestmark = pytest.mark.packaging
ROOT = Path(__file__).parents[1]
PROBLEM = {"system": square(random.Random(1), 5, symbols="xa"), "parameters": ["a"]}
KERNEL = "from oresmith.domains.modular import kernels; print(kernels.__file__, kernels.chosen())"


def run(*words, cwd, **variables):
    done = subprocess.run(
        words, cwd=cwd, env=os.environ | variables, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.mark.parametrize("compiler", [True, False])
def test_a_wheel_built_from_the_sdist(tmp_path, compiler):
    if compiler and not shutil.which(sysconfig.get_config_var("CC").split()[0]):
        pytest.skip("needs a compiler")
    ignored = shutil.ignore_patterns(".*", "build", "dist", "*.egg-info", "*.so", "__pycache__")
    source = shutil.copytree(ROOT, tmp_path / "source", ignore=ignored)
    variables = {} if compiler else {"CC": str(tmp_path / "no-compiler")}
    run(sys.executable, "-m", "build", "--no-isolation", "-o", tmp_path, cwd=source, **variables)
    shutil.rmtree(source)

    # A new environment that borrows only the dependencies; its own oresmith comes first.
    home = tmp_path / "environment"
    venv.create(home, symlinks=True)
    python, (site,) = home / "bin/python", home.glob("lib/*/site-packages")
    borrowed = "\n".join(path for path in sys.path if path.endswith("site-packages"))
    (site / "borrowed.pth").write_text(borrowed)
    install = ["install", "--no-deps", "--no-index", "--ignore-installed", *tmp_path.glob("*.whl")]
    run(python, "-m", "pip", *install, cwd=tmp_path)

    place, kernel = run(python, "-c", KERNEL, cwd=tmp_path, ORESMITH_KERNEL="").split()
    assert place.startswith(str(site))
    assert (kernel != "flint") == compiler
    assert [path.name for path in site.iterdir() if path.is_dir() and "." not in path.name] == [
        "oresmith"
    ]
    assert (site / "oresmith/py.typed").exists()
    path = saved(tmp_path, PROBLEM)
    printed = run(home / "bin/oresmith", "scalar", path, "--algorithm", "modular", cwd=tmp_path)
    assert printed == oresmith.render(oresmith.scalar(PROBLEM, algorithm="fraction-free"))
    assert run(home / "bin/oresmith", "uncouple", path, cwd=tmp_path).startswith("Uncoupled")
