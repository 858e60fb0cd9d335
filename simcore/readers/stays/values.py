"""The optional parts of a stay: states of charge, power, energy, and whether it may discharge."""

from collections.abc import Mapping

import numpy as np

from simcore.base.messages import msg
from simcore.readers.stays.settings import ENERGY, SHARE
from simcore.readers.table.account import Account
from simcore.readers.table.names import fold
from simcore.readers.table.numbers import read_numbers
from simcore.readers.table.quantities import stated_unit, with_units
from simcore.readers.table.rows import Floats, Rows
from simcore.readers.table.table import Column
from simcore.readers.table.units import POWER, Quantity

Value = float | bool | None

_YES = ("yes", "y", "true", "1", "x", "✓", "sim", "s", "verdadeiro", "si", "verdadero", "ja", "j", "wahr")
_NO = ("no", "n", "false", "0", "nao", "falso", "nein", "falsch")
_ANSWERS = dict.fromkeys(_YES, True) | dict.fromkeys(_NO, False)
_SHARES = {"soc": "soc_unit", "target_soc": "target_unit"}
_AMOUNTS = {"max_kw": (POWER, "power_unit", "kW", "W"), "usable_kwh": (ENERGY, "energy_unit", "kWh", "Wh")}
_LARGEST = 5000  # kW or kWh


def read_values(rows: Rows, columns: Mapping[str, Column], account: Account) -> dict[str, list[Value]]:
    """By their fields in `Stay`. None where a cell is empty, unreadable or out of range."""
    values: dict[str, list[Value]] = {}
    for key, column in columns.items():
        if key in _SHARES:
            shares = _read_shares(rows, column, _SHARES[key], account).tolist()
            values[key] = [round(share, 6) if 0 <= share <= 1 else None for share in shares]
        elif key in _AMOUNTS:
            amounts = _read_amounts(rows, column, *_AMOUNTS[key], account).tolist()
            values[key] = [round(amount, 6) if 0 < amount <= _LARGEST else None for amount in amounts]
        elif key == "can_discharge":
            values[key] = [_ANSWERS.get(fold(cell or "")) for cell in rows.text(column)]
    return values


def _read_shares(rows: Rows, column: Column, key: str, account: Account) -> Floats:
    numbers = read_numbers(rows, column, SHARE, account)
    bare = numbers.values if numbers.factors is None else numbers.values[np.isnan(numbers.factors)]
    bare = bare[bare > 0]
    if given := account.given(key):
        account.use(key, given)
        return numbers.in_base_unit(SHARE[given])
    symbol = "fraction" if 2 * (bare <= 1).sum() > len(bare) else "%"
    # A spreadsheet stores 35 % as 0.35, even under a heading that says percent.
    unclear = (stated_unit(numbers, SHARE) or (bare >= 1).all() or (bare > 1).any()) if symbol == "fraction" else False
    if unclear or (symbol == "%" and (bare < 1).any()):
        text = msg(
            "{value:g} in “{column}” could be a percentage or a fraction. Which is it?",
            value=float(bare.min()),
            column=column.name,
        )
        account.ask(key, text, SHARE.choices, symbol)
    account.use(key, symbol)
    return numbers.in_base_unit(SHARE[symbol])


def _read_amounts(
    rows: Rows, column: Column, quantity: Quantity, key: str, usual: str, small: str, account: Account
) -> Floats:
    numbers = read_numbers(rows, column, quantity, account)
    if np.isnan(numbers.values).all():
        return numbers.values
    guess = (usual, True) if np.nanmedian(numbers.values) < 1000 else (small, False)
    return with_units([numbers], quantity, key, lambda _: guess, account)[0]
