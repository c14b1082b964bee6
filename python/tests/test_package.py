import datetime
import os
import re
import signal
import subprocess
import sys
import threading
from pathlib import Path

import numpy as np
import pytest
import spatfall

COMMAND = Path(sys.executable).with_name("spatfall")


def command(*arguments):
    return subprocess.run([COMMAND, *map(str, arguments)], capture_output=True, text=True, check=False)


def test_an_edited_scenario_runs_as_its_saved_file_does(strait, same_files):
    scenario = spatfall.load(strait, {"end": datetime.date(2020, 9, 1), "seed": np.int64(4)})
    planting = {"where": {"at": [-84.92, 29.704], "area": "1 ha"}, "date": "1 month", "material": "shell", "amount": "2 in"}
    scenario["plan"] = [{"name": name, "plant": [planting]} for name in ('=SUM("A1")', "NA", "007")]
    other = scenario.copy()
    other["bay.cell"] = "200 m"
    assert (scenario["bay.cell"], scenario["plan.1.name"], "fleet" in scenario) == ("400 m", "NA", False)

    results = scenario.run(out="here", report=False)
    scenario.save("elsewhere/saved.toml")
    assert command("run", "elsewhere/saved.toml", "--out", "there", "--no-report").returncode == 0
    same_files("here", "there")
    names = ["no action", '=SUM("A1")', "NA", "007"]
    assert list(results.summary.plan.unique()) == names == list(results.maps.plan.values)
    assert results.timeseries.date.max() == datetime.datetime(2020, 9, 1)
    assert spatfall.open_results("there").record["seed"] == 4
    with pytest.raises(spatfall.InputError, match="there already"):
        other.save("elsewhere/saved.toml")


def test_a_saved_example_takes_its_files_along(strait):
    spatfall.load("apalachicola", {"bay.cell": "800 m"}).save("own/bay.toml")
    assert spatfall.load("own/bay.toml").check()["cell_m"] == 800


def test_bad_input_raises_the_commands_message(strait):
    with pytest.raises(spatfall.InputError) as raised:
        spatfall.load(strait, {"bay.cell": "3 kg"}).run()
    told = command("run", strait, '--set=bay.cell="3 kg"')
    assert (told.returncode, told.stderr) == (2, f"error: {raised.value}\n")
    with pytest.raises(ValueError, match="did you mean `plot`"):
        spatfall.load("plott")
    with pytest.raises(spatfall.InputError, match="replicates"):
        spatfall.load(strait).run(replicates=0)
    with pytest.raises(TypeError, match="replicate"):
        spatfall.load(strait).run(replicate=3)
    with pytest.raises(spatfall.InputError, match="cannot hold None"):
        spatfall.load(strait)["seed"] = None


@pytest.mark.parametrize("method", ["run", "site"])
def test_another_thread_can_press_ctrl_c_and_the_work_then_resumes(strait, same_files, method):
    """The thread could not run if the GIL were held."""
    work = getattr(spatfall.load(strait, {"replicates": 12, "site.replicates": 8}), method)
    begun = threading.Event()
    presser = threading.Thread(target=lambda: begun.wait(60) and os.kill(os.getpid(), signal.SIGINT))
    presser.start()
    with pytest.raises(KeyboardInterrupt):
        work(out="cut", report=False, threads=1, progress=lambda done, _: done and begun.set())
    presser.join()
    with pytest.raises(spatfall.InputError, match="no finished results"):
        spatfall.open_results("cut")
    work(out="cut", report=False, resume=True)
    work(out="whole", report=False)
    same_files("whole", "cut")


def test_studies_give_their_tables_and_maps(strait):
    scenario = spatfall.load(strait)
    sited = scenario.site(80_000, report=False)
    assert 0 < sited.sites.cost_usd.sum() == pytest.approx(sited.figures["cost_usd"]) and sited.answer.startswith("Plant")
    assert 0 <= sited.maps.suitability.min() < 0.5 < sited.maps.suitability.max() <= 1
    swept = scenario.sweep({"seed": [1, 2], "parameters.shell.burial": {"range": [0, 1], "steps": 3}}, report=False)
    assert sorted(swept.sweep["parameters.shell.burial"].unique()) == [0, 0.5, 1]
    with pytest.raises(AttributeError, match="they have sweep"):
        _ = swept.summary


def test_the_manuals_first_program_runs(strait):
    page = (Path(__file__).parents[2] / "docs" / "python.md").read_text(encoding="utf-8")
    names = {}
    exec(re.findall(r"```python\n(.*?)```", page, re.DOTALL)[0], names)  # noqa: S102
    assert (names["results"].folder / "report.html").is_file() and Path("saltier.toml").is_file()
