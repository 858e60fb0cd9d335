"""Times written as h:mm:ss, which may be a time of day, time elapsed past 24 hours, or a duration."""

import numpy as np
import polars as pl

from simcore.base.messages import msg
from simcore.readers.table.account import Account
from simcore.readers.table.cells import CLOCK, is_clock
from simcore.readers.table.formats import DAY_S
from simcore.readers.table.rows import Floats
from simcore.readers.table.table import Column

HOURS_FIRST, MINUTES_FIRST = "%H:%M", "%M:%S"
CLOCK_FORMATS = (HOURS_FIRST, MINUTES_FIRST, "%H:%M:%S")


def holds_clocks(column: Column) -> bool:
    return 2 * sum(map(is_clock, column.sample)) > len(column.sample)


def read_clocks(text: pl.Series, column: Column, likelier: str, account: Account) -> Floats:
    """Seconds. `likelier` is the guess for cells in two parts, such as 12:30."""
    parts = text.str.extract_groups(CLOCK).struct.unnest()
    days, first, second, third = (
        parts[name].cast(pl.Float64, strict=False).to_numpy() for name in ("days", "first", "second", "third")
    )
    fraction = np.nan_to_num(("0." + parts["fraction"]).cast(pl.Float64, strict=False).to_numpy())
    half = parts["half"].str.to_lowercase()
    first = np.where(half.is_null().to_numpy(), first, first % 12 + 12 * half.eq_missing("p").to_numpy())
    short = np.isnan(third) & ~np.isnan(first)
    seconds = first * 3600 + second * 60 + np.nan_to_num(third)
    if short.any():
        split_seconds = parts["fraction"].filter(short).is_not_null().any()
        shown = HOURS_FIRST if half.is_not_null().any() else MINUTES_FIRST if split_seconds else None
        if _short_format(text[int(short.argmax())], column, shown, likelier, account) == MINUTES_FIRST:
            seconds = np.where(short, first * 60 + second, seconds)
    seconds = seconds + np.nan_to_num(days) * DAY_S + fraction
    return np.where((second >= 60) | (third > 60), np.nan, seconds)


def _short_format(example: str, column: Column, shown: str | None, likelier: str, account: Account) -> str:
    heading = f"{column.title} {column.unit_below}".lower()
    stated = HOURS_FIRST if "h:mm" in heading else MINUTES_FIRST if "m:ss" in heading else None
    given = account.given("time_format")
    settled = given if given in (HOURS_FIRST, MINUTES_FIRST) else shown or stated
    if settled is None:
        text = msg(
            "In “{column}”, is {value} hours and minutes (%H:%M) or minutes and seconds (%M:%S)?",
            column=column.name,
            value=example,
        )
        account.ask("time_format", text, (HOURS_FIRST, MINUTES_FIRST), likelier)
    account.use("time_format", settled or likelier)
    return settled or likelier
