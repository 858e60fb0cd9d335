from dataclasses import dataclass
from typing import Any

from simcore.base.messages import Message, msg
from simcore.base.settings import setting
from simcore.readers.table.settings import MORE_COLUMNS, TableSettings
from simcore.readers.table.units import POWER, Quantity, Unit

SHARE = Quantity(
    (
        Unit("%", 0.01, msg("percent, as in 80"), "pct percent prozent"),
        Unit("fraction", 1.0, msg("fractions, as in 0.8")),
    )
)
ENERGY = Quantity((Unit("kWh", 1.0, msg("kilowatt-hours (kWh)")), Unit("Wh", 1e-3, msg("watt-hours (Wh)"))))


def _column(label: Message, meaning: Message, group: Message | None = None) -> Any:
    return setting(None, label, meaning, column=True, group=group)


def _unit(label: Message, quantity: Quantity) -> Any:
    return setting(None, label, msg("How that column is written."), choices=quantity.choices, group=MORE_COLUMNS)


@dataclass(frozen=True, kw_only=True)
class StaySettings(TableSettings):
    vehicle: str | None = _column(msg("Vehicle column"), msg("Each vehicle's name, plate or number."))
    arrive: str | None = _column(msg("Arrival column"), msg("A date and time, or a time of day."))
    leave: str | None = _column(msg("Departure column"), msg("A date and time, or a time of day."))
    soc: str | None = _column(msg("State of charge column"), msg("On arrival. Optional for vehicles on record."))
    target_soc: str | None = _column(msg("Target column"), msg("The state of charge wanted at departure."))
    arrive_date: str | None = _column(
        msg("Arrival date column"), msg("Only where the date has a column of its own."), MORE_COLUMNS
    )
    leave_date: str | None = _column(
        msg("Departure date column"), msg("Only where the date has a column of its own."), MORE_COLUMNS
    )
    max_kw: str | None = _column(msg("Power column"), msg("Optional: the highest charging power."), MORE_COLUMNS)
    usable_kwh: str | None = _column(msg("Usable energy column"), msg("Optional: the battery's size."), MORE_COLUMNS)
    can_discharge: str | None = _column(msg("May discharge column"), msg("Optional: yes or no."), MORE_COLUMNS)
    time_format: str | None = setting(
        None,
        msg("Time format"),
        msg("How dates are written. For example, %d/%m/%Y %H:%M reads 14/03/2026 18:00."),
        group=MORE_COLUMNS,
    )
    soc_unit: str | None = _unit(msg("State of charge unit"), SHARE)
    target_unit: str | None = _unit(msg("Target unit"), SHARE)
    power_unit: str | None = _unit(msg("Power unit"), POWER)
    energy_unit: str | None = _unit(msg("Usable energy unit"), ENERGY)
