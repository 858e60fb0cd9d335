"""Which of a cycler's several clocks to read, and in what unit."""

import re
from dataclasses import dataclass, replace

import numpy as np

from simcore.base.messages import msg
from simcore.readers.cycler.columns import CLOCK_ROLE
from simcore.readers.table.account import Account
from simcore.readers.table.clocks import holds_clocks
from simcore.readers.table.formats import shown_format
from simcore.readers.table.numbers import read_numbers
from simcore.readers.table.roles import candidates
from simcore.readers.table.rows import Floats, Rows
from simcore.readers.table.table import Column, Table
from simcore.readers.table.times import TimeColumns, choose_time, read_times, time_candidates
from simcore.readers.table.units import TIME

_WHOLE_TEST = re.compile(r"(test|run|elapsed)(time)?|total|cumulative")
_CALENDAR = {"date", "datetime", "unix", "unixtime", "epoch"}
_STEP_CLOCK_ROLE = replace(CLOCK_ROLE, look_alikes="", fitting="step|relative")
_STRETCHES = 20
_AGREEMENT = 0.1


@dataclass(frozen=True)
class Clock:
    time: TimeColumns
    calendar: Column | None  # dates beside it, which show the unit of a bare count

    @property
    def columns(self) -> list[Column]:
        return [*self.time.columns, *filter(None, [self.calendar])]


def choose_clock(table: Table, account: Account) -> Clock | None:
    """The whole test's time is best; then any time elapsed, which is finer than a date; last, each step's time."""
    dated = [column for column in table.columns if _is_dated(column)]
    named = candidates(CLOCK_ROLE, [column for column in table.columns if column not in dated])
    whole_test = [column for column in named.columns if any(map(_WHOLE_TEST.fullmatch, column.heading.words))]
    found = time_candidates(table) or candidates(_STEP_CLOCK_ROLE, table.columns)
    elapsed = [column for column in found.columns if column not in dated]
    time = choose_time(replace(found, columns=whole_test or elapsed or found.columns), table, account)
    if time is None:
        return None
    if time.time in whole_test and not account.given("date"):
        time = TimeColumns(time.time)
    return Clock(time, next((column for column in dated if column is not time.time), None))


def read_clock(rows: Rows, clock: Clock, account: Account) -> Floats | None:
    column = clock.time.time
    bare = not (TIME.find(column.heading.unit) or holds_clocks(column) or column.is_text or _is_dated(column))
    if bare and not account.given("time_unit") and not account.given("time_format"):
        symbol = _unit_by_calendar(rows, column, clock.calendar, account) if clock.calendar else None
        if symbol is None and column.title == "TestTime":  # Maccor's, whose unit is chosen at export
            symbol = "min"
            text = msg("“{column}” does not state its unit. Which is it?", column=column.name)
            account.ask("time_unit", text, TIME.choices, symbol)
        if symbol:
            account.settings = account.settings.with_values({"time_unit": symbol})
    return read_times(rows, clock.time, account)


def _is_dated(column: Column) -> bool:
    return bool(_CALENDAR & set(column.heading.words)) or any(map(shown_format, column.sample[:2]))


def _unit_by_calendar(rows: Rows, column: Column, calendar: Column, account: Account) -> str | None:
    trial = account.on_trial()
    dates_s = read_times(rows, TimeColumns(calendar), trial)
    if dates_s is None:
        return None
    stride = max(1, len(rows) // _STRETCHES)
    counted, passed_s = np.diff(read_numbers(rows, column, TIME, trial).values[::stride]), np.diff(dates_s[::stride])
    telling = counted * passed_s > 0
    if not telling.any():
        return None
    factor = np.median(passed_s[telling] / counted[telling])
    return next((unit.symbol for unit in TIME.units if abs(factor / unit.factor - 1) < _AGREEMENT), None)
