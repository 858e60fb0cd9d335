import io

import openpyxl
import pytest

from charging import plans
from tests.support.pages import assert_valid_plotly, text_of
from tests.support.road import car, scenario, series, stop

pytestmark = pytest.mark.django_db


@pytest.fixture
def report_on(work):
    def make(*parts, **more):
        plan = plans.start("", scenario(*parts, **more), None)
        work()
        plan.refresh_from_db()
        for chart in plan.report.document.charts:
            assert_valid_plotly(chart)
        return plan.report

    return make


def test_the_report_advises_each_vehicle_and_keeps_names_as_text(engineer, report_on):
    vehicles = [car(name="<b>Kona"), car(0.98, name="Full"), car(0.8, name="Idle")]
    report = report_on(vehicles, [stop(name="<i>Near", sell_price=0.9), stop(10)], sample=True)
    page = text_of(engineer.get(report.get_absolute_url()))
    assert all(words in page for words in ("<b>Kona should buy", "Full should sell", "Idle should hold", "made-up"))
    drawn = str([chart.figure for chart in report.document.charts])
    assert "<b>" not in drawn
    assert "<i>" not in drawn
    assert report.document.tables[-1].title == "Assumptions"


def test_the_workbook_holds_the_heat_map_with_its_blanks(engineer, report_on):
    midnight = "2026-03-10T00:00Z"
    report = report_on([car()], [stop(0, buy_price=series(midnight, [0.25, None, 0.5]))], depart=midnight)
    sheet = openpyxl.load_workbook(io.BytesIO(engineer.get(report.url("xlsx")).content))["Cost by station and hour"]
    hours, costs = list(sheet.values)[:2]
    assert (hours[1:4], costs[:4]) == (("00:00", "01:00", "02:00"), ("km0", 3.2, None, 6.4))


def test_by_coordinates_reach_is_a_ring_shortened_by_the_road_factor(report_on):
    place = {"position_km": None, "latitude": -20.0, "longitude": -44.0}
    report = report_on([car(**place)], [stop(**place)], policy="reference", road_factor=2)
    ring = next(trace for trace in report.document.charts[0].traces if trace["mode"] == "lines")
    assert max(ring["y"][:-1]) == pytest.approx(-20 + 36.57 / 2 / 111.195, abs=1e-4)


def test_with_nothing_in_reach_the_report_says_so(report_on):
    document = report_on([car(0.11)], [stop(50)]).document
    assert "no station to buy from" in document.answer
    assert (document.favourable, len(document.charts)) == (False, 1)
