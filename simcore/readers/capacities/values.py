"""The results of a sheet in ampere-hours, and its optional readings."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import polars as pl

from simcore.base.messages import msg
from simcore.readers.capacities.settings import RESISTANCE, capacity_units
from simcore.readers.table.account import Account
from simcore.readers.table.clocks import MINUTES_FIRST, holds_clocks, read_clocks
from simcore.readers.table.numbers import Numbers, check_readable, read_numbers
from simcore.readers.table.quantities import Guess, stated_unit, with_units
from simcore.readers.table.rows import Floats, Rows
from simcore.readers.table.table import Column
from simcore.readers.table.units import CURRENT, TIME, VOLTAGE, Quantity

MOST_OF_NOMINAL = 1.3
_SPELLED_TIME = r"(?i)^(?:(\d+) ?h ?)?(?:(\d+) ?(?:min|m|') ?)?(?:(\d+) ?(?:s|sec|seg|sek|\x22)?)?$"


def read_cycles(
    rows: Rows, columns: Sequence[Column], nominal_ah: float, account: Account
) -> tuple[Floats, bool] | None:
    """A row of capacities for each column, and whether any was written as a share of nominal."""
    units = capacity_units(nominal_ah)
    read = [_numbers(rows, column, units, account) for column in columns]
    filled = [numbers for numbers in read if not np.isnan(numbers.values).all()]
    if not filled:
        check_readable(read[-1].values, rows, columns[-1], "capacity", account)
        return None
    largest = max(np.nanmax(np.abs(numbers.values)) for numbers in filled)
    likely = "Ah" if largest <= MOST_OF_NOMINAL * nominal_ah else "%" if largest <= 100 * MOST_OF_NOMINAL else "mAh"
    in_ah = with_units(filled, units, "capacity_unit", lambda _: (likely, False), account)
    cycles_ah = np.full((len(columns), len(rows)), np.nan)
    cycles_ah[[columns.index(numbers.column) for numbers in filled]] = in_ah
    stated = [unit for numbers in filled for unit in (stated_unit(numbers, units), *numbers.units) if unit]
    symbols = {account.used.get("capacity_unit"), *(unit.symbol for unit in stated)}
    bare = not account.given("capacity_unit") and not any(numbers.units for numbers in filled)
    if symbols == {"%"} and bare and 0 < largest <= MOST_OF_NOMINAL:
        text = msg(
            "No percentage is above {largest:g}. A spreadsheet stores 56 % as 0.56: are these fractions?",
            largest=float(largest),
        )
        account.ask("capacity_unit", text, ["fraction", "%"], "fraction")
        cycles_ah *= 100
    if np.nanmax(cycles_ah) <= 0 and largest > 0:
        account.warn(msg("Every capacity is negative, as some testers write a discharge. The sign was dropped."))
        cycles_ah = np.abs(cycles_ah)
    return cycles_ah, bool(symbols & {"%", "fraction"})


def read_timed(rows: Rows, current: Column, duration: Column, nominal_ah: float, account: Account) -> Floats | None:
    current_a = _quantity(rows, current, "current", CURRENT, "current_unit", _guess_current, account)
    if current_a is None:
        return None
    duration_s = _read_seconds(rows, duration, np.abs(current_a), nominal_ah, account)
    return None if duration_s is None else np.abs(current_a) * duration_s / 3600


def read_rest_voltage(rows: Rows, column: Column, account: Account) -> Floats | None:
    def guess(values: Floats) -> tuple[str, bool]:
        return "mV" if np.nanmedian(values) > 100 else "V", True

    return _quantity(rows, column, "voltage", VOLTAGE, "voltage_unit", guess, account)


def read_resistance(rows: Rows, column: Column, account: Account) -> Floats | None:
    def guess(values: Floats) -> tuple[str, bool]:
        return "ohm" if np.nanmedian(values) < 1 else "mohm", True

    return _quantity(rows, column, "resistance", RESISTANCE, "resistance_unit", guess, account)


def _guess_current(values: Floats) -> tuple[str, bool]:
    return ("mA", False) if np.nanmedian(np.abs(values)) > 100 else ("A", True)


def _quantity(
    rows: Rows, column: Column, key: str, quantity: Quantity, unit_key: str, guess: Guess, account: Account
) -> Floats | None:
    """One readable cell is enough: a sheet is short, and its bad rows are named one by one."""
    numbers = _numbers(rows, column, quantity, account)
    if np.isnan(numbers.values).all():
        check_readable(numbers.values, rows, column, key, account)
        return None
    return with_units([numbers], quantity, unit_key, guess, account)[0]


def _numbers(rows: Rows, column: Column, quantity: Quantity, account: Account) -> Numbers:
    """The unit settles what 3.650 alone cannot: no module holds 3,650 Ah, and no tester shows 3.65 mAh."""
    trial = account.on_trial()
    unit = stated_unit(read_numbers(rows, column, quantity, trial), quantity)
    if not (trial.questions and unit and unit.symbol in ("Ah", "mAh", "A", "V")) or account.given("capacity_unit"):
        return read_numbers(rows, column, quantity, account)
    example = rows.text(column).str.extract(r"([1-9]\d{0,2}[.,]\d{3})").drop_nulls()[0]
    decimal = "point" if ("." in example) != (unit.symbol == "mAh") else "comma"
    if account.used.setdefault("decimal", decimal) != decimal:
        return read_numbers(rows, column, quantity, account)
    return read_numbers(rows, column, quantity, Account(replace(account.settings, decimal=decimal)))


def _read_seconds(rows: Rows, column: Column, current_a: Floats, nominal_ah: float, account: Account) -> Floats | None:
    text = rows.text(column)
    if holds_clocks(column):
        trial = account.on_trial()
        seconds = read_clocks(text, column, MINUTES_FIRST, trial)
        # 13:27 is minutes and seconds where as many hours would be more than any module holds.
        if trial.questions and (current_a * seconds / 60 > 2 * nominal_ah).sum() > len(rows) / 2:
            account.use("time_format", MINUTES_FIRST)
            return seconds
        return read_clocks(text, column, MINUTES_FIRST, account)
    parts = text.str.extract_groups(_SPELLED_TIME).struct.unnest().cast(pl.Float64).to_numpy()
    if (np.isfinite(parts).sum(axis=1) > 1).any():
        # In “1h30” the last figure is minutes; a bare “13” beside such cells could be anything.
        short = text.str.contains(r"(?i)h ?\d+$").fill_null(False).to_numpy()
        seconds = np.nan_to_num(parts) @ [3600.0, 60.0, 1.0] + np.where(short, 59 * parts[:, 2], 0)
        bare = text.str.contains(r"^\d+$").fill_null(False).to_numpy()
        return np.where(np.isnan(parts).all(axis=1) | bare, np.nan, seconds)
    return _quantity(rows, column, "duration", TIME, "time_unit", lambda _: ("min", False), account)
