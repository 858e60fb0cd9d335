"""Local clock times to Unix time. A "wall" time is the clock's reading, counted in seconds as if it were UTC."""

from typing import Literal

import numpy as np
import polars as pl

from simcore.base.messages import msg
from simcore.readers.table.account import Account
from simcore.readers.table.formats import DAY_S, epoch_seconds
from simcore.readers.table.rows import Floats, Mask

HOUR_S = 3600.0

_DATED_S = (6e8, 4e9)  # 1989 to 2096
_COMMON_ZONES = ("UTC", "Europe/Lisbon", "Europe/London", "Europe/Madrid", "Europe/Berlin", "America/Sao_Paulo")


def is_dated(seconds: Floats) -> Mask:
    return (seconds > _DATED_S[0]) & (seconds < _DATED_S[1])


def settle_zone(fixed: str | None, account: Account) -> str | None:
    """The zone to read local times in. One that the file fixes wins, since a market keeps its own clock."""
    given = account.given("timezone")
    if fixed and given and given != fixed:
        account.warn(msg("This file gives its times in {fixed}, so they were read in that zone.", fixed=fixed))
    if not (zone := fixed or given):
        text = msg("The file does not say which time zone its times are in. Which is it? Any IANA name will do.")
        account.ask("timezone", text, _COMMON_ZONES)
    elif given or zone != "UTC":  # UTC says nothing of where the prices apply
        account.use("timezone", given or zone)
    return zone


def starts_s(wall_s: Floats, zone: str) -> Floats:
    """NaN in the hour that the clocks skip. The hour that comes twice is told apart by the order of the rows."""
    early_s, late_s = _unix_s(wall_s, zone, "earliest"), _unix_s(wall_s, zone, "latest")
    steps_s = np.diff(wall_s)
    twice = np.flatnonzero(late_s > early_s)
    seen = set()
    for at in twice[::-1] if (steps_s < 0).sum() > (steps_s > 0).sum() else twice:
        if wall_s[at] in seen:
            early_s[at] = late_s[at]
        seen.add(wall_s[at])
    return early_s


def ends_s(wall_end_s: Floats, wall_start_s: Floats, start_s: Floats, zone: str) -> Floats:
    """Around a change of the clocks, files write an end by the old time or by the new. The shorter period is meant."""
    by_clock_s = start_s + wall_end_s - wall_start_s
    options_s = np.array([_unix_s(wall_end_s, zone, "earliest"), _unix_s(wall_end_s, zone, "latest"), by_clock_s])
    options_s[2, by_clock_s - start_s > HOUR_S] = np.nan
    return np.asarray(np.fmin.reduce(np.where(options_s > start_s, options_s, np.nan)))


def numbered_periods(day_s: Floats, number: Floats, length_s: Floats, zone: str) -> Floats:
    """The starts of periods counted from 1 at each local midnight; NaN for one that its day has no room for."""
    elapsed_s = (number - 1) * length_s
    fits = (elapsed_s >= 0) & (elapsed_s < day_lengths_s(day_s, zone))
    return np.where(fits, _midnights_s(day_s, zone) + elapsed_s, np.nan)


def hours_of_days(day_s: Floats, hour: Floats, zone: str) -> Floats:
    """Hours from 0. On a day of 23 or 25 hours, some files follow the clock and others just count on."""
    start_s = starts_s(np.where((hour >= 0) & (hour < 24), day_s + hour * HOUR_S, np.nan), zone)
    lengths_s = day_lengths_s(day_s, zone)
    for day in np.unique(day_s[np.abs(lengths_s - DAY_S) > 0]):
        own = day_s == day
        if hour[own].max() == 24 or set(hour[own]) == set(range(int(lengths_s[own][0] / HOUR_S))):
            start_s[own] = numbered_periods(day_s[own], hour[own] + 1, np.array([HOUR_S]), zone)
    return start_s


def highest_of_day(day_s: Floats, number: Floats) -> Floats:
    days, which = np.unique(day_s, return_inverse=True)
    highest = np.zeros(len(days))
    np.fmax.at(highest, which, number)
    return highest[which]


def day_lengths_s(day_s: Floats, zone: str) -> Floats:
    return _midnights_s(day_s + DAY_S, zone) - _midnights_s(day_s, zone)


def _midnights_s(day_s: Floats, zone: str) -> Floats:
    # Where the clocks skip midnight itself, the day begins at 01:00.
    return np.fmin(_unix_s(day_s, zone, "earliest"), _unix_s(day_s + HOUR_S, zone, "earliest"))


def _unix_s(wall_s: Floats, zone: str, ambiguous: Literal["earliest", "latest"]) -> Floats:
    wall_ms = pl.Series(np.where(is_dated(wall_s), wall_s.round() * 1000, np.nan), nan_to_null=True).cast(pl.Int64)
    local = wall_ms.cast(pl.Datetime("ms")).dt.replace_time_zone(zone, ambiguous=ambiguous, non_existent="null")
    return epoch_seconds(local)
