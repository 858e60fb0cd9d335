import re

import pytest
from playwright.sync_api import expect

from tests.support.battery_logs import END_SOC, PACK, START_SOC, drive_csv
from tests.support.live import charts_drawn, join


def add(page, address, texts, choices):
    page.goto(address)
    for label, option in choices.items():
        page.get_by_label(label, exact=True).select_option(label=option)
    for label, text in texts.items():
        page.get_by_label(label, exact=True).fill(text)
    page.get_by_role("button", name="Save").click()
    page.get_by_text("Saved “").wait_for()


def test_an_operator_goes_from_a_log_to_a_plan_that_starts_from_its_estimate(serve, page):
    server = serve()
    join(page, server)
    site = f"{server.url}/charging"
    add(page, f"{site}/tariffs/new/", {"Name": "Flat", "Buying price": "0,25"}, {"Currency": "EUR – Euro"})
    add(page, f"{site}/stations/new/", {"Name": "Corner", "Along the road": "3"}, {"Tariff": "Flat"})
    car = {"Name": "Leaf", "State of charge": "99", "Along the road": "0"}
    add(page, f"{site}/vehicles/new/", car, {"EV model": "Nissan Leaf"})

    page.get_by_role("link", name="Upload a battery log").click()
    page.locator("input[type=file]").set_input_files(
        {"name": "drive.csv", "mimeType": "text/csv", "buffer": drive_csv()}
    )
    page.get_by_label("Simulated, not measured").check()
    page.get_by_role("button", name="Confirm").click()
    page.get_by_role("link", name="Fit a cell").click()
    page.get_by_label("Capacity").fill("2")
    page.get_by_label("State of charge at the start").fill(str(100 * START_SOC))
    page.get_by_label("Cells in series").fill(str(PACK["series_cells"]))
    page.get_by_label("Cells in parallel").fill(str(PACK["parallel_cells"]))
    page.get_by_role("button", name="Fit").click()
    expect(page.locator(".answer")).to_contain_text("follows the measured voltage")
    assert charts_drawn(page) == ["Measured and modelled voltage", "Open-circuit voltage"]
    page.get_by_label("Compare with").select_option("nmc")
    expect(page.locator(".legendtext", has_text="NMC formula").first).to_be_visible()
    page.get_by_role("button", name="Save to the cell library").click()

    page.get_by_role("link", name="Estimate the state of charge").click()
    page.get_by_label("State of charge at the start", exact=True).fill("50")
    page.get_by_role("button", name="Estimate").click()
    expect(page.locator(".answer")).to_contain_text("Decision: ")
    percent = re.search(r"is ([\d.]+)", page.locator(".answer").inner_text())[1]
    assert float(percent) == pytest.approx(100 * END_SOC, abs=2)
    assert len(charts_drawn(page)) == 3

    page.get_by_role("link", name="Plan for this vehicle").click()
    page.get_by_role("button", name="Make the plan").click()
    expect(page.get_by_text("Leaf should buy").first).to_be_visible()
    start = page.get_by_role("group", name="Where the plan starts from")
    expect(start).to_contain_text("Estimated from its log")
    assert float(start.locator("td").nth(1).inner_text()) == pytest.approx(float(percent), abs=0.11)
    assert "Traceback" not in server.output
