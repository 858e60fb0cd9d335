"""How to read a sheet of capacities. Each column and unit is found from the file when it is left empty."""

from dataclasses import dataclass

from simcore.base.messages import msg
from simcore.base.settings import setting
from simcore.readers.table.settings import MORE_COLUMNS, TableSettings
from simcore.readers.table.units import CURRENT, TIME, VOLTAGE, Quantity, Unit

NOMINAL_AH = 6.5
RESISTANCE = Quantity(
    (
        Unit("mohm", 1.0, msg("milliohms (mΩ)"), "mω mohms milliohm milliohms miliohm miliohms"),
        Unit("ohm", 1e3, msg("ohms (Ω)"), "ω ohms"),
    )
)


def capacity_units(nominal_ah: float = NOMINAL_AH) -> Quantity:
    return Quantity(
        (
            Unit("Ah", 1.0, msg("ampere-hours (Ah)")),
            Unit("mAh", 1e-3, msg("milliampere-hours (mAh)")),
            Unit("%", nominal_ah / 100, msg("percent of nominal"), "pct percent"),
            Unit("fraction", nominal_ah, msg("fraction of nominal, where 0.5 is 50 %")),
        )
    )


@dataclass(frozen=True, kw_only=True)
class CapacitySettings(TableSettings):
    module: str | None = setting(
        None, msg("Module column"), msg("Each module's label, serial number or position."), column=True
    )
    capacity: str | None = setting(
        None,
        msg("Capacity column"),
        msg("The measured capacity. With a column for each cycle, the last of them."),
        column=True,
    )
    first_cycle: str | None = setting(
        None,
        msg("First cycle's column"),
        msg("Only for a sheet with a column for each cycle. In each row the last filled one counts."),
        column=True,
        group=MORE_COLUMNS,
    )
    current: str | None = setting(
        None,
        msg("Current column"),
        msg("The mean discharge current, for a sheet with no capacity column."),
        column=True,
        group=MORE_COLUMNS,
    )
    duration: str | None = setting(
        None,
        msg("Discharge time column"),
        msg("How long the discharge lasted, for a sheet with no capacity column."),
        column=True,
        group=MORE_COLUMNS,
    )
    voltage: str | None = setting(
        None, msg("Rest voltage column"), msg("Optional: the voltage with no load."), column=True, group=MORE_COLUMNS
    )
    resistance: str | None = setting(
        None, msg("Resistance column"), msg("Optional: the internal resistance."), column=True, group=MORE_COLUMNS
    )
    capacity_unit: str | None = setting(
        None, msg("Capacity unit"), msg("The unit of the capacities in the file."), choices=capacity_units().choices
    )
    nominal_ah: float = setting(
        NOMINAL_AH,
        msg("Nominal capacity"),
        msg("That of a new module. Percentages are taken of it."),
        unit="Ah",
        minimum=0.1,
        maximum=1000,
    )
    current_unit: str | None = setting(
        None, msg("Current unit"), msg("The unit of the current column."), choices=CURRENT.choices, group=MORE_COLUMNS
    )
    time_unit: str | None = setting(
        None,
        msg("Time unit"),
        msg("The unit of discharge times that are plain numbers."),
        choices=TIME.choices,
        group=MORE_COLUMNS,
    )
    time_format: str | None = setting(
        None,
        msg("Time format"),
        msg("How to read a discharge time in two parts, such as 13:27."),
        choices={"%M:%S": msg("Minutes and seconds"), "%H:%M": msg("Hours and minutes")},
        group=MORE_COLUMNS,
    )
    voltage_unit: str | None = setting(
        None, msg("Voltage unit"), msg("The unit of the rest voltage."), choices=VOLTAGE.choices, group=MORE_COLUMNS
    )
    resistance_unit: str | None = setting(
        None, msg("Resistance unit"), msg("The unit of the resistance."), choices=RESISTANCE.choices, group=MORE_COLUMNS
    )
