"""Prices that repeat by month, type of day and local time."""

import re
from collections.abc import Iterable
from dataclasses import asdict, dataclass
from datetime import date, datetime, timedelta, tzinfo
from itertools import pairwise
from typing import Any, Self

import numpy as np

from simcore.base.documents import a_flag, a_list, a_number, a_text, an_object
from simcore.base.errors import InputError
from simcore.base.messages import msg
from simcore.engine.arrays import Floats
from simcore.engine.charging.prices import Prices

DAY_MIN = 24 * 60
MOST_PERIODS = 100
WORKING, SATURDAY, SUNDAY, HOLIDAY = range(4)
DAY_TYPES = (msg("working days"), msg("Saturdays"), msg("Sundays"), msg("holidays"))
DAYS = {
    "all": (WORKING, SATURDAY, SUNDAY, HOLIDAY),
    "working": (WORKING,),
    "rest": (SATURDAY, SUNDAY, HOLIDAY),
    "saturday": (SATURDAY,),
    "sunday": (SUNDAY,),
    "holiday": (HOLIDAY,),
}
FROM_EASTER_DAYS = (-47, 60)  # Carnival Tuesday and Corpus Christi


def clock(minute: int) -> str:
    return f"{minute // 60:02}:{minute % 60:02}"


def minute_of(value: object, field: str) -> int:
    match = re.fullmatch(r"(\d{1,2})(?:[:h.]([0-5]\d))?h?", str(value).strip())
    if not match or (minute := 60 * int(match[1]) + int(match[2] or 0)) > DAY_MIN:
        raise InputError(msg("{field} must be a time of day, such as 18:30.", field=field), field)
    return minute


@dataclass(frozen=True)
class Period:
    """Months may run over the new year, and hours over midnight. Each minute goes by its own date."""

    buy: float
    sell: float | None = None
    days: str = "all"
    start: str = "00:00"
    end: str = "24:00"
    first_month: int = 1
    last_month: int = 12

    @classmethod
    def from_json(cls, data: object, field: str) -> Self:
        given: dict[str, Any] = {**asdict(cls(0)), "buy": None, **an_object(data, field, cls.__dataclass_fields__)}
        if not isinstance(given["days"], str) or given["days"] not in DAYS:
            raise InputError(msg("{field}.days must be one of {days}.", field=field, days=", ".join(DAYS)), field)
        months = given["first_month"], given["last_month"]
        if not all(type(month) is int and 1 <= month <= 12 for month in months):
            raise InputError(msg("In {field}, months are whole numbers from 1 to 12.", field=field), field)
        return cls(
            a_number(given["buy"], f"{field}.buy"),
            None if given["sell"] is None else a_number(given["sell"], f"{field}.sell"),
            given["days"],
            clock(minute_of(given["start"], f"{field}.start") % DAY_MIN),
            clock(minute_of(given["end"], f"{field}.end") or DAY_MIN),
            *months,
        )

    def cells(self) -> tuple[Any, ...]:
        """Its place in a table of months, types of day and minutes."""
        months = _round_trip(self.first_month - 1, self.last_month, 12)
        minutes = _round_trip(minute_of(self.start, "start"), minute_of(self.end, "end"), DAY_MIN)
        return np.ix_(months, DAYS[self.days], minutes)


def _round_trip(start: int, end: int, size: int) -> list[int]:
    return [(start + step) % size for step in range((end - start) % size or size)]


