"""Cells in rows and columns, whatever held them, before anything is known of what they mean."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

import polars as pl

SAMPLE_ROWS = 1200
LINE = "line"
MISFIT = "misfit"
CUT_SHORT = "cut short"


@dataclass(frozen=True)
class Row:
    line: int  # counted from 1, as an editor or a spreadsheet shows it
    cells: tuple[str, ...]


class Grid(Protocol):
    @property
    def sample(self) -> Sequence[Row]:
        """The first rows, as trimmed text."""

    @property
    def delimiter(self) -> str | None:
        """None where cells are not told apart by text."""

    def load(self, indices: Sequence[int], first_line: int, width: int) -> pl.DataFrame:
        """Whole columns from `first_line` on, named by their index, beside `LINE`.

        A column is trimmed text, unless the file itself types it as numbers or dates. Text files add the flags
        `MISFIT`, for a row whose cells do not line up with the table's `width`, and `CUT_SHORT`.
        """
