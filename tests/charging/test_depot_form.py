from datetime import UTC, datetime

import pytest
from django.urls import reverse

from charging.depot_scenario import start_depot_plan
from charging.models import Depot, EvModel, Plan, Roster, Tariff, Vehicle
from tests.support.fleet import log_file
from tests.support.pages import as_filled, text_of

STAY = {"name": "Leaf 1", "arrive": "2026-03-10T18:20", "leave": "2026-03-11T07:00", "target_soc": "80"}
SHEET = "Vehicle,Arrival,Departure,SoC (%),Target (%)\nLeaf 1,01:00,07:00,35,90\nGuest,22:00,06:30,20,80\n"


@pytest.fixture
def depot(db):
    tariff = Tariff.objects.create(
        name="Flat", currency="EUR", time_zone="Europe/Berlin", buy_price=0.2, demand_charge_per_kw=0.1
    )
    Vehicle.objects.create(name="Leaf 1", model=EvModel.objects.get(name="Nissan Leaf"), soc=0.4, max_kw=6.6)
    return Depot.objects.create(name="Yard", tariff=tariff, site_limit_kw=30)


@pytest.fixture
def address(depot):
    return reverse("plan-depot", args=[depot.pk])


@pytest.fixture
def send(engineer, address):
    def send(*stays):
        cells = {f"stays-{at}-{key}": value for at, stay in enumerate(stays) for key, value in stay.items()}
        counts = {"stays-TOTAL_FORMS": len(stays), "stays-INITIAL_FORMS": 1}
        return engineer.post(address, as_filled(engineer.get(address).context["form"]) | cells | counts)

    return send


@pytest.fixture
def on_28_march(monkeypatch):
    monkeypatch.setattr("django.utils.timezone.now", lambda: datetime(2026, 3, 28, 12, tzinfo=UTC))


def times(page):
    return [[f"{row[key].value():%d %H:%M}" for key in ("arrive", "leave")] for row in page.context["form"].rows]


def test_records_supply_what_is_left_out_and_a_removed_row_is_passed_over(send, depot):
    assert send({}, STAY | {"name": "leaf 1"}).status_code == 302
    plan = Plan.objects.get()
    (stay,) = plan.scenario["vehicles"]
    assert [stay[key] for key in ("soc", "usable_kwh", "max_kw", "battery_price")] == [0.4, 36, 6.6, 5646.8]
    assert (stay["arrive"], plan.scenario["start"]) == ("2026-03-10T18:20:00+01:00", "2026-03-10T18:00:00+01:00")
    assert (plan.scenario["site_limit_kw"], plan.scenario["demand_charge_per_kw"]) == (30, 0.1)
    assert (plan.depot, plan.vehicles.get().name) == (depot, "Leaf 1")


@pytest.mark.parametrize(
    ("change", "cell"),
    [
        ({"usable_kwh": ""}, "usable_kwh"),
        ({"leave": "2026-03-10T07:00"}, "leave"),
        ({"leave": "2027-03-11T07:00"}, "leave"),
        ({"leave": "2026-03-29T02:30"}, "leave"),
        ({"arrive": "0026-03-10T18:00"}, "arrive"),
        ({"can_discharge": "on"}, "wear_per_kwh"),
        ({"soc": "140"}, "soc"),
        ({"target_soc": "1"}, "target_soc"),
        ({"name": "Leaf 1"}, "name"),
    ],
)
def test_an_error_stands_beside_its_cell_and_nothing_typed_is_lost(send, change, cell):
    typed = STAY | {"name": "Guest", "soc": "33,5", "usable_kwh": "50"} | change
    page = send(STAY, {}, typed)
    assert [list(row.errors) for row in page.context["form"].rows] == [[], [cell]]
    assert all(f'value="{value}"' in page.text for value in typed.values() if value not in ("", "on"))
    assert not Plan.objects.exists()


def test_a_target_typed_as_a_fraction_is_refused_but_no_target_is_allowed(send):
    assert "Write 85 for that share" in text_of(send(STAY | {"target_soc": "0,85"}))
    assert not Plan.objects.exists()
    assert send(STAY | {"target_soc": "0"}).status_code == 302


def test_a_plan_needs_a_vehicle(send):
    assert "at least one vehicle" in text_of(send({}))


def test_an_hour_that_comes_twice_is_asked_about(send):
    stay = STAY | {"arrive": "2026-10-24T18:00", "leave": "2026-10-25T02:30"}
    assert "Leaves: which 02:30?" in text_of(send(stay))
    send(stay | {"leave_fold": "1"})
    assert Plan.objects.get().scenario["vehicles"][0]["leave"] == "2026-10-25T02:30:00+01:00"


def test_a_repeat_keeps_the_local_hours_and_takes_the_present_charge(on_28_march, send, engineer, address):
    send(STAY)
    Vehicle.objects.update(soc=0.55)
    page = engineer.get(address, {"repeat": Plan.objects.get().pk})
    assert times(page) == [["28 18:20", "29 07:00"]]
    assert page.context["form"].rows[0]["soc"].value() == "55"


def confirm(client, work, depot, text):
    address = client.post("/uploads/new/stays/", {"file": log_file(text)}, query_params={"depot": depot.pk}).url
    work()
    shown = client.get(address).context
    values = as_filled(shown["mapping"]) | as_filled(shown["details"], job=shown["upload"].job_id, confirm="")
    return client.post(address, values, follow=True)


def test_a_sheet_fills_the_coming_night_and_can_be_deleted(on_28_march, engineer, work, depot, address):
    assert "Plan with these stays" in text_of(confirm(engineer, work, depot, SHEET))
    roster = Roster.objects.get()
    assert times(engineer.get(address, {"roster": roster.pk})) == [["29 01:00", "29 07:00"], ["28 22:00", "29 06:30"]]
    assert roster.url("delete") in engineer.get(depot.url("detail")).text
    engineer.post(roster.url("delete"))
    engineer.post(depot.url("delete"))
    assert not Depot.objects.exists()


def test_a_sheet_with_a_bad_row_is_not_saved(engineer, work, depot):
    assert "Nothing was saved" in text_of(confirm(engineer, work, depot, SHEET + "Late,soon,07:00,20,80\n"))
    assert not Roster.objects.exists()


def test_a_finished_plan_is_exported_by_whoever_can_see_it(signed_in, work, depot):
    stay = {"name": "=A1", "arrive": "2026-03-10T18:00Z", "leave": "2026-03-11T06:00Z", "usable_kwh": 40}
    plan = start_depot_plan(depot, [stay | {"soc": 0.3, "target_soc": 0.8}], {}, None, is_sample=True)
    viewer = signed_in("manager")
    links = {form: reverse("plan-export", args=[plan.pk, form]) for form in ("csv", "ocpp16", "ocpp201", "ocpp21")}
    assert "no schedule yet" in text_of(viewer.get(links["csv"], follow=True))
    work()
    report = viewer.get(plan.url("detail"), follow=True)
    assert all(link in report.text for link in links.values())
    first = viewer.get(links["csv"]).text.splitlines()[1]
    assert first.startswith("'=A1,2026-03-10T19:00:00+01:00")
    assert first.endswith("sample data")
    assert viewer.get(links["ocpp201"]).json()["requests"][0]["vehicle"] == "=A1"
    assert viewer.get(reverse("plan-export", args=[plan.pk, "pdf"])).status_code == 404
