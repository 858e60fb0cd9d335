"""Where in a grid the table is: below any preamble, with or without a header and a row of units."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import zip_longest

from simcore.readers.table.cells import is_missing, is_value
from simcore.readers.table.grid import Row
from simcore.readers.table.units import is_unit

Recognise = Callable[[str], bool]
"""Whether a cell names a column that the kind of file being read looks for."""

_MOST_HEADER_ROWS = 4
_TELLING_NAMES = 2  # one familiar word turns up in any preamble


@dataclass(frozen=True)
class Layout:
    header: Row | None
    units: Row | None
    first_line: int
    width: int  # of the usual row of data
    rows: int  # of the sample, that look like this table's
    names: int = 0  # recognised in the header

    @property
    def familiar(self) -> bool:
        return self.names >= _TELLING_NAMES


@dataclass(frozen=True)
class _Seen:
    row: Row
    filled: tuple[str, ...]
    is_data: bool

    @property
    def shape(self) -> tuple[int, bool]:
        """Enough to tell the rows of a table from the “name, value” lines of a preamble."""
        return len(self.row.cells), is_value(self.filled[0])


def find_layout(sample: Sequence[Row], recognise: Recognise) -> Layout | None:
    """The likeliest table in the first rows of a grid, or None where no row holds data."""
    fewest = min(2, max((len(row.cells) for row in sample), default=0))
    seen = [_see(row, recognise) for row in sample if len(row.cells) >= fewest]
    seen = [item for item in seen if item.filled and (len(item.filled) >= fewest or _may_stand_alone(item))]
    shapes = Counter(item.shape for item in seen if item.is_data)
    if not shapes:
        return None
    usual, count = shapes.most_common(1)[0]
    headed = [layout for at in range(len(seen)) if (layout := _under_header(seen, at, recognise))]
    best = max(headed, key=_merit, default=None)
    if best and (best.familiar or 2 * best.rows >= count):
        return best
    lines = [item.row.line for item in seen if item.is_data and item.shape == usual]
    if best and best.names and not usual[1] and lines[-1] < best.first_line:
        return best  # a short table below a long preamble of “name, value” lines
    return Layout(None, None, lines[0], usual[0], count)


def _may_stand_alone(item: _Seen) -> bool:
    """A row with one filled cell is a title, unless it is data with gaps, a lone unit, or a header like “,Power”."""
    return item.is_data or is_unit(item.filled[0]) or item.row.cells[1:] == item.filled


def _see(row: Row, recognise: Recognise) -> _Seen:
    filled = tuple(cell for cell in row.cells if not is_missing(cell))
    is_data = any(map(is_value, filled))
    if is_data and not is_value(filled[0]):
        # A header may hold a name such as 12V.
        is_data = sum(map(recognise, filled)) < _TELLING_NAMES
    return _Seen(row, filled, is_data)


def _under_header(seen: Sequence[_Seen], at: int, recognise: Recognise) -> Layout | None:
    header = seen[at]
    near = range(at + 1, min(at + 1 + _MOST_HEADER_ROWS, len(seen)))
    start = None if header.is_data else next((index for index in near if seen[index].is_data), None)
    if start is None:
        return None
    end = next((index for index in range(start, len(seen)) if not seen[index].is_data), len(seen))
    shape = Counter(item.shape for item in seen[start:end]).most_common(1)[0][0]
    units = next((item.row for item in seen[at + 1 : start] if any(map(is_unit, item.filled))), None)
    return Layout(
        header=header.row,
        units=units,
        first_line=(units or header.row).line + 1,
        width=shape[0],
        rows=sum(item.is_data and item.shape == shape for item in seen[start:]),
        names=_count_names(header.row, seen[start].row, recognise),
    )


def _count_names(header: Row, below: Row, recognise: Recognise) -> int:
    """A familiar name counts only above a figure, since a preamble has such words too."""
    pairs = zip_longest(header.cells, below.cells, fillvalue="")
    return sum(recognise(title) and (is_missing(cell) or any(map(str.isdigit, cell))) for title, cell in pairs)


def _merit(layout: Layout) -> tuple[int, ...]:
    assert layout.header is not None
    titles = [cell for cell in layout.header.cells if cell]
    mostly_units = 2 * sum(map(is_unit, titles)) >= len(titles)
    as_wide = abs(len(layout.header.cells) - layout.width) <= 1
    return layout.familiar, layout.rows, as_wide, layout.names, not mostly_units, len(titles), layout.header.line
