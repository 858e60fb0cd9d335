"""Text in columns, which only spaces set apart, to text with tabs."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import polars as pl

_WIDE_GAP = r"\s{2,}|\t"
_GAP = r"[ \t]+"  # a no-break space sets thousands apart, not cells
_CELL = re.compile(r"[^ \t]+(?: [^ \t]+)*")
_LOOSE_UNIT = r"([^\W_])  ([(\[][^\d\s()\[\]]+[)\]])"  # as in “Power  (kW)”
_BEFORE_BRACKET = r"(\S) ([(\[])"
_BEFORE_CLOCK = r"([-/.]\d+) (\d\d?:)"
_GLUE = "\x1f"


@dataclass(frozen=True)
class Spacing:
    gap: str
    keep: str | None = None  # the space within a match of this is no gap
    cuts: tuple[int, ...] = ()  # where columns meet, which alone can show an empty cell

    def with_tabs(self, line: pl.Expr) -> pl.Expr:
        line = line.str.replace_all(_LOOSE_UNIT, "${1} ${2} ")
        text = line.str.strip_chars()
        if self.keep:
            text = text.str.replace_all(self.keep, "${1}${3}" + _GLUE + "${2}${4}")
        by_gaps = text.str.replace_all(self.gap, "\t").str.replace_all(_GLUE, " ")
        if not self.cuts:
            return by_gaps
        cells = [line.str.slice(start, end - start) for start, end in pairwise((0, *self.cuts))]
        by_position = pl.concat_str([*cells, line.str.slice(self.cuts[-1])], separator="\t")
        # A number wider than those of the first rows must not be cut in two.
        overflows = by_position.str.contains(r"[^ \t]\t[^ \t]|\S {2,}\S")
        return pl.when(overflows).then(by_gaps).otherwise(by_position)


def spacings(lines: Sequence[str]) -> Iterator[Spacing]:
    """The ways to split a file that starts with `lines`, the likeliest first."""
    if cuts := _cuts(lines):
        yield Spacing(_WIDE_GAP, cuts=cuts)
    yield Spacing(_WIDE_GAP)
    yield Spacing(_GAP, _BEFORE_BRACKET)
    yield Spacing(_GAP, f"{_BEFORE_BRACKET}|{_BEFORE_CLOCK}")


def _cuts(lines: Sequence[str]) -> tuple[int, ...]:
    """The middles of the blank strips that run up from the last line, as far as a title that crosses one."""
    columns: list[tuple[int, int]] = []
    most_cells = 0
    for line in reversed(lines):
        cells = [match.span() for match in _CELL.finditer(re.sub(_LOOSE_UNIT, r"\1 \2 ", line))]
        if len(cells) < 2:
            continue
        merged = _merged(columns + cells)
        if len(merged) < len(columns):
            break
        columns, most_cells = merged, max(most_cells, len(cells))
    if len(columns) != most_cells:
        return ()
    return tuple((left[1] + right[0]) // 2 for left, right in pairwise(columns))


def _merged(spans: list[tuple[int, int]]) -> list[tuple[int, int]]:
    merged: list[tuple[int, int]] = []
    for start, end in sorted(spans):
        if merged and start <= merged[-1][1]:
            merged[-1] = (merged[-1][0], max(end, merged[-1][1]))
        else:
            merged.append((start, end))
    return merged
