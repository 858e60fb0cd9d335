"""The part of a log that the settings `from_s` and `to_s` keep."""

import math
from dataclasses import dataclass

from simcore.base.messages import msg
from simcore.readers.table.account import Account

OUTSIDE = msg("outside the chosen time range")


@dataclass(frozen=True)
class TimeRange:
    from_s: float
    to_s: float


def chosen_range(account: Account) -> TimeRange | None:
    given = {key: value for key in ("from_s", "to_s") if (value := account.given(key))}
    for key, value in given.items():
        account.use(key, value)
    return TimeRange(float(given.get("from_s", 0)), float(given.get("to_s", math.inf))) if given else None


def ask_for_another_range(duration_s: float, account: Account) -> None:
    text = msg(
        "The time range holds too little of the log, which runs from 0 to {end:,.0f} s. Widen the range, or clear it.",
        end=duration_s,
    )
    account.ask("from_s" if account.given("from_s") else "to_s", text)
