"""What one vehicle could do, and which of it is best."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from simcore.base.errors import InputError
from simcore.engine.charging.road.model import Road, Station, Vehicle
from simcore.engine.charging.road.trade import Cost, Role, Trade, by_hour, in_reach, role, trade


@dataclass(frozen=True, order=True)
class BuyBack:
    """An hour's mean buying price at a station."""

    per_kwh: float
    time_s: float
    station: str


@dataclass(frozen=True)
class Option:
    depart_s: float
    trade: Trade
    cost: Cost
    remainder: float | None  # of a profit, after buying the energy back; None too if no price for that is known

    @property
    def name(self) -> str:
        return self.trade.station.name

    @property
    def can_be_chosen(self) -> bool:
        return not self.trade.selling or self.trade.pays(self.cost)

    @property
    def is_worthwhile(self) -> bool:
        return self.can_be_chosen and (self.remainder is None or self.remainder > 0)


@dataclass(frozen=True)
class Choices:
    vehicle: Vehicle
    role: Role
    buy_back: BuyBack | None
    options: list[Option]  # nearest first
    by_hour: list[list[Option | None]]  # for each option; None where a price is lacking

    @cached_property
    def best(self) -> Option | None:
        return _cheapest(option for option in self.options if option.can_be_chosen)

    @cached_property
    def advised(self) -> Option | None:
        """The best, leaving out sales whose profit would go on buying the energy back."""
        return _cheapest(option for option in self.options if option.is_worthwhile)

    @cached_property
    def best_hour(self) -> Option | None:
        return _cheapest(option for hours in self.by_hour for option in hours if option and option.can_be_chosen)

    @property
    def stranded(self) -> bool:
        return self.role in ("buy", "park") and not self.options


def _cheapest(options: Iterable[Option]) -> Option | None:
    """Among equals, the nearest and then the earliest."""
    return min(options, key=lambda o: (round(o.cost.net_cost, 9), o.trade.distance_km, o.depart_s), default=None)


def hourly_buy_prices(road: Road) -> dict[str, BuyBack]:
    """Each station's cheapest hour of the day, among those whose price is wholly known."""
    cheapest = {}
    for station in road.stations:
        if station.buy_price is None:
            continue
        hours = []
        for time_s in by_hour(road):
            hour = station.buy_price.between(time_s, time_s + 3600)
            mean = float(hour.per_kwh @ np.diff(hour.edges_s)) / 3600
            if not np.isnan(mean):
                hours.append(BuyBack(round(mean, 12), time_s, station.name))
        if hours:
            cheapest[station.name] = min(hours)
    return cheapest


def trades_of(road: Road, vehicle: Vehicle) -> list[Trade]:
    trades = (trade(road, vehicle, station, road.depart_s) for station in road.stations)
    return sorted(filter(None, trades), key=lambda found: found.distance_km)


def choices_of(road: Road, vehicle: Vehicle, buy_prices: Mapping[str, BuyBack]) -> Choices:
    its_role = role(vehicle, road.settings)
    near = (buy_prices.get(station.name) for station in road.stations if in_reach(road, vehicle, station))
    buy_back = min(filter(None, near), default=None) if its_role == "sell" else None

    def option(found: Trade, depart_s: float) -> Option:
        cost = found.best()
        remainder = -cost.net_cost - buy_back.per_kwh * cost.energy_kwh if buy_back and found.pays(cost) else None
        return Option(depart_s, found, cost, remainder)

    def leaving_at(station: Station, depart_s: float) -> Option | None:
        try:
            found = trade(road, vehicle, station, depart_s)
        except InputError:  # a price is lacking, which matters only at the time that was asked for
            return None
        return option(found, depart_s) if found else None

    trades, hours_s = trades_of(road, vehicle), by_hour(road)
    return Choices(
        vehicle,
        its_role,
        buy_back,
        [option(found, road.depart_s) for found in trades],
        [[leaving_at(found.station, time_s) for time_s in hours_s] for found in trades],
    )
