"""Cells within a table that are not data: marks for a missing value, a repeated header, the labels of totals."""

import polars as pl

from simcore.readers.table.cells import MISSING
from simcore.readers.table.table import Column

_TOTAL = r"(?i)^(?:grand |sub-?)?(?:total|totals|totais|totales|sum|summe|soma|suma|gesamt|gesamtsumme|insgesamt)\b"
_STATISTIC = r"(?i)^(?:average|avg|mean|m[eé]dia|promedio|mittelwert|m[aáií][xn](?:imum|imo)?|count)\b"


def blanked(text: pl.Series) -> pl.Series:
    """With null for each missing value."""
    # Comparing is far quicker than matching, and rules out most cells, which start with a digit.
    at = ((text < "0") | (text >= ":")).arg_true()
    missing = at.filter(text.gather(at).str.contains(MISSING))
    return text.clone().scatter(missing, None) if len(missing) else text


def repeats_header(text: pl.Series, column: Column) -> pl.Series:
    return text.eq_missing(column.title) | text.eq_missing(column.unit_below)


def labels_summary(text: pl.Series) -> pl.Series:
    at = (text >= "A").arg_true()
    words = text.gather(at)
    summary = words.str.contains(_TOTAL)
    statistics = at.filter(words.str.contains(_STATISTIC))
    # “Max” may also be a driving mode, so it counts only at the foot of a column that has it nowhere else.
    if len(statistics) and statistics[0] > 0:
        foot = text[statistics[0] :].drop_nulls()
        if foot.is_unique().all() and foot.str.contains(f"{_TOTAL}|{_STATISTIC}").all():
            summary |= words.str.contains(_STATISTIC)
    return pl.repeat(False, len(text), eager=True).scatter(at.filter(summary), True)
