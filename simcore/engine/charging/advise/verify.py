"""A last check of finished advice against the rules, sharing no arithmetic with the code that made it."""

from collections.abc import Iterator, Mapping
from typing import Any

from simcore.engine.charging.road.model import Road, Vehicle

_SLACK = 1e-6


def verify(road: Road, result: Mapping[str, Any]) -> None:
    for vehicle, advice in zip(road.vehicles, result["vehicles"], strict=True):
        for option in advice["options"]:
            if broken := [rule for rule, kept in _rules(road, vehicle, advice, option) if not kept]:
                raise RuntimeError(f"The advice for {vehicle.name} at {option['name']} breaks: {', '.join(broken)}")


def _rules(
    road: Road, vehicle: Vehicle, advice: Mapping[str, Any], option: Mapping[str, Any]
) -> Iterator[tuple[str, bool]]:
    settings = road.settings
    leg = option["distance_km"] / vehicle.km_per_kwh / vehicle.usable_kwh
    moved = option["energy_kwh"] / vehicle.usable_kwh
    arrival, back = vehicle.soc - leg, leg if settings.return_trip else 0
    yield "reach_floor", arrival >= min(settings.reach_floor, vehicle.soc) - _SLACK
    yield "max_kw", option["energy_kwh"] <= option["connected_h"] * vehicle.max_kw + _SLACK
    if advice["role"] == "sell":
        yield "can_discharge", vehicle.can_discharge
        yield "sell_reach", arrival >= min(settings.sell_reach, vehicle.soc) - _SLACK
        yield "sell_floor", moved >= 0 and arrival - moved - back >= settings.sell_floor - _SLACK
        yield "no sale at a loss", option["name"] != advice["best"] or option["net_cost"] < 0
    else:
        yield "target", min(1, settings.target + back) - _SLACK <= arrival + moved <= 1 + _SLACK
