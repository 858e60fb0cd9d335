"""A Parquet file as a grid, with its column names as line 1."""

import io
import subprocess
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import IO

import polars as pl

from simcore.base.errors import InputError
from simcore.base.messages import msg
from simcore.readers.table import limits
from simcore.readers.table.grid import LINE, SAMPLE_ROWS, Row

_TAIL_BYTES = 8  # the footer's length, and the closing mark
_DECODE = """
import io, sys, polars
for batch in polars.scan_parquet(io.BytesIO(sys.stdin.buffer.read())).collect_batches():
    pass
"""


def check_footer(stream: IO[bytes]) -> None:
    """The footer states the rows and columns, so the limits need none of the data."""
    with _refusing_damage():
        end = stream.seek(0, io.SEEK_END)
        stream.seek(max(0, end - _TAIL_BYTES))
        tail = stream.read()
        start = end - _TAIL_BYTES - int.from_bytes(tail[:4], "little")
        if start < 0 or not tail.endswith(b"PAR1"):
            raise _damaged()
        stream.seek(start)
        frame = pl.scan_parquet(io.BytesIO(b"PAR1" + stream.read()))
        limits.check_columns(len(frame.collect_schema()))
        limits.check_rows(frame.select(pl.len()).collect().item())


def _rehearse(data: bytes) -> None:
    """Damaged pages can make polars abort the whole process, so a process of its own decodes them first."""
    if subprocess.run([sys.executable, "-c", _DECODE], input=data, capture_output=True).returncode:
        raise _damaged()


class ParquetGrid:
    delimiter = None

    def __init__(self, data: bytes) -> None:
        _rehearse(data)
        with _refusing_damage():
            self._frame = pl.scan_parquet(io.BytesIO(data))
            schema = self._frame.collect_schema()
            self._cells = [_cells(pl.nth(at), kind).alias(str(at)) for at, kind in enumerate(schema.dtypes())]
            head = self._frame.head(SAMPLE_ROWS).select(self._cells).collect().cast(pl.String).fill_null("")
        self.sample = [Row(1, tuple(schema.names())), *(Row(line, row) for line, row in enumerate(head.rows(), 2))]

    def load(self, indices: Sequence[int], first_line: int, width: int) -> pl.DataFrame:
        with _refusing_damage():
            frame = self._frame.select(self._cells[index] for index in indices).with_row_index(LINE, offset=2)
            return frame.filter(pl.col(LINE) >= first_line).collect()


def _cells(column: pl.Expr, kind: pl.DataType) -> pl.Expr:
    if kind.is_numeric():
        return column.cast(pl.Float64)
    if isinstance(kind, pl.Datetime):
        return column.dt.convert_time_zone("UTC") if kind.time_zone else column
    if kind == pl.Duration:
        return pl.format("{}e0 s", column.dt.total_microseconds() / 1e6)
    if kind == pl.Time:
        return column.dt.to_string("%H:%M:%S%.f")
    if kind.is_nested() or kind == pl.Binary:
        return pl.when(column.is_null()).then(pl.lit(None, pl.String))
    return column.cast(pl.String).str.strip_chars()


@contextmanager
def _refusing_damage() -> Iterator[None]:
    try:
        yield
    except (pl.exceptions.PolarsError, pl.exceptions.PanicException, OSError) as error:
        raise _damaged() from error


def _damaged() -> InputError:
    return InputError(msg("The Parquet file is damaged or was cut short. Copy or export it again."))
