"""Checkpoints, executors and a real Dask cluster all give the same bytes."""

import os
import random
import signal
import socket
import subprocess
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import pytest

import oresmith
from oresmith.domains.modular.images import Images
from tests.support import command, saved, square


def keys(seed=1, size=6, characteristic=0):
    rows = square(random.Random(seed), size, degree=2, bound=10**9, symbols="xa")
    return {"system": rows, "parameters": ["a"], "characteristic": characteristic}


def answer(problem, **settings):
    with oresmith.settings(**settings):
        return oresmith.render(oresmith.scalar(problem, algorithm="modular"), "json")


def run(*words):
    words = [sys.executable, "-m", "oresmith", *map(str, words)]
    return subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)


@pytest.mark.parametrize("characteristic", [0, 2**31 - 1])
def test_a_full_checkpoint_leaves_nothing_to_compute(tmp_path, monkeypatch, characteristic):
    problem = keys(characteristic=characteristic)
    expected = answer(problem, jobs=1)
    assert answer(problem, jobs=3, checkpoint=tmp_path) == expected
    monkeypatch.setattr(Images, "__call__", None)
    assert answer(problem, jobs=1, checkpoint=tmp_path) == expected


def test_damaged_images_are_noticed_and_replaced(tmp_path):
    expected = answer(keys(), checkpoint=tmp_path)
    files = sorted(tmp_path.iterdir())
    contents = [file.read_bytes() for file in files]
    files[0].write_bytes(contents[0][:-1] + bytes([contents[0][-1] ^ 1]))
    files[1].write_bytes(contents[1][:40])
    files[2].write_bytes(contents[3])
    with pytest.warns(oresmith.OresmithWarning, match="is damaged") as caught:
        assert answer(keys(), checkpoint=tmp_path) == expected
    assert len(caught) == 3
    assert [file.read_bytes() for file in files] == contents


def test_a_killed_run_resumes_and_another_problem_is_told_apart(tmp_path):
    folder, problem = tmp_path / "images", keys(size=8)
    words = ["scalar", saved(tmp_path, problem), "--format", "json", "--checkpoint", folder]
    with run(*words, "--jobs", 1) as first:
        while len(list(folder.glob("*.image"))) < 12 and first.poll() is None:
            time.sleep(0.005)
        first.kill()
    kept = {file: file.stat().st_mtime_ns for file in folder.glob("*.image")}
    assert run(*words).communicate() == (answer(problem), "")
    assert len(kept) >= 12
    assert kept == {file: file.stat().st_mtime_ns for file in kept}
    saved(tmp_path, keys(seed=2))
    out, err = run(*words).communicate()
    assert out == answer(keys(seed=2))
    assert "belong to another problem" in err


def test_a_checkpoint_that_cannot_be_made(tmp_path):
    path = saved(tmp_path, keys())
    outcome = command("scalar", path, "--checkpoint", path)
    assert outcome.code == 2
    assert "cannot use the checkpoint" in outcome.err


def test_any_executor_will_do():
    with ProcessPoolExecutor(1, get_context("spawn")) as executor:
        assert answer(keys(), executor=executor) == answer(keys())


@pytest.fixture(scope="module")
def cluster():
    distributed = pytest.importorskip("distributed")
    options = {"host": "127.0.0.1", "dashboard_address": None, "silence_logs": 50}
    with (
        distributed.LocalCluster(n_workers=2, threads_per_worker=1, **options) as local,
        distributed.Client(local, set_as_default=False) as client,
    ):
        yield client


def test_a_cluster_gives_the_same_bytes_and_outlives_a_worker(cluster, tmp_path):
    address, expected = cluster.scheduler.address, answer(keys())
    outcome = command("scalar", saved(tmp_path, keys()), "--format", "json", "--scheduler", address)
    assert outcome.out == expected
    victims = list(cluster.run(os.getpid).values())[:1]

    def progress(stage, done, total):
        if stage == "solving modulo primes" and done == 3 and victims:
            os.kill(victims.pop(), signal.SIGKILL)

    assert answer(keys(), executor=cluster, progress=progress) == expected
    assert not victims


def test_an_unreachable_scheduler(tmp_path):
    pytest.importorskip("distributed")
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{closed.getsockname()[1]}"
        outcome = command("scalar", saved(tmp_path, keys()), "--scheduler", address)
    assert outcome.code == 2
    assert f"cannot reach a Dask scheduler at {address}" in outcome.err
