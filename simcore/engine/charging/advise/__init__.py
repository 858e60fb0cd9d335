"""Advice for each vehicle on its own: every station in reach, at the given time and at each hour of that day."""

from collections.abc import Mapping
from typing import Any

from simcore.base.progress import Progress, no_progress
from simcore.engine.charging.advise import words
from simcore.engine.charging.advise.choices import Choices, Option, choices_of, hourly_buy_prices, trades_of
from simcore.engine.charging.advise.verify import verify
from simcore.engine.charging.road.model import Road
from simcore.engine.charging.road.scenario import parse_road
from simcore.engine.charging.road.trade import by_hour, reach_km


def check(scenario: Mapping[str, Any]) -> None:
    road = parse_road(scenario)
    for vehicle in road.vehicles:
        trades_of(road, vehicle)


def plan(scenario: Mapping[str, Any], progress: Progress = no_progress) -> dict[str, Any]:
    road = parse_road(scenario)
    buy_prices = hourly_buy_prices(road)
    fleet = []
    for vehicle in road.vehicles:
        fleet.append(choices_of(road, vehicle, buy_prices))
        progress(len(fleet) / len(road.vehicles))
    cost = sum(choices.advised.cost.net_cost for choices in fleet if choices.advised)
    result = {
        "headline": words.headline(road, fleet, cost).to_json(),
        "notes": [note.to_json() for note in words.notes(road, fleet, sample=scenario.get("sample", False))],
        "currency": road.currency,
        "depart": road.clock(road.depart_s),
        "hours": [road.clock(time_s) for time_s in by_hour(road)],
        "vehicles": [_vehicle(road, choices) for choices in fleet],
        "settings": road.settings.to_json(),
        "summary": {
            "currency": road.currency,
            "cost": float(cost),
            "saving": None,
            "vehicles": len(fleet),
            "short": sum(choices.stranded for choices in fleet),
        },
    }
    verify(road, result)
    return result


def _vehicle(road: Road, choices: Choices) -> dict[str, Any]:
    vehicle, hour = choices.vehicle, choices.best_hour
    return {
        "name": vehicle.name,
        "soc": vehicle.soc,
        "role": choices.role,
        "reach_km": reach_km(vehicle, road.settings),
        "best": choices.best.name if choices.best else None,
        "advised": choices.advised.name if choices.advised else None,
        "advice": words.advice(road, choices).to_json(),
        "best_hour": hour and {"depart": road.clock(hour.depart_s), **_option(road, hour)},
        "buy_back": choices.buy_back
        and {
            "station": choices.buy_back.station,
            "hour": road.clock(choices.buy_back.time_s),
            "price_per_kwh": choices.buy_back.per_kwh,
        },
        "options": [
            _option(road, option) | {"net_cost_by_hour": [other and other.cost.net_cost for other in hours]}
            for option, hours in zip(choices.options, choices.by_hour, strict=True)
        ],
    }


def _option(road: Road, option: Option) -> dict[str, Any]:
    trade, cost = option.trade, option.cost
    return {
        "name": option.name,
        "distance_km": trade.distance_km,
        "trip_kwh": trade.trip_kwh,
        "arrive": road.clock(trade.arrive_s),
        "power_kw": trade.power_kw,
        "connected_h": cost.energy_kwh / trade.power_kw,
        "energy_kwh": cost.energy_kwh,
        "price_per_kwh": cost.price_per_kwh,
        "energy_cost": cost.energy_cost,
        "trip_cost": cost.trip_cost,
        "wear_cost": cost.wear_cost,
        "net_cost": cost.net_cost,
        "left_after_buying_back": option.remainder,
    }
