"""How to read a log of block voltages. Each setting is found from the file when it is left empty."""

from dataclasses import dataclass

from simcore.base.messages import msg
from simcore.base.settings import setting
from simcore.readers.table.settings import MORE_COLUMNS, TableSettings
from simcore.readers.table.units import CURRENT, VOLTAGE


@dataclass(frozen=True, kw_only=True)
class BlockSettings(TableSettings):
    first_block: str | None = setting(
        None,
        msg("Column of block 1"),
        msg("The voltage of block 1. The other blocks are the columns named like it, with the next numbers."),
        column=True,
    )
    current: str | None = setting(None, msg("Current column"), msg("The hybrid battery's current."), column=True)
    sign: str | None = setting(
        None,
        msg("Sign of discharge"),
        msg("How the file shows current while the battery drives the car. Toyota's own readings are positive."),
        choices={"positive": msg("Discharge is positive"), "negative": msg("Discharge is negative")},
    )
    voltage_unit: str | None = setting(
        None, msg("Voltage unit"), msg("The unit of the block voltages."), choices=VOLTAGE.choices, group=MORE_COLUMNS
    )
    current_unit: str | None = setting(
        None, msg("Current unit"), msg("The unit of the current column."), choices=CURRENT.choices, group=MORE_COLUMNS
    )
