"""Two simpler ways to plan, shown beside the group's: each to its nearest station, and all to one."""

from typing import Any

import numpy as np

from simcore.base.errors import InputError
from simcore.engine.charging.group.offers import Market
from simcore.engine.charging.group.problem import SLACK_H, Visits, net_cost
from simcore.engine.charging.road.model import Road, Station, Vehicle
from simcore.engine.charging.road.trade import by_hour, in_reach, role, trade


def nearest_station(market: Market, visits: Visits) -> dict[str, Any]:
    """Each at the nearest station where it can trade, whatever the limits.

    Buyers that the plan leaves unserved are left out here too, or not serving them would count as a saving.
    """
    road = market.road
    cost, hours, left_out = 0.0, [0.0] * len(road.stations), []
    for vehicle, trades in enumerate(market.trades):
        if not trades:
            continue
        at, one = min(trades.items(), key=lambda item: item[1].distance_km)
        best = one.best()
        if not one.selling and vehicle not in visits:
            left_out.append(one.vehicle.name)
        elif not one.selling or one.pays(best):
            cost += best.net_cost
            hours[at] += best.energy_kwh / one.power_kw
    overloaded = [
        station.name
        for station, used_h in zip(road.stations, hours, strict=True)
        if used_h > station.points * road.settings.window_h + SLACK_H
    ]
    saving = cost - net_cost(visits)
    return {"net_cost": cost, "saving": saving, "hours": hours, "overloaded": overloaded, "left_out": left_out}


def all_to_one_station(road: Road, *, selling: bool) -> dict[str, Any]:
    """The study's view: net cost by station and hour of leaving, with no window and no limits.

    It counts the vehicles that can trade somewhere, at the stations that all of them reach, so that the sums compare.
    """
    roles = ("sell",) if selling else ("buy", "park")
    stations = [station for station in road.stations if (station.sell_price if selling else station.buy_price)]
    vehicles = [
        vehicle
        for vehicle in road.vehicles
        if role(vehicle, road.settings) in roles and any(in_reach(road, vehicle, station) for station in stations)
    ]
    shared = [station for station in stations if vehicles and all(in_reach(road, one, station) for one in vehicles)]
    departures_s = by_hour(road)
    return {
        "vehicles": len(vehicles),
        "hours": [road.clock(depart_s) for depart_s in departures_s],
        "stations": [station.name for station in shared],
        "net_cost": [_by_hour(road, vehicles, station, departures_s, selling=selling) for station in shared],
    }


def _by_hour(
    road: Road, vehicles: list[Vehicle], station: Station, departures_s: list[float], *, selling: bool
) -> list[float | None]:
    prices = station.sell_price if selling else station.buy_price
    assert prices is not None
    flat = len(prices.per_kwh) == 1 and prices.edges_s[0] <= departures_s[0]
    if flat and (last := _total(road, vehicles, station, departures_s[-1])) is not None:
        return [last] * len(departures_s)
    if selling or not (prices.per_kwh >= 0).all():
        return [_total(road, vehicles, station, depart_s) for depart_s in departures_s]
    # With no negative price a buyer takes its least at every hour, so all hours are priced at once.
    paid_per_kw = np.concatenate([[0], np.cumsum(prices.per_kwh * np.diff(prices.edges_s) / 3600)])
    totals = np.zeros(len(departures_s))
    for vehicle in vehicles:
        try:
            one = trade(road, vehicle, station, road.depart_s)
        except InputError:
            return [_total(road, vehicles, station, depart_s) for depart_s in departures_s]
        if one:
            arrive_s = np.array(departures_s) + (one.arrive_s - road.depart_s)
            times_s = [arrive_s, arrive_s + 3600 * one.least_kwh / one.power_kw]
            before, after = np.interp(times_s, prices.edges_s, paid_per_kw, left=np.nan, right=np.nan)
            totals += one.power_kw * (after - before) + one.wear(one.trip_kwh)
    return [None if np.isnan(total) else float(total) for total in totals]


def _total(road: Road, vehicles: list[Vehicle], station: Station, depart_s: float) -> float | None:
    """None at an hour for which a price is lacking."""
    try:
        trades = [trade(road, vehicle, station, depart_s) for vehicle in vehicles]
    except InputError:
        return None
    return sum((one.best().net_cost for one in trades if one), 0.0)
