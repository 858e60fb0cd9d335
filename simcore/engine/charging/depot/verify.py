"""A schedule held against its constraints, by plain code that shares nothing with the solver's model."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from simcore.engine.charging.depot.scenario import Depot

SLACK_KW = 1e-4
SLACK_KWH = 1e-4


def faults(depot: Depot, edges_s: Sequence[float], kw: Sequence[Sequence[float]]) -> Iterator[str]:
    """One signed power for each vehicle and interval, so none can charge and discharge at once."""
    efficiency = depot.settings.efficiency
    for vehicle, powers_kw in zip(depot.vehicles, kw, strict=True):
        held_kwh = vehicle.soc * vehicle.usable_kwh
        for (from_s, to_s), power_kw in zip(pairwise(edges_s), powers_kw, strict=True):
            if power_kw == 0:
                continue
            if from_s < vehicle.arrive_s or to_s > vehicle.leave_s:
                yield f"{vehicle.name} is not plugged in"
            if not abs(power_kw) <= vehicle.max_kw + SLACK_KW:
                yield f"{vehicle.name} passes max_kw"
            held_kwh += power_kw * (efficiency if power_kw > 0 else 1 / efficiency) * (to_s - from_s) / 3600
            if power_kw > 0 and held_kwh > vehicle.max_soc * vehicle.usable_kwh + SLACK_KWH:
                yield f"{vehicle.name} charges above max_soc"
            if power_kw < 0 and held_kwh < vehicle.min_soc * vehicle.usable_kwh - SLACK_KWH:
                yield f"{vehicle.name} discharges below min_soc"
            if power_kw < 0 and not vehicle.can_discharge:
                yield f"{vehicle.name} cannot discharge"
    limit_kw = depot.limit_kw
    for powers_kw in zip(*kw, strict=True):
        site_kw = sum(powers_kw)
        if abs(site_kw) > limit_kw + SLACK_KW:
            yield "the site passes its limit"
        if site_kw < -SLACK_KW and depot.sell is None:
            yield "the site exports with no sell_price"
