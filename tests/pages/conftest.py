"""The pages, in a real browser. These need `cargo build`, Chromium and ffmpeg; `.ci/run` sets them up."""

import json
import re
import shutil
import signal
import subprocess
from pathlib import Path
from types import SimpleNamespace

import pytest
from playwright.sync_api import expect, sync_playwright

HERE = Path(__file__).resolve().parent
BINARY = HERE.parents[1] / "target" / "debug" / "spatfall"
expect.set_options(timeout=60_000)


@pytest.fixture(scope="session")
def command():
    def run(*arguments, status=0):
        done = subprocess.run([BINARY, *map(str, arguments)], capture_output=True, text=True, check=False)
        assert done.returncode == status, done.stderr
        return done

    return run


@pytest.fixture(scope="session")
def number():
    def read(text):
        found = re.search(r"([+−]?[\d,.]+)( million)?", text)
        return float(found[1].replace(",", "").replace("−", "-")) * (1e6 if found[2] else 1)

    return read


@pytest.fixture(scope="session")
def results(command, tmp_path_factory):
    out = tmp_path_factory.mktemp("run") / "results"
    command("run", HERE / "bay.toml", "--out", out)
    return out


@pytest.fixture
def planner(tmp_path, request):
    shutil.copy(HERE / "bay.toml", tmp_path)
    line = [BINARY, "serve", "bay.toml", "--port", "0", "--out", "drawn", "--json", "--quiet", *getattr(request, "param", [])]
    with subprocess.Popen(line, cwd=tmp_path, stdout=subprocess.PIPE, text=True) as server:
        try:
            text = ""
            while not text.rstrip().endswith("}"):
                text += server.stdout.readline() or pytest.fail("the planner did not start")
            yield SimpleNamespace(url=json.loads(text)["url"], home=tmp_path, out=tmp_path / "drawn")
        finally:
            server.send_signal(signal.SIGINT)
        assert server.wait(60) == 0


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"))


@pytest.fixture
def visit(browser):
    """Opens a page. The test fails if the page logs an error, raises an alert, or asks for anything from elsewhere."""
    faults, context = [], browser.new_context()

    def go(url, width=1366):
        page = context.new_page()
        page.set_viewport_size({"width": width, "height": 900})
        page.on("console", lambda message: message.type in ("error", "warning") and faults.append(message.text))
        page.on("pageerror", faults.append)
        page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
        page.on("request", lambda request: request.url.startswith((url, "data:")) or faults.append(request.url))
        page.goto(url)
        return page

    yield go
    context.close()
    assert faults == []
