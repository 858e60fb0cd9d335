"""The sheets of an xlsx, xls or ods workbook as grids."""

import datetime as dt
import io
from collections.abc import Iterator, Sequence
from functools import cached_property
from xml.parsers.expat import ExpatError

import polars as pl
from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook, PasswordError, SheetTypeEnum

from simcore.base.errors import InputError
from simcore.base.messages import msg
from simcore.readers.table import limits
from simcore.readers.table.containers import ARCHIVE_FAULTS, encrypted
from simcore.readers.table.grid import LINE, SAMPLE_ROWS, Row
from simcore.readers.table.sheet_sizes import check_sheet_sizes

_EXCEL_DAY_ZERO = dt.date(1899, 12, 31)


def sheet_grids(data: bytes) -> Iterator[tuple[str, "SheetGrid"]]:
    try:
        check_sheet_sizes(data)
        with CalamineWorkbook.from_filelike(io.BytesIO(data)) as workbook:
            for about in workbook.sheets_metadata:
                if about.typ == SheetTypeEnum.WorkSheet:
                    yield about.name, SheetGrid(workbook.get_sheet_by_name(about.name))
    except PasswordError as error:
        raise encrypted() from error
    except InputError:
        raise
    except BaseException as error:
        # A panic in calamine has no class that can be imported, and is not an Exception.
        if isinstance(error, (CalamineError, ExpatError, *ARCHIVE_FAULTS)) or type(error).__name__ == "PanicException":
            raise InputError(
                msg("The file is a damaged workbook, or another kind of document. Save the data again as xlsx or CSV.")
            ) from error
        raise


class SheetGrid:
    delimiter = None

    def __init__(self, sheet: CalamineSheet) -> None:
        limits.check_columns(sheet.width)
        limits.check_rows(sheet.height - 1)
        self._sheet = sheet
        self._top_line = sheet.start[0] + 1 if sheet.start else 1

    @cached_property
    def sample(self) -> list[Row]:
        rows = self._sheet.to_python(nrows=SAMPLE_ROWS)
        return [Row(line, tuple(map(_shown, row))) for line, row in enumerate(rows, self._top_line)]

    @cached_property
    def _rows(self) -> Sequence[Sequence[object]]:
        return self._sheet.to_python()

    def load(self, indices: Sequence[int], first_line: int, width: int) -> pl.DataFrame:
        rows = self._rows[first_line - self._top_line :]
        columns = [_column([row[index] for row in rows]).alias(str(index)) for index in indices]
        return pl.DataFrame(columns).with_row_index(LINE, offset=first_line)


def _column(cells: list[object]) -> pl.Series:
    cells = [None if cell == "" else cell for cell in cells]
    if set(map(type, cells)) <= {float, int, type(None)}:
        return pl.Series(cells, dtype=pl.Float64)
    return pl.Series([None if cell is None else _exact(cell) for cell in cells], dtype=pl.String)


def _exact(cell: object) -> str:
    """Among text, a number that the sheet holds as one gets an exponent, which no decimal mark can change."""
    text = _shown(cell)
    return f"{text}e0" if isinstance(cell, float) and "." in text and "e" not in text else text


def _shown(cell: object) -> str:
    if isinstance(cell, float):
        return repr(cell).removesuffix(".0")
    if isinstance(cell, dt.date) and (cell.year, cell.month) <= (1900, 2):
        # Time elapsed past 24 hours, in a cell that is formatted as a time of day.
        clock = cell.time() if isinstance(cell, dt.datetime) else dt.time()
        cell = dt.datetime.combine(cell, clock) - dt.datetime.combine(_EXCEL_DAY_ZERO, dt.time())
    if isinstance(cell, dt.timedelta):
        minutes, seconds = divmod(round(cell.total_seconds(), 3), 60)
        return f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:06.3f}".removesuffix(".000")
    return str(cell).strip()
