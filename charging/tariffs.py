"""What a tariff charges and pays over a span of time, and what makes a tariff valid."""

from collections.abc import Iterable
from datetime import datetime, time
from typing import Any
from zoneinfo import ZoneInfo

import numpy as np

from charging.models import Tariff
from simcore.base.errors import InputError
from simcore.base.messages import msg
from simcore.engine.charging.prices import Prices
from simcore.engine.charging.time_of_use import Schedule, branca

Step = tuple[float, float, float]  # start and end in Unix time, and the price per kWh


def prices(tariff: Tariff, side: str, start: datetime, end: datetime) -> Prices | None:
    """None if the tariff does not trade that way, and NaN where a series lacks a price."""
    start_s, end_s = start.timestamp(), end.timestamp()
    if tariff.kind == Tariff.Kind.FLAT:
        price = tariff.buy_price if side == "buy" else tariff.sell_price
        return None if price is None else Prices.flat(price, start_s, end_s)
    if tariff.kind == Tariff.Kind.TIME_OF_USE:
        schedule = Schedule.from_json(tariff.schedule)
        trades = side == "buy" or schedule.sells
        return schedule.prices(side, ZoneInfo(tariff.time_zone), start_s, end_s) if trades else None
    if not tariff.prices.filter(side=side).exists():
        return None
    return joined(steps(tariff, side, end__gt=start, start__lt=end)).between(start_s, end_s)


def steps(tariff: Tariff, side: str, **within: datetime) -> list[Step]:
    rows = tariff.prices.filter(side=side, **within).values_list("start", "end", "per_kwh")
    return [(start.timestamp(), end.timestamp(), price) for start, end, price in rows]


def joined(ordered: Iterable[Step]) -> Prices:
    """With NaN in the holes between them."""
    edges_s: list[float] = []
    per_kwh: list[float] = []
    for start_s, end_s, price in ordered:
        if not edges_s:
            edges_s.append(start_s)
        elif start_s > edges_s[-1]:
            edges_s.append(start_s)
            per_kwh.append(np.nan)
        edges_s.append(end_s)
        per_kwh.append(price)
    return Prices(np.array(edges_s, dtype=float), np.array(per_kwh, dtype=float))


def branca_schedule(peak_start: str | time, off_peak: float, intermediate: float, peak: float) -> dict[str, Any]:
    """For `Tariff.schedule`. The peak starts at a time such as "17:30"."""
    start = f"{peak_start:%H:%M}" if isinstance(peak_start, time) else peak_start
    return branca(start, off_peak, intermediate, peak).to_json()


def is_settled(tariff: Tariff) -> bool:
    """Whether its kind and currency are fixed, since prices or places rest on them."""
    return bool(tariff.pk) and any(rows.exists() for rows in (tariff.prices, tariff.stations, tariff.depots))


def check(tariff: Tariff) -> None:
    """The rules for a tariff about to be saved, by form or by API."""
    if is_settled(tariff):
        stored = Tariff.objects.get(pk=tariff.pk)
        for field in ("kind", "currency"):
            if getattr(tariff, field) != getattr(stored, field):
                text = msg("This cannot change once a tariff has dated prices, stations or depots. Add another tariff.")
                raise InputError(text, field)
    if tariff.kind != Tariff.Kind.FLAT:
        for field in ("buy_price", "sell_price"):
            if getattr(tariff, field) is not None:
                raise InputError(msg("Only a flat tariff has a single price. Leave this empty."), field)
    elif tariff.buy_price is None:
        raise InputError(msg("A flat tariff needs a buying price."), "buy_price")
    if tariff.kind == Tariff.Kind.TIME_OF_USE:
        Schedule.from_json(tariff.schedule).check()
    elif tariff.schedule:
        raise InputError(msg("Only a time-of-use tariff has a schedule. Leave this empty."), "schedule")
