"""The planner's page, as a planner uses it."""

import json
import re

import pandas as pd
import pytest
from playwright.sync_api import expect


def click_map(page, *places):
    box = page.locator(".bay-map").bounding_box()
    for across, down in places:
        page.mouse.click(box["x"] + across * box["width"], box["y"] + down * box["height"])


def press(page, name):
    page.get_by_role("button", name=name, exact=True).press("Enter")


def enter(field, text):
    field.fill(text)
    field.blur()


@pytest.fixture
def page(visit, planner):
    page = visit(planner.url)
    expect(page.locator("#total")).to_have_text("This plan has nothing in it yet.")
    return page


def test_a_drawn_plan_is_run_and_saved_and_gives_the_same_numbers(page, planner, command, number):
    expect(page.locator("h1")).to_have_text("<script>alert(1)</script> Bay")
    enter(page.get_by_label("Its name"), "../<script>")
    press(page, "Draw an outline")
    corners = [(0.48, 0.48), (0.53, 0.48), (0.53, 0.54), (0.48, 0.54)]
    click_map(page, *corners, corners[0])
    expect(page.locator("#total")).to_contain_text("This plan costs $")
    press(page, "Run")
    expect(page.locator("#message")).to_have_text("The run is done.")

    summary = pd.read_csv(planner.out / "run" / "summary.csv").query("plan == '../<script>'").set_index("metric")
    row = page.locator("#outcome tbody tr").first
    expect(row.locator("th")).to_have_text("../<script>")
    assert number(row.locator("b").first.inner_text()) == pytest.approx(summary.change.market_oysters, rel=0.005)
    expect(page.locator("#total")).to_have_text(f"This plan costs ${summary['mean'].cost_usd:,.0f}.")
    with page.expect_popup() as report:
        page.get_by_role("link", name="Open the full report").click()
    expect(report.value.locator(".answer h2")).to_contain_text("../<script>")

    press(page, "Save as a scenario")
    expect(page.locator("#message")).to_contain_text("Saved as")
    assert sorted(path.name for path in planner.home.iterdir()) == ["bay.toml", "drawn"]
    command("run", planner.out / "plans.toml", "--no-report", "--out", planner.home / "again")
    for name in ["summary.csv", "timeseries.csv"]:
        assert (planner.home / "again" / name).read_bytes() == (planner.out / "run" / name).read_bytes()


def test_a_planting_by_keyboard_is_priced_and_outlasts_a_drawing_on_land(page):
    press(page, "Place a round patch")
    page.keyboard.press("Enter")
    enter(page.get_by_label("Price, if not the usual"), "100 usd/yd3")
    # 20 acres at 200 cubic yards each, to within the circle's rounding.
    expect(page.locator("#total")).to_have_text(re.compile(r"costs \$(399|400),\d{3}"))
    press(page, "Place a round patch")
    click_map(page, (0.15, 0.08))
    expect(page.locator("fieldset.faulty")).to_contain_text(re.compile("land"))
    press(page, "Run")
    expect(page.locator("#message")).to_contain_text("Mend or remove “Planting 2” first")
    page.reload()
    page.locator("fieldset.faulty").get_by_role("button", name="Remove").press("Enter")
    expect(page.locator("#total")).to_have_text(re.compile(r"costs \$(399|400),\d{3}"))


def test_an_uploaded_closure_shuts_out_the_fleet(page, planner):
    ring = [[-84.93, 29.69], [-84.87, 29.69], [-84.87, 29.74], [-84.93, 29.74], [-84.93, 29.69]]
    page.locator("#kind").select_option("close")
    upload = {"name": "../all.geojson", "mimeType": "application/json", "buffer": b"not a map"}
    page.locator("#file").set_input_files(upload)
    expect(page.locator("#message.fault")).to_contain_text("cannot be read")
    page.locator("#file").set_input_files(upload | {"buffer": json.dumps({"type": "Polygon", "coordinates": [ring]}).encode()})
    expect(page.locator("#total")).to_have_text("This plan costs $0.")
    press(page, "Run")
    expect(page.locator("#message")).to_have_text("The run is done.")
    landed = pd.read_csv(planner.out / "run" / "summary.csv").query("metric == 'harvested_oysters'").set_index("plan")["mean"]
    assert landed["no action"] > 0 == landed["Plan 1"]


@pytest.mark.parametrize("planner", [["--replicates", "900", "--set", "close_up=Rock"]], indirect=True)
def test_a_run_shows_a_first_answer_and_progress_and_can_be_cancelled(page, planner):
    press(page, "Place a round patch")
    page.keyboard.press("Enter")
    press(page, "Run")
    expect(page.locator("#outcome h2")).to_have_text("A first answer")
    expect(page.locator("progress")).to_have_attribute("value", re.compile(r"0\.\d+"))
    press(page, "Cancel")
    expect(page.locator("#message")).to_have_text("The run was cancelled. Your plans are kept.")
    assert page.locator("fieldset").count() == 1 and list(planner.out.iterdir()) == []


def test_it_has_every_layer_and_fits_a_tablet(visit, planner):
    page = visit(planner.url, 768)
    for layer in ["depth", "salinity", "suitability"]:
        page.locator("#water").select_option(label=page.locator("#water option", has_text=layer).inner_text())
        expect(page.locator(".legends")).to_contain_text(layer, ignore_case=True)
    assert page.evaluate("document.documentElement.scrollWidth") <= 768
