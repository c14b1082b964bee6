"""A real scheduler and two worker processes, on loopback."""

import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest
import spatfall
from distributed import Client, LocalCluster

SURVEY = "Date,Seed\n2020-06-01,30\n2020-09-01,60\n2020-12-01,45\n"
STUDIES = {
    "run": ({"replicates": 3, "end": "2031-01-01", "water.station": [], "water.salinity": 15}, {}),
    "site": ({}, {}),
    "sweep": ({}, {"vary": {"water.station.1.file": ["salt.csv", "other.csv"], "seed": [1, 2]}}),
    "evaluate": ({"fleet": {"vessels": 2}, "evaluate.rates": [0.5, 1]}, {}),
    "calibrate": (
        {
            "calibrate": {"fit": ["growth.intake"], "plausible": 2, "trials": 4},
            "observed": [{"name": "S", "file": "survey.csv", "area": "Bar", "quadrat": "0.25 m2", "measures": {"seed": "Seed"}}],
        },
        {},
    ),
}


@pytest.fixture(scope="module")
def client():
    options = {"host": "127.0.0.1", "scheduler_port": 0, "dashboard_address": None, "threads_per_worker": 1}
    with LocalCluster(n_workers=2, processes=True, **options) as cluster, Client(cluster) as client:
        yield client


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("method", STUDIES)
def test_workers_give_the_same_bytes_without_the_files(strait, client, same_files, method):
    Path("survey.csv").write_text(SURVEY)
    Path("other.csv").write_text(Path("salt.csv").read_text().replace(",30", ",20"))
    changes, arguments = STUDIES[method]
    work = getattr(spatfall.load(strait, changes), method)
    work(out="local", report=False, **arguments)

    class Hiding(Client):
        """Takes a file away before any task is sent, so a worker that looked for it would fail."""

        def map(self, *arguments, **options):
            Path("fresh.csv").unlink(missing_ok=True)
            return super().map(*arguments, **options)

    with Hiding(client.scheduler.address, set_as_default=False) as hiding:
        work(out="remote", report=False, client=hiding, **arguments)
    assert not Path("fresh.csv").exists()
    # The plan names its files, and is written after that one has gone.
    for folder in ("local", "remote"):
        Path(folder, "plan.toml").unlink(missing_ok=True)
    same_files("local", "remote")


def test_a_worker_killed_partway_changes_nothing(strait, client, same_files):
    scenario, vary = spatfall.load(strait), {"seed": list(range(24))}
    scenario.sweep(vary, out="local", report=False)
    before, killed_at = set(client.run(os.getpid).values()), []

    def kill(done, total):
        if done >= 2 and not killed_at:
            os.kill(min(before), signal.SIGKILL)
            killed_at.append(done / total)

    scenario.sweep(vary, out="remote", report=False, client=client, progress=kill)
    client.wait_for_workers(2)
    assert killed_at[0] < 1 and min(before) not in client.run(os.getpid).values()
    same_files("local", "remote")


def test_a_study_stopped_on_the_cluster_keeps_its_runs_for_the_command(strait, client, same_files):
    vary = "seed=" + ",".join(map(str, range(24)))
    command = [shutil.which("spatfall", path=Path(sys.executable).parent), "sweep", strait, "--no-report"]
    scenario = spatfall.load(strait)

    def stop(done, _):
        if done >= 2:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        scenario.sweep({"seed": list(range(24))}, out="cut", client=client.scheduler.address, progress=stop)
    kept = len(Path("cut/trials.jsonl").read_text().splitlines()) - 1
    assert 2 <= kept < 24
    started = client.run_on_scheduler(lambda dask_scheduler: dask_scheduler.n_tasks)
    subprocess.run([*command, "--vary", vary, "--out", "cut", "--resume", "--scheduler", client.scheduler.address], check=True)
    # One task carries the files.
    assert client.run_on_scheduler(lambda dask_scheduler: dask_scheduler.n_tasks) - started == 24 - kept + 1
    subprocess.run([*command, "--vary", vary, "--out", "whole"], check=True)
    same_files("whole", "cut")


def test_a_workers_refusal_reaches_the_caller(strait, client):
    # Each date is good with the scenario's other one.
    vary = {"start": ["2020-03-01", "2022-03-01"], "end": ["2021-03-01", "2023-03-01"]}
    with pytest.raises(spatfall.InputError, match="start=.?2022-03-01.? and end=.?2021-03-01"):
        spatfall.load(strait).sweep(vary, client=client)
