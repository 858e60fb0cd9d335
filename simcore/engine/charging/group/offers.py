"""From a road to the bare problem, and back."""

from dataclasses import dataclass
from typing import Self

from simcore.engine.charging.group.problem import Offer, Problem
from simcore.engine.charging.road.model import Road
from simcore.engine.charging.road.trade import Trade, trade

_LEAST_NEED = 1e-4  # a buyer that is just at its target still counts for something


@dataclass(frozen=True)
class Market:
    road: Road
    trades: list[dict[int, Trade]]  # for each vehicle, by station: those that fit in the window

    @classmethod
    def of(cls, road: Road) -> Self:
        trades = [
            {
                at: found
                for at, station in enumerate(road.stations)
                if (found := trade(road, vehicle, station, road.depart_s, road.settings.window_h))
            }
            for vehicle in road.vehicles
        ]
        return cls(road, trades)

    def problem(self) -> Problem:
        settings, offers, need = self.road.settings, [], {}
        for vehicle, trades in enumerate(self.trades):
            for station, one in trades.items():
                if not one.selling:
                    need[vehicle] = max(settings.target - one.vehicle.soc, _LEAST_NEED)
                if breakpoints_kwh := _breakpoints_kwh(one):
                    offers.append(_offer(vehicle, station, one, breakpoints_kwh))
        return Problem(offers, need, [station.points * settings.window_h for station in self.road.stations])


def _breakpoints_kwh(one: Trade) -> list[float]:
    """Empty for a sale that cannot pay. No sale smaller than its trip does."""
    if not one.selling:
        return one.breakpoints_kwh
    if not one.pays(best := one.best()):
        return []
    return sorted({one.trip_kwh, best.energy_kwh, *(kwh for kwh in one.breakpoints_kwh if kwh > one.trip_kwh)})


def _offer(vehicle: int, station: int, one: Trade, breakpoints_kwh: list[float]) -> Offer:
    return Offer(vehicle, station, one.power_kw, breakpoints_kwh, lambda kwh: one.cost(kwh).net_cost)
