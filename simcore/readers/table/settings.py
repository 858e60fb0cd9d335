"""The settings that every kind of table has. Each is found from the file when it is left empty."""

from collections.abc import Mapping
from dataclasses import dataclass

from simcore.base.messages import msg
from simcore.base.settings import Setting, Settings, setting
from simcore.readers.table.units import TIME

MORE_COLUMNS = msg("More columns and units")
FILE_FORM = msg("How the file is written")

ENCODINGS = {
    "utf-8": msg("Unicode (UTF-8)"),
    "utf-16": msg("Unicode (UTF-16)"),
    "windows-1252": msg("Western European (Windows)"),
    "macintosh": msg("Western European (Mac)"),
    "cp850": msg("Western European (DOS)"),
    "windows-1250": msg("Central European (Windows)"),
    "windows-1251": msg("Cyrillic (Windows)"),
    "gb18030": msg("Chinese (GB 18030)"),
}


@dataclass(frozen=True, kw_only=True)
class TableSettings(Settings):
    where: str | None = setting(
        None,
        msg("Only rows where"),
        msg("Keeps only the rows with one value in one column. Write it as COLUMN=VALUE, such as unit=7."),
    )
    sheet: str | None = setting(
        None, msg("Sheet"), msg("The sheet of a workbook, or the file in a zip, that holds the data."), group=FILE_FORM
    )
    decimal: str | None = setting(
        None,
        msg("Decimal mark"),
        msg("Settles numbers that can be read in two ways, such as 1.200 or 1,200."),
        choices={"point": msg("Point, as in 1,200.5"), "comma": msg("Comma, as in 1.200,5")},
        group=FILE_FORM,
    )
    encoding: str | None = setting(
        None,
        msg("Character set"),
        msg("Change this if accents in the column names look wrong."),
        choices=ENCODINGS,
        group=FILE_FORM,
    )

    @classmethod
    def declared(cls) -> Mapping[str, Setting]:
        """In the order in which people settle them: columns, then the kind's own settings, then the common ones."""
        common = LogSettings.__dataclass_fields__
        ordered = sorted(super().declared().values(), key=lambda item: 0 if item.column else 1 + (item.key in common))
        return {item.key: item for item in ordered}


@dataclass(frozen=True, kw_only=True)
class TimedTableSettings(TableSettings):
    """For the kinds whose rows each have a time."""

    time: str | None = setting(
        None, msg("Time column"), msg("When each row was logged: a date and time, or time elapsed."), column=True
    )
    date: str | None = setting(
        None,
        msg("Date column"),
        msg("Only where the date and the time of day are in two columns."),
        column=True,
        group=MORE_COLUMNS,
    )
    time_format: str | None = setting(
        None,
        msg("Time format"),
        msg("How times are written. For example, %d/%m/%Y %H:%M:%S reads 14/03/2026 08:00:00."),
    )
    time_unit: str | None = setting(
        None,
        msg("Time unit"),
        msg("The unit of times or durations that are plain numbers."),
        choices=TIME.choices,
        group=MORE_COLUMNS,
    )


@dataclass(frozen=True, kw_only=True)
class LogSettings(TimedTableSettings):
    """For the logs that a historian may export in long form."""

    table_form: str | None = setting(
        None,
        msg("Form of the table"),
        msg("Historians often export one value to a row, beside its time and its tag."),
        choices={"wide": msg("Wide: a column for each signal"), "long": msg("Long: rows of time, tag and value")},
        group=FILE_FORM,
    )
    tag: str | None = setting(
        None, msg("Tag column"), msg("In long form, the title of the column that names each signal."), group=FILE_FORM
    )
    value: str | None = setting(
        None, msg("Value column"), msg("In long form, the title of the column with the readings."), group=FILE_FORM
    )
