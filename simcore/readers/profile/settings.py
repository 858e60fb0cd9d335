"""How to read a power log. Each setting is found from the file when it is left empty."""

from dataclasses import dataclass

from simcore.base.messages import msg
from simcore.base.settings import setting
from simcore.readers.table.sample_settings import LEAVE_OUT_OR_KEEP, SAMPLES, SampledLogSettings
from simcore.readers.table.settings import FILE_FORM, MORE_COLUMNS
from simcore.readers.table.units import CURRENT, POWER, VOLTAGE


@dataclass(frozen=True, kw_only=True)
class ProfileSettings(SampledLogSettings):
    power: str | None = setting(
        None,
        msg("Power column"),
        msg("Power on the DC bus. Leave it empty to use voltage and current instead."),
        column=True,
    )
    voltage: str | None = setting(
        None, msg("Voltage column"), msg("DC bus voltage, for a log with no power column."), column=True
    )
    current: str | None = setting(
        None, msg("Current column"), msg("DC bus current, for a log with no power column."), column=True
    )
    traction: str | None = setting(
        None,
        msg("Traction column"),
        msg("Power while driving, for a log that has traction and braking in two columns."),
        column=True,
        group=MORE_COLUMNS,
    )
    braking: str | None = setting(
        None,
        msg("Braking column"),
        msg("Power while retarding, for a log that has traction and braking in two columns."),
        column=True,
        group=MORE_COLUMNS,
    )
    duration: str | None = setting(
        None,
        msg("Duration column"),
        msg("How long each row lasts, for a table of segments. It takes the place of the time column."),
        column=True,
        group=MORE_COLUMNS,
    )
    power_unit: str | None = setting(
        None, msg("Power unit"), msg("The unit of the power in the file."), choices=POWER.choices
    )
    sign: str | None = setting(
        None,
        msg("Sign of traction"),
        msg("How the file shows power while the truck is pulling. Braking has the other sign."),
        choices={"positive": msg("Traction is positive"), "negative": msg("Traction is negative")},
    )
    voltage_unit: str | None = setting(
        None, msg("Voltage unit"), msg("The unit of the voltage column."), choices=VOLTAGE.choices, group=MORE_COLUMNS
    )
    current_unit: str | None = setting(
        None, msg("Current unit"), msg("The unit of the current column."), choices=CURRENT.choices, group=MORE_COLUMNS
    )
    max_traction_kw: float | None = setting(
        None,
        msg("Traction rating"),
        msg("The most that the truck can pull. Samples beyond it are marked as spikes."),
        unit="kW",
        minimum=1,
        group=SAMPLES,
    )
    max_braking_kw: float | None = setting(
        None,
        msg("Braking rating"),
        msg("The most that the truck can brake. Samples beyond it are marked as spikes."),
        unit="kW",
        minimum=1,
        group=SAMPLES,
    )
    spikes: str | None = setting(
        None,
        msg("Spikes"),
        msg("Samples beyond the truck's ratings. They are kept unless you choose otherwise."),
        choices={**LEAVE_OUT_OR_KEEP, "clip": msg("Clip them to the rating")},
        group=SAMPLES,
    )
    frozen: str | None = setting(
        None,
        msg("Frozen readings"),
        msg("Long runs of one value in a log that otherwise varies. They are kept unless you choose otherwise."),
        choices=LEAVE_OUT_OR_KEEP,
        group=SAMPLES,
    )
    gaps: str | None = setting(
        None,
        msg("Gaps"),
        msg("Long stretches with no rows. They are cut out unless you choose otherwise."),
        choices={"cut": msg("Cut them out"), "keep": msg("Keep them, at the power before each")},
        group=SAMPLES,
    )
    backward_times: str | None = setting(
        None,
        msg("When time goes back"),
        msg("Rows may be out of order, or the logger's clock may have been reset."),
        choices={"sort": msg("Sort the rows by time"), "continue": msg("Keep the rows in the file's order")},
        group=FILE_FORM,
    )
    repeated_times: str | None = setting(
        None,
        msg("When rows share a time"),
        msg("Rows may be logged twice, or more often than the time column can show."),
        choices={"last": msg("Keep the last of them"), "spread": msg("Spread them evenly up to the next time")},
        group=FILE_FORM,
    )
