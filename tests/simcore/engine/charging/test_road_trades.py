import numpy as np
import pytest

from simcore.engine.charging.road.scenario import parse_road
from simcore.engine.charging.road.trade import trade
from simcore.engine.charging.wear import cycle_wear, published_wear
from tests.support.road import advice_for, car, scenario, stop

LEAF, ZOE = "Nissan Leaf", "Renault Zoe ZE50"


@pytest.mark.parametrize(
    ("model", "soc", "reach_km"),
    [
        (LEAF, 0.96, 32.00),
        ("Peugeot e-2008", 0.95, 37.50),
        (ZOE, 0.98, 52.29),
        ("BMW i3", 0.95, 32.30),
        ("Peugeot e-2008", 0.98, 45.00),
        ("Hyundai Kona", 0.55, 18.29),
        ("Hyundai Kona", 0.60, 36.57),
    ],
)
def test_reach_matches_the_study(model, soc, reach_km):
    assert advice_for(car(soc, model), policy="reference")["reach_km"] == pytest.approx(reach_km, abs=0.005)


@pytest.mark.parametrize(("soc", "role"), [(0, "park"), (0.1, "buy"), (0.7, "buy"), (0.71, "hold"), (0.9, "sell")])
def test_each_threshold_belongs_to_the_role_that_trades(soc, role):
    assert advice_for(car(soc))["role"] == role


def test_a_batterys_life_of_full_cycles_costs_its_price():
    assert 649 * cycle_wear(40, 40, 6000) == pytest.approx(6000)
    assert published_wear(10, 40, 6000) == pytest.approx(6000 / (40 * 649 * 0.25**-0.795))
    assert cycle_wear(0, 40, 6000) == published_wear(0, 0, 6000) == 0


def grid_costs(energy_kwh, hourly, arrive_h, power_kw, trip_kwh, selling):
    """A Zoe's net cost, with the money counted hour by hour."""
    hours = np.arange(72)
    end_h = arrive_h + energy_kwh[:, None] / power_kw
    connected_h = np.clip(np.minimum(end_h, hours + 1) - np.maximum(arrive_h, hours), 0, None)
    price = connected_h @ np.tile(hourly, 3) * power_kw / energy_kwh
    wear = 7764.3 / (649 * ((trip_kwh + selling * energy_kwh) / 52) ** -0.795)
    return wear + (-price * (energy_kwh - trip_kwh) if selling else price * energy_kwh)


@pytest.mark.parametrize("selling", [False, True])
def test_no_amount_on_a_dense_grid_beats_the_best(selling):
    random, between_breakpoints = np.random.default_rng(4), 0
    for _ in range(200):
        hourly = random.choice([-0.3, 0.05, 0.15, 0.18, 0.2, 0.3, 2.5], 24)
        km, power_kw, hour = random.uniform(1, 30), random.uniform(3, 22), int(random.integers(24))
        vehicle = car(0.98 if selling else 0.4, ZOE, max_kw=power_kw)
        station = stop(km, buy_price=hourly.tolist(), sell_price=hourly.tolist())
        road = parse_road(scenario([vehicle], [station], depart=f"{hour}:20"))
        found = trade(road, road.vehicles[0], road.stations[0], road.depart_s)
        trip_kwh, best = km / 5.5866, found.best()
        low, high = (trip_kwh, 0.48 * 52 - trip_kwh) if selling else (trip_kwh + 0.4 * 52, trip_kwh + 0.6 * 52)
        amounts = np.append(np.linspace(low, high, 1500), best.energy_kwh)
        costs = grid_costs(amounts, hourly, hour + 1 / 3 + km / 80, power_kw, trip_kwh, selling)
        assert low - 1e-9 <= best.energy_kwh <= high + 1e-9
        assert best.net_cost == pytest.approx(costs[-1], abs=1e-6)
        if selling and costs.min() >= 0:
            assert best.energy_kwh == pytest.approx(high)
        else:
            assert best.net_cost <= costs.min() + 1e-6
        between_breakpoints += best.energy_kwh not in found.breakpoints_kwh
    assert bool(between_breakpoints) == selling


def test_a_return_trip_doubles_the_trip_but_never_overfills_the_battery():
    there_kwh = 20 / 5.7143
    option = advice_for(car(), stop(20), return_trip=True)["options"][0]
    assert option["energy_kwh"] == pytest.approx(2 * there_kwh + 0.2 * 64)
    option = advice_for(car(), stop(20, buy_price=-0.1), return_trip=True)["options"][0]
    assert option["energy_kwh"] == pytest.approx(there_kwh + 0.4 * 64)


def test_a_negative_selling_price_is_never_a_profit():
    assert advice_for(car(0.98), stop(40, sell_price=-3), wear="published")["best"] is None


def test_a_window_caps_the_amount_and_rules_out_what_cannot_fit():
    road = parse_road(scenario([car(max_kw=10)], [stop(0)]))
    arguments = road, road.vehicles[0], road.stations[0], road.depart_s
    assert trade(*arguments, within_h=1.5).breakpoints_kwh == pytest.approx([12.8, 15])
    assert trade(*arguments, within_h=1) is None


def test_coordinates_give_the_great_circle_times_the_road_factor():
    vehicle = car(position_km=None, latitude=60, longitude=179.9)
    station = stop(position_km=None, latitude=60, longitude=-179.9)
    option = advice_for(vehicle, station, road_factor=1.5)["options"][0]
    assert option["distance_km"] == pytest.approx(1.5 * 0.2 * 111.195 / 2, rel=1e-4)
