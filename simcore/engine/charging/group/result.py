"""A group plan as it is stored."""

from collections.abc import Mapping
from typing import Any

from simcore.engine.charging.advise.choices import BuyBack, hourly_buy_prices
from simcore.engine.charging.group import words
from simcore.engine.charging.group.comparisons import all_to_one_station, nearest_station
from simcore.engine.charging.group.offers import Market
from simcore.engine.charging.group.problem import Visit, money_traded, net_cost
from simcore.engine.charging.group.search import Outcome
from simcore.engine.charging.road.trade import in_reach, reach_km, role

Record = dict[str, Any]


def result_of(market: Market, outcome: Outcome, *, sample: bool) -> Record:
    road, visits = market.road, outcome.visits
    buy_prices, nearest = hourly_buy_prices(road), nearest_station(market, visits)
    vehicles = [_vehicle(market, at, visits.get(at), buy_prices) for at in range(len(road.vehicles))]
    unserved = [row["name"] for row in vehicles if row["role"] in ("buy", "park") and row["station"] is None]
    result = {
        "currency": road.currency,
        "depart": road.clock(road.depart_s),
        "net_cost": net_cost(visits),
        "gap": outcome.gap,
        "need_gap": outcome.need_gap,
        "proven": outcome.proven,
        "money_traded": money_traded(visits),
        "unserved": unserved,
        "vehicles": vehicles,
        "stations": [_station(market, at, vehicles) for at in range(len(road.stations))],
        "nearest": nearest,
        "all_to_one": {
            "buyers": all_to_one_station(road, selling=False),
            "sellers": all_to_one_station(road, selling=True),
        },
        "settings": road.settings.to_json(),
        "summary": {
            "currency": road.currency,
            "cost": net_cost(visits),
            # Against a plan that cannot be carried out, nothing is saved or lost.
            "saving": None if nearest["overloaded"] else nearest["saving"],
            "vehicles": len(vehicles),
            "short": len(unserved),
        },
    }
    notes = [note.to_json() for note in words.notes(road, result, sample=sample)]
    return {"headline": words.headline(road, result).to_json(), "notes": notes, **result}


def _vehicle(market: Market, at: int, visit: Visit | None, buy_prices: Mapping[str, BuyBack]) -> Record:
    road, vehicle = market.road, market.road.vehicles[at]
    row: Record = {
        "name": vehicle.name,
        "soc": vehicle.soc,
        "role": role(vehicle, road.settings),
        "reach_km": reach_km(vehicle, road.settings),
        "station": None,
        "distance_km": None,
        "arrive": None,
        "connected_h": 0.0,
        "energy_kwh": 0.0,
        "wear_cost": 0.0,
        "net_cost": 0.0,
        "left_after_buying_back": None,
        "reason": None,
    }
    if visit is None:
        reason, advice = words.why_not(road, vehicle, list(market.trades[at].values()))
        return row | {"reason": reason, "advice": advice.to_json()}
    one = market.trades[at][visit.offer.station]
    row |= {
        "station": one.station.name,
        "distance_km": one.distance_km,
        "arrive": road.clock(one.arrive_s),
        "connected_h": visit.hours,
        "energy_kwh": visit.energy_kwh,
        "wear_cost": one.cost(visit.energy_kwh).wear_cost,
        "net_cost": visit.cost,
    }
    if one.selling:
        near = (buy_prices.get(station.name) for station in road.stations if in_reach(road, vehicle, station))
        if cheapest := min(filter(None, near), default=None):
            row["left_after_buying_back"] = -visit.cost - cheapest.per_kwh * visit.energy_kwh
    return row | {"advice": words.advice(road, row).to_json()}


def _station(market: Market, at: int, vehicles: list[Record]) -> Record:
    station = market.road.stations[at]
    visitors = [row for row in vehicles if row["station"] == station.name]
    return {
        "name": station.name,
        "points": station.points,
        "vehicles": len(visitors),
        "limit_h": station.points * market.road.settings.window_h,
        "buying_h": sum((row["connected_h"] for row in visitors if row["role"] != "sell"), 0.0),
        "selling_h": sum((row["connected_h"] for row in visitors if row["role"] == "sell"), 0.0),
    }
