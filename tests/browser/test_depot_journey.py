from playwright.sync_api import expect

from tests.support.live import charts_drawn, join, scrolls_sideways

# Made up: dear in the evening, cheap after midnight.
PRICES = "Start;Price (EUR/MWh)\n" + "".join(
    f"2027-03-{10 + hour // 24}T{hour % 24:02}:00+01:00;{400 if hour < 24 else 100},0\n" for hour in range(12, 36)
)


def test_an_operator_imports_a_tariff_and_plans_a_depots_night(serve, page):
    server = serve()
    join(page, server)
    page.goto(f"{server.url}/charging/tariffs/")
    page.get_by_role("link", name="Import prices").click()
    page.locator("input[type=file]").set_input_files(
        {"name": "spot.csv", "mimeType": "text/csv", "buffer": PRICES.encode()}
    )
    page.get_by_label("New tariff’s time zone").select_option("Europe/Berlin")
    page.get_by_role("button", name="Confirm").click()
    page.get_by_role("heading", name="spot", exact=True).wait_for()
    assert charts_drawn(page) == ["Prices"]

    page.goto(f"{server.url}/charging/depots/new/")
    page.get_by_label("Name").fill("Yard")
    page.get_by_label("Tariff").select_option(label="spot")
    page.get_by_label("Site’s limit").fill("15")
    page.get_by_role("button", name="Save").click()
    page.get_by_role("link", name="Plan a night").click()
    stay = {
        "Vehicle": "Van <b>1</b>",
        "Arrives": "2027-03-10T18:00",
        "Leaves": "2027-03-11T06:00",
        "SoC (%)": "34",
        "Target (%)": "80",
        "Usable (kWh)": "50",
    }
    for label, text in stay.items():
        page.get_by_label(label, exact=True).first.fill(text)
    page.get_by_role("button", name="Plan the night").click()

    # 23 kWh into the battery is 25 kWh at the plug: 2.50 after midnight, against 10.00 on arrival.
    expect(page.locator(".figures")).to_contain_text("2.50")
    expect(page.locator(".figures")).to_contain_text("7.50")
    assert len(charts_drawn(page)) >= 2
    page.get_by_role("button", name="Export the schedule").click()
    with page.expect_download() as download:
        page.get_by_role("link", name="OCPP 1.6").click()
    assert "chargingSchedulePeriod" in download.value.path().read_text()
    page.set_viewport_size({"width": 390, "height": 800})
    page.reload()
    charts_drawn(page)
    assert not scrolls_sideways(page)
    assert "Traceback" not in server.output
