import pytest

from charging import plans
from tests.support.pages import assert_valid_plotly, text_of

pytestmark = pytest.mark.django_db


def test_the_report_shows_who_goes_where_and_who_is_left_out(engineer, work):
    cars = {"<b>Empty</b>": 0.3, "Second": 0.3, "Flat": 0.05, "Full": 1}
    scenario = {
        "kind": "group",
        "currency": "EUR",
        "sample": True,
        "window_h": 1,
        "vehicles": [{"name": name, "model": "Kia e-Niro", "soc": soc, "position_km": 0} for name, soc in cars.items()],
        "stations": [
            {"name": f"km{km}", "position_km": km, "points": 1, "buy_price": 0.2, "sell_price": 2} for km in (2, 5)
        ],
    }
    plan = plans.start("Crowded", scenario, None)
    work()
    plan.refresh_from_db()
    page = engineer.get(plan.report.get_absolute_url())
    assert "<b>Empty</b>" not in page.text
    for words in ("Flat is not served", "would pass the limit of km2", "made-up prices", "Who goes where"):
        assert words in text_of(page)
    charts = plan.report.document.charts
    assert [chart.title for chart in charts[2:]] == ["All buyers at one station", "All sellers at one station"]
    for chart in charts:
        assert_valid_plotly(chart)
    assert "unserved: 1" in plan.report.headline
