"""Columns of numbers with their unit settled: from a setting, the header or the cells, or else asked."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np

from simcore.base.messages import Message, msg
from simcore.readers.table.account import Account
from simcore.readers.table.numbers import Numbers, check_readable, read_numbers
from simcore.readers.table.rows import Floats, Rows
from simcore.readers.table.table import Column
from simcore.readers.table.units import Quantity, Unit

Guess = Callable[[Floats], tuple[str, bool]]
"""For numbers with no unit: the likeliest unit's symbol, and whether it is so usual that a warning will do."""


def read_quantity(
    rows: Rows, columns: Mapping[str, Column], quantity: Quantity, unit_key: str, guess: Guess, account: Account
) -> list[Floats] | None:
    """The columns, given by their settings' keys, in the quantity's base unit. One setting, `unit_key`, serves all."""
    read = {key: read_numbers(rows, column, quantity, account) for key, column in columns.items()}
    readable = [check_readable(numbers.values, rows, numbers.column, key, account) for key, numbers in read.items()]
    return with_units(list(read.values()), quantity, unit_key, guess, account) if all(readable) else None


def with_units(read: Sequence[Numbers], quantity: Quantity, key: str, guess: Guess, account: Account) -> list[Floats]:
    stated = [stated_unit(numbers, quantity) for numbers in read]
    known = [unit for unit in stated if unit]
    if given := account.given(key):
        unit = quantity[given]
    elif len(known) < len(read):
        bare = read[stated.index(None)]
        symbol, usual = (known[0].symbol, False) if known else guess(bare.values)
        unit = quantity[symbol]
        # Brackets or a row of units that were not understood may well hold another unit.
        if usual and not (bare.units or bare.column.unit_below or set("([") & set(bare.column.title)):
            account.warn(_assumption(bare.column, unit, key))
        else:
            text = msg("“{column}” does not state its unit. Which is it?", column=bare.column.name)
            account.ask(key, text, quantity.choices, symbol)
    elif len(set(known)) > 1:
        return [numbers.in_base_unit(unit) for numbers, unit in zip(read, known, strict=True)]
    else:
        unit = known[0]
    account.use(key, unit.symbol)
    for numbers, own in zip(read, stated, strict=True):
        if own and own != unit:
            account.warn(_contradiction(numbers, own, unit, key))
    return [numbers.in_base_unit(unit) for numbers in read]


def stated_unit(numbers: Numbers, quantity: Quantity) -> Unit | None:
    if unit := quantity.find(numbers.column.heading.unit):
        return unit
    if numbers.factors is None:
        return None
    # A bare 0 is the same in any unit; other bare cells can follow only a unit that the rest agree on.
    bare = np.isnan(numbers.factors) & (np.abs(numbers.values) > 0)
    return numbers.units[0] if len(numbers.units) == 1 or not bare.any() else None


def _assumption(column: Column, unit: Unit, key: str) -> Message:
    return msg(
        "“{column}” does not state its unit, and was read in {unit}. If that is wrong, change the setting {key}.",
        column=column.name,
        unit=unit.label,
        key=key,
    )


def _contradiction(numbers: Numbers, own: Unit, unit: Unit, key: str) -> Message:
    if numbers.units:
        return msg(
            "Cells of “{column}” carry their own unit. The setting {key} applies only to those that do not.",
            column=numbers.column.name,
            key=key,
        )
    return msg(
        "The file gives “{column}” in {own}, but it was read in {unit}. Clear the setting {key} to follow the file.",
        column=numbers.column.name,
        own=own.label,
        unit=unit.label,
        key=key,
    )