@dataclass(frozen=True)
class Schedule:
    """Where periods overlap, the later one holds."""

    periods: tuple[Period, ...]
    country: str = ""  # whose national holidays count
    extra_holidays: tuple[date, ...] = ()
    carnival_and_corpus_christi: bool = False

    @classmethod
    def from_json(cls, data: object, field: str = "schedule") -> Self:
        given = an_object(data, field, cls.__dataclass_fields__)
        periods = a_list(given.get("periods"), f"{field}.periods")
        country = a_text(given["country"], f"{field}.country") if given.get("country") else ""
        if country and country not in countries():
            raise InputError(
                msg("No holidays are known for “{country}”. Use a code such as BR.", country=country), field
            )
        return cls(
            tuple(Period.from_json(period, f"{field}.periods[{index}]") for index, period in enumerate(periods)),
            country,
            dates(a_list(given.get("extra_holidays", []), f"{field}.extra_holidays")),
            a_flag(given.get("carnival_and_corpus_christi", False), f"{field}.carnival_and_corpus_christi"),
        )

    def to_json(self) -> dict[str, Any]:
        periods = [asdict(period) for period in self.periods]
        return asdict(self) | {"periods": periods, "extra_holidays": [day.isoformat() for day in self.extra_holidays]}

    @property
    def sells(self) -> bool:
        return any(period.sell is not None for period in self.periods)

    def check(self) -> None:
        """Every minute of the year must have its price."""
        if not 0 < len(self.periods) <= MOST_PERIODS:
            raise InputError(msg("A time-of-use tariff needs from 1 to {most} periods.", most=MOST_PERIODS), "schedule")
        if self.sells and any(period.sell is None for period in self.periods):
            raise InputError(msg("Give a selling price for every period, or for none."), "schedule")
        if len(lacking := np.argwhere(np.isnan(self.table("buy")))):
            month, day_type, minute = (int(index) for index in lacking[0])
            text = msg(
                "No period covers {time} on {days} in month {month}. Begin with a period for every day and all hours.",
                time=clock(minute),
                days=DAY_TYPES[day_type],
                month=month + 1,
            )
            raise InputError(text, "schedule")

    def table(self, side: str) -> Floats:
        """Prices by month, type of day and minute."""
        table = np.full((12, len(DAY_TYPES), DAY_MIN), np.nan)
        for period in self.periods:
            price = period.buy if side == "buy" else period.sell
            table[period.cells()] = np.nan if price is None else price
        return table

    def holidays(self, years: Iterable[int]) -> set[date]:
        years, found = list(years), set(self.extra_holidays)
        if self.country:
            from holidays import country_holidays

            found.update(country_holidays(self.country, years=years))
        if self.carnival_and_corpus_christi:
            found.update(_easter(year) + timedelta(days) for year in years for days in FROM_EASTER_DAYS)
        return found

    def prices(self, side: str, zone: tzinfo, start_s: float, end_s: float) -> Prices:
        """Each real minute goes by the local clock, so a skipped or repeated hour is no special case."""
        quarters = np.arange(start_s // 900, end_s // 900 + 1, dtype=np.int64)  # clocks change on a quarter of an hour
        offsets = [datetime.fromtimestamp(900 * quarter, zone).utcoffset() for quarter in quarters.tolist()]
        offsets_min = np.array([(offset or timedelta()) // timedelta(minutes=1) for offset in offsets])
        minutes = np.arange(15 * quarters[0], 15 * (quarters[-1] + 1))
        day_numbers, clock_min = np.divmod(minutes + offsets_min.repeat(15), DAY_MIN)
        numbers, day_of = np.unique(day_numbers, return_inverse=True)
        days = [date(1970, 1, 1) + timedelta(number) for number in numbers.tolist()]
        holidays = self.holidays({day.year for day in days})
        types = np.array([HOLIDAY if day in holidays else max(WORKING, day.weekday() - 4) for day in days])
        months = np.array([day.month - 1 for day in days])
        per_kwh = self.table(side)[months[day_of], types[day_of], clock_min]
        starts = [start for start, _end in runs(per_kwh)]
        return Prices(60.0 * np.append(minutes[starts], minutes[-1] + 1), per_kwh[starts]).between(start_s, end_s)


def runs(values: Floats) -> list[tuple[int, int]]:
    """Where each run of equal values starts and ends."""
    same = (values[1:] == values[:-1]) | (np.isnan(values[1:]) & np.isnan(values[:-1]))
    return list(pairwise([0, *(np.flatnonzero(~same) + 1).tolist(), len(values)]))


def countries() -> set[str]:
    from holidays.registry import COUNTRIES

    return {entry[1] for entry in COUNTRIES.values()}


def dates(texts: Iterable[object]) -> tuple[date, ...]:
    found = set()
    for text in texts:
        try:
            found.add(date.fromisoformat(str(text)))
        except ValueError as error:
            refusal = msg("“{text}” is not a date. Write holidays like 2027-01-25.", text=str(text)[:40])
            raise InputError(refusal, "schedule") from error
    return tuple(sorted(found))


def _easter(year: int) -> date:
    """The Sunday after the Gregorian calendar's spring full moon."""
    century, golden = year // 100, year % 19
    moon = (century - century // 4 - (8 * century + 13) // 25 + 19 * golden + 15) % 30
    full_moon = date(year, 3, 21) + timedelta(moon - (moon == 29 or (moon == 28 and golden > 10)))
    return full_moon + timedelta(7 - full_moon.isoweekday() % 7)


def branca(peak_start: str, off_peak: float, intermediate: float, peak: float) -> Schedule:
    """Brazil's tarifa branca. Its holidays include two that the national calendar leaves optional."""
    start_min = minute_of(peak_start, "peak_start")

    def working(price: float, from_h: int, to_h: int) -> Period:
        start, end = (clock((start_min + 60 * hours) % DAY_MIN) for hours in (from_h, to_h))
        return Period(price, days="working", start=start, end=end)

    periods = (Period(off_peak), working(intermediate, -1, 0), working(peak, 0, 3), working(intermediate, 3, 4))
    return Schedule(periods, "BR", carnival_and_corpus_christi=True)


def from_hourly(weekday: Floats, weekend: Floats) -> Schedule:
    """From two tables of buying prices by month and hour."""
    periods = []
    for days, table in (("working", weekday), ("rest", weekend)):
        for first, stop in runs(np.unique(table, axis=0, return_inverse=True)[1].ravel().astype(float)):
            periods += [
                Period(float(table[first, start]), None, days, clock(60 * start), clock(60 * end), first + 1, stop)
                for start, end in runs(table[first])
            ]
    return Schedule(tuple(periods))
