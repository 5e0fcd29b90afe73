"""The kernel's tests again, on a build with AddressSanitizer and UBSan."""

import os
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[3]
RUN = """
import importlib.util, sys, pytest, oresmith.domains.modular as package
spec = importlib.util.spec_from_file_location(package.__name__ + "._kernel", sys.argv[1])
package._kernel = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
options = ["-q", "-x", "-s", "-p", "no:cacheprovider", "-k", "not (test_solver and flint)"]
sys.exit(pytest.main([*options, *sys.argv[2:]]))
"""


@pytest.mark.packaging
@pytest.mark.skipif(sys.platform != "linux" or not shutil.which("gcc"), reason="needs gcc on Linux")
def test_the_kernel_is_clean(tmp_path):
    runtime = subprocess.check_output(["gcc", "-print-file-name=libasan.so"], text=True).strip()
    if not os.path.isabs(runtime):
        pytest.skip("needs libasan")
    library, sources = tmp_path / "kernel.so", (ROOT / "domains/modular/kernel").glob("*.c")
    flags = "-O1 -g -std=gnu11 -shared -fPIC -Wall -Wextra -Werror -fno-sanitize-recover=all"
    flags += " -fsanitize=address,undefined,float-cast-overflow"
    include = ["-isystem", sysconfig.get_path("include")]
    subprocess.run(["gcc", *flags.split(), *include, *sources, "-o", library], check=True)
    # Python never frees everything, and its own allocator would hide small overruns.
    variables = {
        "LD_PRELOAD": runtime,
        "ASAN_OPTIONS": "detect_leaks=0:malloc_context_size=0:quarantine_size_mb=8",
        "PYTHONMALLOC": "malloc",
    }
    tests = [Path(__file__).with_name(name) for name in ("test_kernel.py", "test_solver.py")]
    done = subprocess.run(
        [sys.executable, "-c", RUN, library, *tests],
        env=os.environ | variables,
        cwd=ROOT,
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stdout[-2000:] + done.stderr[-4000:]
