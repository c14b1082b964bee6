"""A report, opened from disk."""

import base64
import io
import re
from pathlib import Path

import pandas as pd
import pytest
from playwright.sync_api import expect

PLANS = ["=SUM(A1)", "../<script>"]
TESTS = Path(__file__).parents[1]


@pytest.fixture
def report(visit, results):
    return visit((results / "report.html").as_uri())


def table(path):
    rows = pd.read_csv(path)
    return rows.assign(plan=rows.plan.str.removeprefix("'"))


def told_of(report, name):
    """What the second map says of an area, which is found by pointing."""
    pane = report.locator(".bay-map").nth(1)
    pane.scroll_into_view_if_needed()
    box = pane.bounding_box()
    for down in range(2, 14):
        for across in range(4, 14):
            report.mouse.move(box["x"] + box["width"] * across / 15, box["y"] + box["height"] * down / 15)
            if (words := pane.locator(".tip").inner_text()).startswith(name):
                return words.split(":")[1]
    pytest.fail(f"{name} is not on the map")


def test_each_plan_shows_its_figure_in_the_summary(report, results, number):
    summary = table(results / "summary.csv").query("metric == 'market_oysters'").set_index("plan")
    for plan in PLANS:
        report.get_by_label("Plan in view").select_option(label=plan)
        assert number(report.locator(".choice p:visible b").inner_text()) == pytest.approx(summary.change[plan], rel=0.005)
        expect(report.locator("#map figcaption").nth(1)).to_have_text(plan)


def test_the_slider_moves_the_map_through_the_time_series(report, results, number):
    series = table(results / "timeseries.csv").query("plan == '=SUM(A1)'").groupby(["area", "date"]).market_per_m2.mean()
    report.get_by_label("Plan in view").select_option(label=PLANS[0])
    # A reef is told cell by cell, and so equals its mean only at the start. A planting is told whole.
    for key, words, area, date in [("Home", "1 March 2020", "../x", "2020-03-01"), ("End", "1 March 2022", "Rock", "2022-03-01")]:
        report.get_by_role("slider").press(key)
        expect(report.locator("#map output")).to_have_text(words)
        assert number(told_of(report, area)) == pytest.approx(series[area, date], rel=0.01)


def test_the_difference_and_other_units(report, results, number):
    report.locator("#view").select_option("difference")
    expect(report.locator("#map figcaption:visible")).to_have_text(re.compile(", less no action$"))
    kg = table(results / "summary.csv").query("metric == 'cultch_kg' and plan == 'no action'")["mean"].item()
    cell = report.locator(".comparison").first.locator(".baseline td").nth(4).locator("b:visible")
    tonnes = number(cell.inner_text())
    report.get_by_label("Units").select_option("us")
    assert [tonnes, number(cell.inner_text())] == pytest.approx([kg / 1000, kg / 907.185], rel=0.005)


def test_each_chart_has_its_data_and_no_formula(report):
    links = report.locator("a.data").evaluate_all("links => links.map(link => [link.download, link.href])")
    assert len(links) >= 10
    for name, href in links:
        rows = pd.read_csv(io.BytesIO(base64.b64decode(href.split(",")[1])), dtype=str)
        assert re.fullmatch(r"[\w-]+\.csv", name) and len(rows) > 0
        assert not any(str(cell).startswith("=") for cell in [*rows.columns, *rows.to_numpy().flat])
    with report.expect_download() as download:
        report.locator("a.data:visible").first.press("Enter")
    assert "'=SUM(A1)" in Path(download.value.path()).read_text()


def test_names_stay_text_in_the_page_and_out_of_paths(report, results):
    expect(report.locator("h1")).to_have_text("<script>alert(1)</script> Bay")
    assert report.locator("script").count() == 3 and report.locator("img[src=x]").count() == 0
    assert list(results.parent.iterdir()) == [results]
    assert all(re.fullmatch(r"[\w.-]+", path.name) for path in results.rglob("*"))


def test_the_keyboard_reaches_every_control(report):
    reached = set()
    for _ in range(40):
        report.keyboard.press("Tab")
        reached.add(report.evaluate("document.activeElement.id || document.activeElement.classList[0]"))
    assert {"units", "plan", "view", "against", "reef", "water", "bay-map", "play", "time", "data"} <= reached


@pytest.mark.parametrize("width", [768, 1366])
def test_it_fits_a_tablet_and_a_laptop(visit, results, width):
    assert visit((results / "report.html").as_uri(), width).evaluate("document.documentElement.scrollWidth") <= width


@pytest.mark.parametrize(
    ("line", "has_map"),
    [
        (["site", TESTS / "site" / "bay.toml", "--set", "end=2021-03-01"], True),
        (["drift", TESTS / "pages" / "bay.toml", "--set", "drift.release=[{ reef = '../x', time = 2020-06-01, count = 200 }]"], True),
        (["sweep", TESTS / "support" / "small-bay.toml", "--vary", "water.salinity=10,20"], False),
    ],
)
def test_other_commands_have_reports_in_the_same_design(visit, command, tmp_path, line, has_map):
    command(*line, "--out", tmp_path / "out")
    page = visit((tmp_path / "out" / "report.html").as_uri(), 768)
    expect(page.locator(".answer h2")).to_be_visible()
    assert page.locator(".bay-map canvas:visible").count() >= has_map and page.locator("a.data").count() > 0
    assert page.evaluate("document.documentElement.scrollWidth") <= 768
