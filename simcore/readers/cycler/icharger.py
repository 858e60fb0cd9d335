"""iCharger's serial log, which has no header, and counts in units of its own."""

import re
from dataclasses import replace

import polars as pl

from simcore.base.messages import msg
from simcore.readers.table.account import Account
from simcore.readers.table.rows import Rows
from simcore.readers.table.table import Column, Table

# By position: the name that people see, and the title that the roles match.
_COLUMNS = {
    0: ("Channel", "Channel"),
    1: ("State", "State"),
    2: ("Time (ms)", "Time (ms)"),
    5: ("Current (10 mA)", "Current (mA)"),
    6: ("Input voltage (mV)", "Input voltage (mV)"),
    7: ("Battery voltage (mV)", "Battery voltage (mV)"),
    8: ("Capacity (mAh)", "Capacity (mAh)"),
    9: ("Internal temperature (0.1 °C)", "Internal temperature (°C)"),
    10: ("External temperature (0.1 °C)", "External temperature (°C)"),
}
_SCALES = {5: 10.0, 9: 0.1, 10: 0.1}
_NOT_A_SAMPLE = 128


def wrote(table: Table) -> bool:
    channels = table.columns[0].sample
    return len(table.columns) > max(_COLUMNS) and 2 * sum(bool(re.fullmatch(r"\$\d", c)) for c in channels) > len(
        channels
    )


def name_columns(table: Table) -> None:
    def named(column: Column) -> Column:
        name, title = _COLUMNS.get(column.index, (f"Column {column.index + 1}", ""))
        return replace(column, name=name, title=title)

    table.columns = tuple(map(named, table.columns))


def scale(column: Column) -> float:
    """What turns the column's numbers into the unit of its title."""
    return _SCALES.get(column.index, 1.0)


def keep_samples(rows: Rows, account: Account) -> None:
    """Of one channel, since a charger with two logs both batteries in turn."""
    channel, state = rows.table.columns[:2]
    rows.skip(rows.text(state).cast(pl.Float64, strict=False) == _NOT_A_SAMPLE, msg("a status line, not a sample"))
    channels = rows.text(channel).filter(rows.text(channel).str.contains(r"^\$\d$")).unique(maintain_order=True)
    if len(channels) > 1:
        options = [f"{channel.name}={value}" for value in channels]
        account.ask("where", msg("The log holds several of the charger's channels. Which one?"), options, options[0])
        rows.skip(rows.text(channel) != channels[0], msg("not {where}", where=options[0]))
