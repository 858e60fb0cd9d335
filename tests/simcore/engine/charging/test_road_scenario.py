import pytest

from simcore.base.errors import InputError
from simcore.engine.charging.road.scenario import parse_road
from tests.support.road import car, scenario, series, stop


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"vehicles": [car(60)]}, "vehicles.car.soc .* 0.6 for 60 %"),
        ({"vehicles": [car(float("nan"))]}, "vehicles.car.soc"),
        ({"vehicles": [car(model="Kona")]}, "Hyundai Kona"),
        ({"vehicles": [car(model=None, km_per_kwh=5)]}, "usable_kwh is missing"),
        ({"vehicles": [car(max_kw=0)]}, "max_kw"),
        ({"vehicles": [car(maxkw=7)]}, "Did you mean max_kw"),
        ({"vehicles": [car(), car()]}, "used twice"),
        ({"vehicles": [car(position_km=None, latitude=1, longitude=2)]}, "or all by latitude"),
        ({"stations": []}, "stations is empty"),
        ({"stations": [stop(points=1.5)]}, "whole number"),
        ({"stations": [stop(points=None)], "kind": "group"}, "points is missing"),
        ({"stations": [stop(buy_price=[0.2] * 23)]}, "24 hourly"),
        ({"stations": [stop(buy_price="0,2")]}, "buy_price must be a number"),
        ({"stations": [stop(buy_price=series("2026-03-10T00:00Z", [0.2]))]}, "depart needs a date"),
        ({"currency": "BRL"}, "battery_price .* in BRL"),
        ({"currency": "€"}, "currency"),
        ({"depart": "25:00"}, "depart"),
        ({"depart": "2026-10-25T02:30"}, "with its offset"),
        ({"timezone": "Europe"}, "timezone"),
        ({"policy": "study"}, "policy"),
        ({"policy": {"wear": "cycle"}}, "In policy"),
        ({"policy": {"buy_at": 0.85}}, "target must be at least buy_at"),
        ({"sell_at": 0.6}, "above buy_at"),
        ({"speed": 50}, "speed_kmh"),
    ],
)
def test_bad_input_is_refused_by_name(changes, words):
    with pytest.raises(InputError, match=words):
        parse_road(scenario() | changes)


def test_a_setting_at_the_top_wins_over_the_policy():
    settings = parse_road(scenario(policy={"target": 0.9, "sell_floor": 0.6}, target=0.95)).settings
    assert (settings.target, settings.sell_floor, settings.reach_floor) == (0.95, 0.6, 0.1)


def test_a_vehicles_own_figures_override_its_models():
    (vehicle,) = parse_road(scenario([car(battery_price=60_000, id=3, note="ours")], currency="BRL")).vehicles
    assert (vehicle.battery_price, vehicle.max_kw) == (60_000, pytest.approx(0.7 * 64 * 60 / 44))
