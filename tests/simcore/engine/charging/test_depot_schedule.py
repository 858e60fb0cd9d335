import json

import pytest

from simcore.base.plain import plain
from simcore.engine.charging.depot.scenario import read
from simcore.engine.charging.depot.verify import faults
from simcore.engine.charging.planner import make_plan
from tests.support.depots import at, dated, depot, van


def planned(*vehicles, **changes):
    return plain(json.loads(json.dumps(make_plan(depot(*vehicles, **changes)), allow_nan=False)))


@pytest.mark.parametrize(
    ("start", "leave", "hours"),
    [
        ("2026-03-29T00:00:00+01:00", "2026-03-30T00:00:00+02:00", 23),
        ("2026-10-25T00:00:00+02:00", "2026-10-26T00:00:00+01:00", 25),
    ],
)
def test_a_day_on_which_the_clocks_change_has_its_true_length(start, leave, hours):
    plan = planned(van(arrive=start, leave=leave, max_kw=1, target_soc=1), start=start, timezone="Europe/Berlin")
    assert plan["vehicles"][0]["power_kw"] == pytest.approx([1] * hours)
    assert plan["intervals"]["edges"][-1] == leave


def test_quarter_hour_prices_are_followed_within_hourly_steps():
    plan = planned(van(leave=1, target_soc=0.3), buy_price=dated([0.4, 0.1, 0.3, 0.2], 15))
    assert plan["vehicles"][0]["interval_kw"] == pytest.approx([0, 10, 0, 10])
    assert (plan["cost"], plan["peak_kw"]) == pytest.approx((0.75, 5))


def test_hourly_prices_hold_for_each_quarter_hour_step():
    plan = planned(van(leave=2, target_soc=0.3), buy_price=dated([0.4, 0.1], 60), step_minutes=15)
    assert plan["vehicles"][0]["power_kw"] == pytest.approx([0, 0, 0, 0, 10, 10, 0, 0], abs=1e-4)


@pytest.mark.parametrize("price", [0, 0.2, 2000])
@pytest.mark.parametrize("can_discharge", [False, True])
def test_on_a_flat_tariff_it_charges_at_once(price, can_discharge):
    plan = planned(van(can_discharge=can_discharge, wear_per_kwh=0), buy_price=price, sell_price=price)
    assert plan["vehicles"][0]["power_kw"] == pytest.approx([10, 10, 0, 0], abs=1e-4)
    assert "saves nothing" in plan["headline"]


def test_negative_prices_fill_the_battery_to_its_ceiling():
    plan = planned(van(max_soc=0.8), buy_price=-0.1)
    assert (plan["vehicles"][0]["final_soc"], plan["cost"], plan["saving"]) == pytest.approx((0.8, -3, 1))


def test_a_shortfall_is_shared_by_state_of_charge_and_named():
    plan = planned(van("small"), van("big", usable_kwh=100), site_limit_kw=7.5)
    assert [vehicle["final_soc"] for vehicle in plan["vehicles"]] == pytest.approx([0.4, 0.4], abs=1e-5)
    assert "30.00 kWh in all: small, big" in plan["headline"]
    assert "higher limit" in plan["vehicles"][0]["advice"]
    assert plan["summary"]["short"] == 2


def test_a_stay_too_short_is_told_from_a_site_too_weak():
    assert "10.00 kWh short: it needs a longer stay or a stronger" in planned(van(leave=1))["vehicles"][0]["advice"]


def test_energy_that_charging_on_arrival_fails_to_deliver_is_priced():
    plan = planned(van("stays"), van("hurries", 0.5, 2.5), site_limit_kw=10)
    assert (plan["shortfall_kwh"], plan["on_arrival"]["shortfall_kwh"]) == pytest.approx((0, 15))
    assert max(plan["on_arrival"]["site_kw"]) <= 10
    assert plan["saving"] == pytest.approx(0, abs=1e-4)


def test_one_that_arrives_under_its_floor_sells_only_down_to_it():
    vehicle = van(soc=0.1, target_soc=0.1, min_soc=0.2, leave=3, can_discharge=True, wear_per_kwh=0)
    plan = planned(vehicle, buy_price=[0.9, 0.1, 0.9], sell_price=[0.8, 0, 0.8])
    assert plan["vehicles"][0]["power_kw"] == pytest.approx([0, 10, -5], abs=1e-4)


def test_one_that_arrives_over_its_ceiling_charges_only_back_to_it():
    vehicle = van(soc=0.9, max_soc=0.8, leave=2, can_discharge=True, wear_per_kwh=0)
    plan = planned(vehicle, buy_price=[0.9, -0.5], sell_price=[0.8, -0.6])
    assert plan["vehicles"][0]["power_kw"] == pytest.approx([-10, 5], abs=1e-4)


def test_without_a_selling_price_one_vehicle_can_still_feed_another():
    plan = planned(van("full", soc=1, can_discharge=True, wear_per_kwh=0.01), van("empty"), site_limit_kw=0)
    assert (plan["shortfall_kwh"], plan["cost"], plan["sold_kwh"]) == pytest.approx((0, 0.2, 0), abs=1e-4)


def test_out_of_time_it_returns_a_valid_plan_and_a_true_gap():
    prices = [0.4, 0.3, -0.1, 0.1]
    hurried, best = planned(buy_price=prices, time_limit_s=0), planned(buy_price=prices)
    assert hurried["shortfall_kwh"] == 0
    assert hurried["cost"] - hurried["gap"] <= best["cost"] < hurried["cost"]
    assert "The search stopped" in hurried["notes"][0]


@pytest.mark.parametrize(
    ("vehicle", "kw", "fault"),
    [
        (van(leave=1), [0, 1], "not plugged in"),
        (van(), [11, 0], "max_kw"),
        (van(), [9, 0], "its limit"),
        (van(soc=0.9), [3, 3], "max_soc"),
        (van(soc=0.9), [-1, 0], "cannot discharge"),
        (van(soc=0.9, can_discharge=True, wear_per_kwh=0), [-1, 0], "no sell_price"),
        (van(can_discharge=True, wear_per_kwh=0), [-1, 5], "min_soc"),
    ],
)
def test_the_check_finds_each_broken_constraint(vehicle, kw, fault):
    site = read(depot(vehicle, site_limit_kw=8))
    assert fault in next(faults(site, [site.start_s + 3600 * hour for hour in range(3)], [kw]))


def test_intervals_are_cut_at_steps_arrivals_and_departures():
    plan = planned(van(arrive=0.25, leave=1.5))
    assert plan["intervals"]["edges"] == [at(hours) for hours in (0, 0.25, 1, 1.5)]
    assert plan["vehicles"][0]["power_kw"] == pytest.approx([7.5, 5])
