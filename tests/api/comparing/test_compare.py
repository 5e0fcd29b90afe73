"""The runner, the families, and `compare`."""

import csv
import json
import sys

import pytest

import oresmith
from oresmith.comparing import runs
from oresmith.comparing.answers import fingerprint, sizes
from oresmith.comparing.families import Family
from oresmith.comparing.processes import measure
from oresmith.comparing.records import Comparison, Run, with_agreement
from tests.support import command, saved

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the limits need Linux")


def test_the_runner_enforces_its_limits():
    python = [sys.executable, "-S", "-c"]
    assert measure([*python, "print(1)"])[::5] == ("ok", "1\n")
    assert measure([*python, "raise SystemExit(3)"])[:2] == ("failed", 3)
    assert measure([*python, "import time; time.sleep(60)"], timeout=0.1).status == "timeout"
    assert measure([*python, "b'a' * 10**9"], memory_mb=100).status == "memory"


@pytest.mark.parametrize("operator", ["differential", "shift"])
def test_planted_solutions_are_there(operator):
    family = Family.parse(f"planted,operator={operator},degree=1,seed=5")
    assert Family.parse(str(family)) == family
    assert family.problem(3) == family.problem(3) != Family("planted", operator).problem(3)
    assert len(oresmith.solve(family.problem(3), "rational").basis) == 2


def test_sizes_and_fingerprints():
    data = oresmith.scalar({"matrix": [["(x^3 + 1024*a^9)*D^2 + x"]], "parameters": "a"}).data()
    assert sizes(data) == {"order": 2, "degree": 3, "bits": 11}
    assert fingerprint("scalar", data) != fingerprint("scalar", data | {"rhs": "1"})


def test_only_a_majority_agrees():
    def marks(*answers):
        found = with_agreement([Run("p", "a", "b", "d", fingerprint=f) for f in answers])
        return [run.agrees for run in found]

    assert marks("1", "1", "2", None) == [True, True, False, None]
    assert marks("1", "2") == [False, False]
    assert marks("1") == [None]


def test_table_csv_and_json(tmp_path):
    path = saved(tmp_path, {"system": [["0", "1"], ["300*x^3", "0"]]})
    table, record = tmp_path / "runs.csv", tmp_path / "runs.json"
    words = ["--algorithms", "modular,fraction-free", "--csv", table, "--json", record]
    outcome = command(
        "compare", "scalar", path, "--backends", "flint", "--with=--unknown y2", *words
    )
    assert outcome.code == 0
    assert outcome.out.splitlines()[1].split()[-5:] == ["2", "4", "9", "yes", "yes"]
    rows = list(csv.DictReader(table.read_text().splitlines()))
    assert [(row["algorithm"], row["verified"]) for row in rows] == [
        ("modular", "True"),
        ("fraction-free", "True"),
    ]
    assert (rows[0]["options"], float(rows[0]["peak_mb"]) > 0) == ("'--unknown y2", True)
    assert json.loads(record.read_text())["versions"]["oresmith"] == oresmith.__version__


@pytest.fixture
def pretended(monkeypatch):
    """Stand in for the processes, and give the list of what happens at each run."""
    script = []

    def facts(plan, path, choice):
        if not choice:
            return {"status": "refused", "choices": ["a", "b"]}
        if isinstance(step := script.pop(0), BaseException):
            raise step
        return {"status": "ok", "seconds": 1.0, "peak_mb": 9.0, "fingerprint": "f"} | step

    monkeypatch.setattr(runs, "_facts", facts)
    return script


def test_an_interrupted_comparison_resumes(tmp_path, pretended):
    table = tmp_path / "runs.csv"
    words = ["compare", "scalar", "--family=system,seed=7", "--sizes=2..3", "--backends=flint"]
    pretended += [{"seconds": 5.0}, {"status": "timeout"}, KeyboardInterrupt()]
    with pytest.raises(KeyboardInterrupt):
        command(*words, "--csv", table)
    pretended.append({"seconds": 6.0})
    assert command(*words, "--csv", table).code == 0
    rows = list(csv.DictReader(table.read_text().splitlines()))
    assert [row["status"] for row in rows] == ["ok", "timeout", "ok", "skipped"]
    assert [(row["seconds"], row["seed"]) for row in rows[::2]] == [("5.0", "7"), ("6.0", "7")]
    assert list(tmp_path.iterdir()) == [table]


def test_a_finished_record_is_kept_only_on_request(tmp_path, pretended):
    def seconds(**options):
        found = oresmith.compare(
            "scalar", {"system": [[1]]}, backends="flint", record=tmp_path / "r.json", **options
        )
        return found.runs[0].seconds

    pretended += [{"seconds": k} for k in range(6)]
    assert [seconds(), seconds(reuse=True), seconds(), seconds(reuse=True, timeout=9)] == [
        0,
        0,
        2,
        4,
    ]


def test_a_disagreement_is_exit_1(pretended):
    pretended += [{}, {"fingerprint": "other"}]
    outcome = command("compare", "scalar", "--family=system", "--sizes=2", "--backends=flint")
    assert (outcome.code, outcome.out.count("NO")) == (1, 2)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("scalar", "nothing to compare on"),
        ("scalar --timeout 5 missing.json", "missing.json: cannot read it"),
        ("scalar --family cubes", "no family is named 'cubes'"),
        ("scalar --family system,degree=x", "degree must be a whole number"),
        ("scalar --family system,characteristic=4", "system,characteristic=4 2: characteristic: 4"),
        ("scalar --family system --algorithms nope", "no scalar algorithm is named 'nope'"),
        ("scalar --family system --backends nope", "no backend is named 'nope'"),
        ("scalar --family system --with=--nope", "unrecognized arguments: --nope"),
        ("scalar --family system --plot a.doc", "must end in .png"),
    ],
)
def test_bad_requests(words, message):
    outcome = command("compare", *words.split())
    assert outcome.code == 2
    assert message in outcome.err


def test_a_plot(tmp_path):
    pytest.importorskip("matplotlib")
    done = {"status": "ok", "seconds": 0.5, "peak_mb": 30.0}
    found = (
        Run("system 2", "fast", "flint", "1", "system", 2, **done),
        Run("system 4", "fast", "flint", "2", "system", 4, status="timeout"),
        Run("$a.json", "slow", "sympy", "3", **done),
    )
    Comparison("scalar", {"options": [], "timeout": 9}, {}, found).plot(tmp_path / "plot.svg")
    drawn = (tmp_path / "plot.svg").read_text()
    assert all(text in drawn for text in ["fast, flint", "slow, sympy", "timed out", "unknowns"])


def test_runs_on_a_cluster(tmp_path):
    distributed = pytest.importorskip("distributed")
    options = {"host": "127.0.0.1", "dashboard_address": None, "silence_logs": 50}
    path = saved(tmp_path, {"system": [["0", "1"], ["x", "0"]]})
    with distributed.LocalCluster(n_workers=1, threads_per_worker=2, **options) as cluster:
        words = ["--backends=flint", "--format=json", "--scheduler", cluster.scheduler_address]
        found = command("compare", "scalar", path, *words).json()["runs"]
        tasks = [step for step in cluster.scheduler.transition_log if step[2] == "memory"]
    assert {(run["order"], run["verified"], run["agrees"]) for run in found} == {(2, True, True)}
    assert len(tasks) == len(found)


def test_peak_memory_is_the_childs_own():
    ballast = b"x" * (300 << 20)
    assert 1 < measure([sys.executable, "-c", "pass"]).peak_mb < 100 < len(ballast) >> 20
