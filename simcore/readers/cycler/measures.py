"""Current, voltage and temperature, in A, V and °C."""

import numpy as np

from simcore.base.messages import msg, nmsg
from simcore.readers.cycler.settings import TEMPERATURE
from simcore.readers.table.account import Account
from simcore.readers.table.numbers import read_numbers
from simcore.readers.table.quantities import read_quantity
from simcore.readers.table.rows import Floats, Rows
from simcore.readers.table.sentinels import without_sentinels
from simcore.readers.table.table import Column
from simcore.readers.table.units import CURRENT, VOLTAGE

_MOST_USUAL_A = 150
_MOST_USUAL_V = 100
_FREEZING = {"C": 0.0, "F": 32.0, "K": 273.15}
_POSSIBLE_C = (-80.0, 300.0)  # loggers write -127 or 999 for an unplugged probe
_MOST_USUAL_C = 70


def read_current(rows: Rows, column: Column, account: Account) -> Floats | None:
    def guess(values: Floats) -> tuple[str, bool]:
        return (
            ("A", True) if np.nanpercentile(np.abs(without_sentinels(values)), 99) <= _MOST_USUAL_A else ("mA", False)
        )

    read = read_quantity(rows, {"current": column}, CURRENT, "current_unit", guess, account)
    return read[0] if read else None


def read_voltage(rows: Rows, column: Column, account: Account) -> Floats | None:
    def guess(values: Floats) -> tuple[str, bool]:
        return ("V", True) if np.nanmedian(without_sentinels(values)) <= _MOST_USUAL_V else ("mV", False)

    read = read_quantity(rows, {"voltage": column}, VOLTAGE, "voltage_unit", guess, account)
    return read[0] if read else None


def read_temperature(rows: Rows, column: Column, scale: float, account: Account) -> Floats | None:
    """NaN where there is no reading, and None for a log made with no probe."""
    numbers = read_numbers(rows, column, TEMPERATURE, account)
    values = numbers.values * scale
    if not np.nan_to_num(values).any():
        return None
    spellings = (account.given("temperature_unit") or "", column.heading.unit, *column.heading.words[-1:])
    unit = next(filter(None, (*map(TEMPERATURE.find, spellings), *numbers.units)), None)
    if unit is None:
        unit, usual = TEMPERATURE["C"], np.nanmedian(values)
        if usual > _MOST_USUAL_C:
            unit = TEMPERATURE["K" if usual > _FREEZING["K"] + _POSSIBLE_C[0] else "F"]
            text = msg("“{column}” does not state its unit. Which is it?", column=column.name)
            account.ask("temperature_unit", text, TEMPERATURE.choices, unit.symbol)
    account.use("temperature_unit", unit.symbol)
    celsius = (values - _FREEZING[unit.symbol]) * unit.factor
    return np.where((celsius > _POSSIBLE_C[0]) & (celsius < _POSSIBLE_C[1]), celsius, np.nan)


def without_holes(temperature_c: Floats, account: Account) -> Floats | None:
    """A row with no temperature still counts towards capacity, so it keeps the reading before it."""
    known = ~np.isnan(temperature_c)
    if not known.any():
        account.warn(msg("The temperature column has no possible reading, and was left out. Check the probe."))
        return None
    if not known.all():
        account.warn(
            nmsg(
                "{count:,} row has no possible temperature, and keeps the one before it.",
                "{count:,} rows have no possible temperature, and keep the one before them.",
                int((~known).sum()),
            )
        )
    latest = np.maximum.accumulate(np.where(known, np.arange(len(known)), known.argmax()))
    return temperature_c[latest]
