"""How to read a cycler's log. Each setting is found from the file when it is left empty."""

import re
from dataclasses import dataclass

from simcore.base.errors import InputError
from simcore.base.messages import msg
from simcore.base.settings import setting
from simcore.readers.table.sample_settings import SampledLogSettings
from simcore.readers.table.settings import FILE_FORM, MORE_COLUMNS
from simcore.readers.table.units import CURRENT, VOLTAGE, Quantity, Unit

TEMPERATURE = Quantity(
    (
        Unit("C", 1.0, msg("degrees Celsius (°C)"), "°c oc celsius degc"),
        Unit("F", 5 / 9, msg("degrees Fahrenheit (°F)"), "°f of fahrenheit degf"),
        Unit("K", 1.0, msg("kelvins (K)"), "kelvin"),
    )
)
SIGNS = {
    "positive": msg("Charging is positive"),
    "negative": msg("Charging is negative"),
    "unsigned": msg("No sign: tell it from the voltage"),
}


@dataclass(frozen=True, kw_only=True)
class CellLogSettings(SampledLogSettings):
    current: str | None = setting(None, msg("Current column"), msg("The current through the battery."), column=True)
    voltage: str | None = setting(None, msg("Voltage column"), msg("The voltage at its terminals."), column=True)
    temperature: str | None = setting(
        None, msg("Temperature column"), msg("The battery's own temperature, if it was logged."), column=True
    )
    direction: str | None = setting(
        None,
        msg("Direction column"),
        msg("Says whether each row charges or discharges, for a current with no sign."),
        column=True,
        group=MORE_COLUMNS,
    )
    step: str | None = setting(
        None, msg("Step column"), msg("The number of the test's step in each row."), column=True, group=MORE_COLUMNS
    )
    sign: str | None = setting(
        None, msg("Sign of charging"), msg("How the file shows current that goes into the battery."), choices=SIGNS
    )
    steps: str | None = setting(
        None, msg("Only these steps"), msg("Keeps some of the test's steps, such as 7,8 or 3-6."), group=MORE_COLUMNS
    )
    current_unit: str | None = setting(
        None, msg("Current unit"), msg("The unit of the current column."), choices=CURRENT.choices, group=MORE_COLUMNS
    )
    voltage_unit: str | None = setting(
        None, msg("Voltage unit"), msg("The unit of the voltage column."), choices=VOLTAGE.choices, group=MORE_COLUMNS
    )
    temperature_unit: str | None = setting(
        None,
        msg("Temperature unit"),
        msg("The unit of the temperature column."),
        choices=TEMPERATURE.choices,
        group=MORE_COLUMNS,
    )
    backward_times: str | None = setting(
        None,
        msg("When time goes back"),
        msg("Rows may be out of order, or the clock may start again at each step."),
        choices={"sort": msg("Sort the rows by time"), "continue": msg("Keep the rows in the file's order")},
        group=FILE_FORM,
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        step_ranges(self.steps or "")


@dataclass(frozen=True, kw_only=True)
class BenchLogSettings(CellLogSettings):
    cells: int = setting(
        6, msg("Cells in the module"), msg("Most modules have 6; some Lexus ones have 8 or 12."), minimum=1, maximum=400
    )


def step_ranges(text: str) -> list[tuple[int, int]]:
    """`3-5,8` gives (3, 5) and (8, 8)."""
    ranges = []
    for part in re.findall(r"[^,;\s]+", re.sub(r"\s*[-–]\s*", "-", text)):
        match = re.fullmatch(r"(\d{1,9})(?:-(\d{1,9}))?", part)
        if not match or int(match[2] or match[1]) < int(match[1]):
            raise InputError(msg("steps must be numbers such as 7,8 or 3-6, not “{value}”.", value=text), "steps")
        ranges.append((int(match[1]), int(match[2] or match[1])))
    return ranges
