"""The animations, as ffmpeg reads them."""

import json
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

BAY = Path(__file__).parent / "bay.toml"
# The start, and the first of each month for two years.
MONTHS = 25


@pytest.fixture
def folder(results, tmp_path):
    return shutil.copytree(results, tmp_path / "results")


def frames(path):
    """Every frame, made small, in red, green and blue."""
    how = "-fps_mode passthrough -vf format=gbrp,scale=96:64:flags=area,format=gbrp -f rawvideo -"
    done = subprocess.run(["ffmpeg", "-v", "error", "-i", path, *how.split()], capture_output=True, check=True)
    assert done.stderr == b""
    return np.frombuffer(done.stdout, np.uint8).reshape(-1, 96 * 64 * 3).astype(float)


@pytest.mark.parametrize(("subject", "name"), [("plans", "animation"), ("bay", "bay"), ("reef", "reef")])
def test_every_format_holds_the_same_pictures(command, tmp_path, subject, name):
    folder, short = tmp_path / "results", ["--set", "end=2020-08-01", "--replicates", "1", "--quiet"]
    assert command("run", BAY, *short, "--out", folder, "--animation", subject, "--format", "gif,apng,mp4,png").stderr == ""
    exact = frames(folder / "frames" / name / "%05d.png")
    assert len(exact) >= 6 and np.abs(exact[0] - exact[-1]).max() > 30
    for ending, error in [("apng", 0.01), ("gif", 3), ("mp4", 4)]:
        found = frames(folder / f"{name}.{ending}")
        assert len(found) == len(exact) and np.abs(found - exact).mean(axis=1).max() < error, ending


def test_the_plans_can_be_chosen(command, folder):
    best = (folder / "animation.gif").read_bytes()
    command("render", folder, "--plan", "no action", "--plan", "=SUM(A1)")
    assert (folder / "animation.gif").read_bytes() == best
    command("render", folder, "--plan", "../<script>")
    assert (folder / "animation.gif").read_bytes() != best
    assert "the plans are" in command("render", folder, "--plan", "rock", status=2).stderr


def test_the_scenes_hold_the_first_replicates_own_oysters(results):
    head, *scenes = map(json.loads, (results / "scenes.jsonl").read_text().splitlines())
    series = pd.read_csv(results / "timeseries.csv").query("replicate == 1 and plan == 'no action'").set_index(["area", "date"])
    assert len(scenes) == MONTHS
    for scene in scenes:
        sight, bay = scene["plans"][0], series.loc["bay", scene["date"]]
        assert sight["market_oysters"] == pytest.approx(bay.market_per_m2 * bay.area_m2, rel=0.005)
    close_up = scenes[0]["plans"][0]["close_up"]
    density = {"../x": 150}.get(head["areas"][close_up["area"]], 100)
    assert sum(count for _, (count, _, _) in close_up["oysters"]) == pytest.approx(density * np.prod(head["window_m"]), rel=0.01)


def test_damaged_scenes_are_refused_and_the_pictures_kept(command, folder):
    before, scenes = (folder / "animation.gif").read_bytes(), folder / "scenes.jsonl"
    scenes.write_bytes(scenes.read_bytes()[:-500])
    assert "scenes.jsonl" in command("render", folder, status=2).stderr
    assert (folder / "animation.gif").read_bytes() == before


def test_the_scenario_chooses_the_close_up(command, tmp_path):
    line = ["run", BAY, "--replicates", "1", "--no-report", "--out", tmp_path / "out", "--set"]
    assert "did you mean `Rock`" in command(*line, "close_up=Rok", status=2).stderr
    command(*line, "close_up=Shell")
    head, first, *_ = map(json.loads, (tmp_path / "out" / "scenes.jsonl").read_text().splitlines())
    assert [head["areas"][sight["close_up"]["area"]] for sight in first["plans"]] == ["Shell"] * 3
