"""Lines of text to well-formed CSV records, so that one stray quote cannot swallow the rows after it."""

import polars as pl

from simcore.readers.table.grid import LINE

TEXT = "text"
_INSIDE = '(?:[^"]|"")*'


def records(lines: pl.DataFrame, delimiter: str) -> pl.DataFrame:
    """`lines` has `LINE` and `TEXT`. Lines that one quoted cell spans are joined, under the number of the first."""
    text, mark = pl.col(TEXT), pl.escape_regex(delimiter)
    if not lines[TEXT].str.contains('"', literal=True).any():
        return lines
    cell = f'(?:"{_INSIDE}"|[^"{mark}]*)'
    sound = f"^{cell}(?:{mark}{cell})*$"
    if lines[TEXT].str.contains(sound).all():
        return lines
    lines = _join_spanned(lines, mark)
    snug = text.str.replace_all(f'(^|{mark}) *=?("{_INSIDE}") *', "${1}${2}")
    return lines.with_columns(
        pl.when(snug.str.contains(sound)).then(snug).otherwise(text.str.replace_all('"', "", literal=True))
    )


def _join_spanned(lines: pl.DataFrame, mark: str) -> pl.DataFrame:
    text = pl.col(TEXT)
    opens = text.str.contains(f'(?:^|{mark})"{_INSIDE}$')
    closes = text.str.contains(f'^{_INSIDE}"(?:{mark}|$)')
    spans = (
        lines.filter(text.str.count_matches('"', literal=True) % 2 == 1)
        .select(first=pl.col(LINE), last=pl.col(LINE).shift(-1), paired=opens & closes.shift(-1))
        .filter("paired")
    )
    if spans.is_empty():
        return lines
    record = pl.when(pl.col(LINE) <= pl.col("last")).then("first").otherwise(LINE)
    return (
        lines.join_asof(spans, left_on=LINE, right_on="first")
        .group_by(record.alias(LINE), maintain_order=True)
        .agg(text.str.join(" "))
    )


def unwrapped(lines: pl.DataFrame) -> pl.DataFrame:
    """Undo what a spreadsheet does when it saves a CSV that it had opened into a single column."""
    text = pl.col(TEXT)
    bare = text.str.strip_prefix('"').str.strip_suffix('"').str.replace_all('""', '"', literal=True)
    return lines.with_columns(pl.when(text.str.contains(f'^"{_INSIDE}"$')).then(bare).otherwise(text))
