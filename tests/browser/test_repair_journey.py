from playwright.sync_api import expect

from tests.support.live import charts_drawn, join, scrolls_sideways

TABLET = {"width": 820, "height": 1180}
SCANNER = "DTC list (2)\nP0A80-123 Replace Hybrid Battery Pack\nP3023 Battery Block 13 Becomes Weak X X X"
PASTE = """(text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text", text);
    const paste = new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true });
    document.activeElement.dispatchEvent(paste);
}"""


def open_repair(page, server):
    page.goto(server.url)
    page.get_by_role("link", name="Open a repair").click()
    page.get_by_label("Plate").fill("ABC1D23")
    page.get_by_label("Pack").select_option(label="Prius 2010–15, Auris")
    page.get_by_label("Fault codes").fill(SCANNER)
    page.get_by_role("button", name="Open the repair").click()
    expect(page.locator("#codes")).to_contain_text("Block 13 is weak.")
    page.wait_for_load_state()


def test_a_technician_goes_from_pasted_codes_to_the_customers_report(serve, page):
    server = serve()
    page.set_viewport_size(TABLET)
    join(page, server)
    page.goto(f"{server.url}/workshop/modules/donor/")
    page.get_by_label("Name").fill("Donor")
    page.get_by_label("Pack").select_option(label="Prius c, Aqua, Yaris")
    page.get_by_role("button", name="Save").click()
    page.get_by_role("link", name="Enter results").click()
    page.wait_for_load_state()
    page.get_by_label("Numbers are in").select_option("mAh")
    page.get_by_label("M-00001").focus()
    page.evaluate(PASTE, "Capacity\r\n3000\r\n4100\r\n\r\n5650\r\n")
    expect(page.locator("[data-state=saved]")).to_have_count(3)

    open_repair(page, server)
    expect(page.locator(".tile.state-test")).to_have_count(4)
    assert page.locator(".result-rows").bounding_box()["height"] < TABLET["height"] / 2
    page.get_by_label("Numbers are in").focus()
    for _ in range(3):  # past the two check boxes
        page.keyboard.press("Tab")
    typed = {2: "4000", 3: "62%", 4: "4050 mAh", 5: "13,7 17:30", 25: "2,1"}
    for position in range(1, 29):
        page.keyboard.type(typed.get(position, "4"))
        page.keyboard.press("Enter")
    expect(page.locator("[data-state=saved]")).to_have_count(27)
    expect(page.locator("[data-state=refused]")).to_contain_text("Is it in mAh?")
    for _ in range(26):
        page.keyboard.press("ArrowUp")
    page.keyboard.type("4,0\n")
    expect(page.locator(".tile.state-good")).to_have_count(27)
    expect(page.locator("#advice")).to_contain_text("M-00002")
    assert not scrolls_sideways(page)

    page.get_by_role("button", name="Accept, and reserve the stock").click()
    page.get_by_role("button", name="Record the swap").click()
    page.get_by_label("Distance driven").fill("20")
    page.get_by_label("Price of the repair").fill("1800")
    page.get_by_label("Price of a new pack").fill("15000")
    page.get_by_role("button", name="Finish the repair").click()
    page.get_by_role("link", name="Customer’s report").click()
    expect(page.locator(".answer")).to_contain_text("We replaced 1 of the battery’s 28 modules.")
    expect(page.locator(".answer")).to_contain_text("13,200 less than a new pack")
    assert charts_drawn(page) == ["Before and after"]
    assert "Traceback" not in server.output


def test_a_lost_connection_and_a_reload_lose_nothing_typed(serve, page):
    server = serve()
    join(page, server)
    open_repair(page, server)
    page.evaluate("() => { window.fetch = () => Promise.reject(new TypeError('offline')) }")
    page.get_by_label("Module 1", exact=True).focus()
    page.keyboard.type("3,9\noops\n4.1")
    expect(page.get_by_text("No connection")).to_be_visible()
    assert server.query("select * from workshop_moduletest") == []
    page.reload()
    expect(page.locator("[data-state=saved]")).to_have_count(2)
    expect(page.get_by_label("Module 2", exact=True)).to_have_value("oops")
    assert server.query("select capacity_ah from workshop_moduletest order by id") == [(3.9,), (4.1,)]


def test_the_rows_to_test_follow_the_advice(serve, page):
    server = serve()
    join(page, server)
    open_repair(page, server)
    page.get_by_label("Only those to test").check()
    page.get_by_placeholder("to test").first.focus()
    page.keyboard.type("2\n2\n2\n2\n")  # so poor a reference needs four more modules
    expect(page.locator("#pack")).to_contain_text("too few to condemn")
    expect(page.locator(".result:visible")).to_have_count(8)
    expect(page.get_by_placeholder("to test")).to_have_count(4)
