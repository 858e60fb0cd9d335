"""Arrivals and departures: times of day, or dates and times in one column or two."""

import re
from collections.abc import Sequence
from datetime import UTC, datetime, time, timedelta

import numpy as np
import polars as pl

from simcore.base.messages import msg
from simcore.readers.table.account import Account
from simcore.readers.table.dates import read_by_format
from simcore.readers.table.formats import DAY_S, date_format, tidied_dates
from simcore.readers.table.rows import Floats
from simcore.readers.table.serials import excel_day, is_unix, serial_s

Cells = Sequence[str | None]

# A point needs its “h” or “Uhr”, since 18.50 alone could be decimal hours.
_CLOCK = re.compile(
    r"(?i)(\d\d?)(?:(?:[:h]|\.(?=\d\d ?[hu]))(\d\d)(?::(\d\d)(?:[.,]\d+)?)?)? ?(?:([ap])\.? ?m\.?|h|hs|uhr)?"
)
_OFFSET = re.compile(r":\d\d(?:\.\d+)? ?(?:Z|UTC|GMT|(?:UTC|GMT)?[-+]\d\d(?::?\d\d)?)$")
_LONGEST_STAY_S = 14 * DAY_S
_YEARS_S = (946_684_800, 7_258_118_400)  # 2000 to 2200


def clock_of(cell: str) -> str | None:
    match = _CLOCK.fullmatch(" ".join(cell.strip("='\"").split()))
    if not match:
        return None
    hour, minute, second = (int(part or 0) for part in match.groups()[:3])
    if match[4]:
        if not 1 <= hour <= 12:
            return None
        hour = hour % 12 + 12 * (match[4].lower() == "p")
    if minute > 59 or second > 59 or (hour, minute, second) > (24, 0, 0):
        return None
    return time(hour % 24, minute).isoformat("minutes")


def with_dates(cells: Cells, dates: Cells) -> list[str | None]:
    """Times of day joined to the dates beside them."""

    def joined(cell: str | None, date: str | None) -> str | None:
        clock = cell and clock_of(cell)
        if not (cell and clock and date):
            return cell
        # Left as 24:00 it is refused, where 00:00 would be a day early.
        return (
            f"{re.sub(r'[ T]00:00(:00)?$', '', excel_day(date) or date)} {'24:00' if cell.startswith('24') else clock}"
        )

    return [joined(cell, date) for cell, date in zip(cells, dates, strict=True)]


def read_moments(arrivals: Cells, departures: Cells, account: Account) -> list[tuple[str | None, str | None]]:
    """In ISO form, to the minute; None where a cell cannot be read. Both columns have one order of day and month."""
    cells = [*arrivals, *departures]
    clocks = [cell and clock_of(cell) for cell in cells]
    dated = pl.Series([None if clock else cell for cell, clock in zip(cells, clocks, strict=True)], dtype=pl.String)
    moments = [
        clock or _iso(time_s, cell or "")
        for cell, clock, time_s in zip(cells, clocks, _read_dated(dated, account), strict=True)
    ]
    return list(zip(moments[: len(arrivals)], moments[len(arrivals) :], strict=True))


def _read_dated(text: pl.Series, account: Account) -> Floats:
    if given := account.given("time_format"):
        account.use("time_format", given)
        return read_by_format(text, given)
    tidy = tidied_dates(text.drop_nulls())
    readings: dict[str, Floats] = {}
    for order in ("dmy", "mdy", "ymd"):
        pattern = max(filter(None, (date_format(cell, order) for cell in tidy)), key=len, default=None)
        if pattern and pattern not in readings:
            readings[pattern] = read_by_format(text, pattern, order)
    if not readings:
        return np.full(len(text), np.nan)
    best = max(map(_sense, readings.values()))
    patterns = [pattern for pattern, seconds in readings.items() if _sense(seconds) == best]
    if any(not np.array_equal(readings[pattern], readings[patterns[0]], equal_nan=True) for pattern in patterns):
        question = msg("Dates such as {value} can be read in several ways. Which format is it?", value=tidy[0][:60])
        account.ask("time_format", question, patterns, patterns[0])
    account.use("time_format", patterns[0])
    return readings[patterns[0]]


def _sense(seconds: Floats) -> tuple[int, int]:
    """The cells read, then the stays of a likely length: from 10/03 to 11/03 is a night, and not a month."""
    arrive_s, leave_s = seconds.reshape(2, -1)
    return int(np.isfinite(seconds).sum()), int((np.abs(leave_s - arrive_s) < _LONGEST_STAY_S).sum())


def _iso(time_s: float, cell: str) -> str | None:
    if (counted_s := serial_s(cell)) is not None:
        time_s = 60 * round(counted_s / 60)
    if not _YEARS_S[0] <= time_s < _YEARS_S[1]:
        return None
    moment = datetime.fromtimestamp(0, UTC) + timedelta(seconds=round(time_s))
    return (moment if _OFFSET.search(cell) or is_unix(cell) else moment.replace(tzinfo=None)).isoformat(
        timespec="minutes"
    )
