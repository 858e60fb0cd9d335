"""How far the sheets of an xlsx or ods workbook reach, found without opening them.

calamine sets memory aside for a sheet's whole rectangle, so one far-off cell could exhaust it.
"""

import io
import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from typing import IO
from xml.parsers import expat

from simcore.base.messages import msg
from simcore.readers.table import limits
from simcore.readers.table.survey import chunks

MOST_CELLS = 200_000_000
MOST_EMPTY_CELLS = 4_000_000
_EMPTY_PER_WRITTEN = 20  # a log whose channels are sampled at different rates is sparse, but not more than this
_DIMENSION = re.compile(rb"""dimension ref=["'](?:\w+:)?([A-Z]{1,9})(\d{1,18})""")
# A cell that closes itself has only a style, and takes no room.
_FILLED_CELL = re.compile(rb"""r=["']([A-Za-z]{1,9})(\d{1,18})["'][^<>/]*>""")
_LONGEST_TAG = 4096


@dataclass
class _Extent:
    rows: int = 0
    columns: int = 0
    written_cells: int = 0

    def reach(self, rows: int, columns: int) -> None:
        self.rows, self.columns = max(self.rows, rows), max(self.columns, columns)
        limits.check_columns(self.columns)
        limits.check_rows(self.rows - 1)
        if self.rows * self.columns > MOST_CELLS:
            raise limits.LimitError(msg("A sheet has too many rows and columns to open. Save it as CSV."))


def check_sheet_sizes(data: bytes) -> None:
    if not data.startswith(b"PK"):
        return
    empty_cells = 0
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        for extent in _extents(archive):
            empty_cells += max(0, extent.rows * extent.columns - _EMPTY_PER_WRITTEN * extent.written_cells)
            if empty_cells > MOST_EMPTY_CELLS:
                text = msg(
                    "A sheet reaches row {rows:,} and column {columns:,}, but is nearly empty. Delete the cells that "
                    "lie far from the table, or copy the table to a new workbook.",
                    rows=extent.rows,
                    columns=extent.columns,
                )
                raise limits.LimitError(text)


def _extents(archive: zipfile.ZipFile) -> Iterator[_Extent]:
    for name in archive.namelist():
        if name == "content.xml":
            with archive.open(name) as stream:
                yield from _OdsWalk(stream).extents
        elif name.lower().startswith("xl/worksheets/") and name.lower().endswith(".xml"):
            with archive.open(name) as stream:
                yield _xlsx_extent(stream)


def _xlsx_extent(stream: IO[bytes]) -> _Extent:
    extent = _Extent()
    if claimed := _DIMENSION.search(stream.read(_LONGEST_TAG)):
        _Extent().reach(int(claimed[2]), _column_number(claimed[1]))
    stream.seek(0)
    text = b""
    for chunk in chunks(stream):
        text = text[-_LONGEST_TAG:].rpartition(b">")[2] + chunk
        if cells := _FILLED_CELL.findall(text):
            letters = {cell[0] for cell in cells}
            extent.reach(max(map(int, {cell[1] for cell in cells})), max(map(_column_number, letters)))
            extent.written_cells += len(cells)
    return extent


def _column_number(letters: bytes) -> int:
    return sum(int((letter - ord("A") + 1) * 26**place) for place, letter in enumerate(letters.upper()[::-1]))


class _OdsWalk:
    """An ods cell has no address: its place follows from how often the rows and cells before it repeat."""

    def __init__(self, stream: IO[bytes]) -> None:
        self.extents = [_Extent()]
        self._row = self._column = 0
        parser = expat.ParserCreate()
        parser.StartElementHandler = self._start
        parser.ParseFile(stream)

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in ("table:table-cell", "table:covered-table-cell"):
            self._column += _repeats(attributes.get("table:number-columns-repeated"))
            if any(key.startswith("office:") or key == "table:formula" for key in attributes):
                self.extents[-1].reach(self._row, self._column)
                self.extents[-1].written_cells += 1
        elif tag == "table:table-row":
            self._row += _repeats(attributes.get("table:number-rows-repeated"))
            self._column = 0
        elif tag == "table:table":
            self.extents.append(_Extent())
            self._row = 0


def _repeats(text: str | None) -> int:
    return 1 if text is None else max(1, int(text))
