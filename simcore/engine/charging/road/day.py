"""When a road plan's vehicles leave, and prices laid out from that day on."""

import math
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta, tzinfo
from functools import cached_property
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

import numpy as np

from simcore.base.documents import a_number, a_text
from simcore.base.errors import InputError
from simcore.base.messages import msg
from simcore.engine.arrays import Floats
from simcore.engine.charging.prices import Prices

ANY_DAY = date(2001, 1, 10)  # stands in where only a time is given; no clocks changed that week
_HALF_HOUR_S = 1800  # some clocks change by that much


def day_span_s(time_s: float, zone: tzinfo) -> tuple[float, float]:
    """The local midnights before and after."""
    midnight = datetime.combine(datetime.fromtimestamp(time_s, zone).date(), time(), zone)
    return midnight.timestamp(), (midnight + timedelta(days=1)).timestamp()


def parse_departure(depart: object, zone_name: object) -> datetime:
    """In the plan's zone: the one named, or else the departure's own offset."""
    zone = None if zone_name is None else _zone(a_text(zone_name, "timezone"))
    with suppress(ValueError, OverflowError):
        if isinstance(depart, str) and len(depart) <= len("00:00:00") and ":" in depart:
            clock = time(*map(int, depart.split(":")))  # type: ignore[arg-type]
            return datetime.combine(ANY_DAY, clock, zone or UTC)
        if isinstance(depart, str) and (moment := datetime.fromisoformat(depart)).tzinfo and 1970 < moment.year < 3000:
            return moment.astimezone(zone or moment.tzinfo)
    text = msg(
        "depart must be a time such as 17:00, or a date and time with its offset such as 2026-03-10T17:00+01:00, "
        "not {value}.",
        value=repr(depart)[:40],
    )
    raise InputError(text, "depart")


def _zone(name: str) -> ZoneInfo:
    try:
        return ZoneInfo(name)
    except (ZoneInfoNotFoundError, ValueError, OSError) as error:
        text = msg("timezone must be a name such as Europe/Lisbon, not “{name}”.", name=name)
        raise InputError(text, "timezone") from error


@dataclass(frozen=True)
class PriceReader:
    """Reads a station's price in any of its forms. One that repeats is laid out to `hours_after` the day's end."""

    depart: datetime
    hours_after: float

    def read(self, value: object, field: str) -> Prices | None:
        if value is None:
            return None
        if isinstance(value, dict):
            if self.depart.date() == ANY_DAY:
                text = msg("{field} is dated, so depart needs a date too, such as 2026-03-10T17:00+01:00.", field=field)
                raise InputError(text, "depart")
            return Prices.from_json(value, field)
        if not isinstance(value, list):
            return Prices.flat(a_number(value, field), self._edges_s[0], self._edges_s[-1])
        if len(value) != 24:
            text = msg("{field} must be one number or 24 hourly ones, not {count}.", field=field, count=len(value))
            raise InputError(text, field)
        return Prices(self._edges_s, np.array([a_number(price, field) for price in value])[self._local_hours])

    @cached_property
    def _edges_s(self) -> Floats:
        start_s, end_s = day_span_s(self.depart.timestamp(), self.depart.tzinfo or UTC)
        steps = math.ceil((end_s - start_s + 3600 * self.hours_after) / _HALF_HOUR_S)
        return start_s + _HALF_HOUR_S * np.arange(steps + 1, dtype=float)

    @cached_property
    def _local_hours(self) -> list[int]:
        return [datetime.fromtimestamp(edge_s, self.depart.tzinfo).hour for edge_s in self._edges_s[:-1]]
