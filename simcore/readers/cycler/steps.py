"""From times that may restart or jump to the time that each sample holds, and the choice among the test's steps."""

import numpy as np
import polars as pl
from numpy.typing import NDArray

from simcore.base.messages import msg, nmsg
from simcore.readers.cycler.settings import step_ranges
from simcore.readers.table.account import Account
from simcore.readers.table.names import listed
from simcore.readers.table.rows import Floats, Mask, Rows
from simcore.readers.table.table import Column

_ABOUT_ONE_STEP = 1.5
_DISORDER_TOLERATED = 0.1
_SILENCE_S = 300.0
_SILENCE_STEPS = 20


def row_order(time_s: Floats, account: Account) -> NDArray[np.intp]:
    """Oldest first."""
    order, change_s = np.arange(len(time_s)), np.diff(time_s)
    if (change_s < 0).sum() > (change_s > 0).sum():
        order, change_s = order[::-1].copy(), -change_s
    choice = account.given("backward_times")
    if choice is None and (change_s < 0).sum() > max(2, _DISORDER_TOLERATED * len(change_s)):
        # A clock that restarts gives the same times again, whereas shuffled rows do not.
        choice = "sort" if len(np.unique(time_s)) > (1 - _DISORDER_TOLERATED) * len(time_s) else "continue"
        text = msg("Time often goes back. Sort the rows by time, or continue in the file's order?")
        account.ask("backward_times", text, ("sort", "continue"), choice)
    if choice:
        account.use("backward_times", choice)
    return np.argsort(time_s, kind="stable") if choice == "sort" else order


def held_s(time_s: Floats, rows: Rows, account: Account) -> Floats:
    """How long each sample holds. The last has nothing to hold until."""
    change_s = np.diff(time_s).round(6)
    if not (change_s > 0).any():
        return np.zeros(len(time_s))
    usual_s = float(np.median(change_s[change_s > 0]))
    if len(back := np.flatnonzero(change_s < 0) + 1):
        account.warn(
            nmsg(
                "Time goes back on line {line}. The rows were kept in their order, with the time running on.",
                "Time goes back {count:,} times, first on line {line}. The rows were kept in their order, with the "
                "time running on.",
                len(back),
                line=int(rows.lines[back].min()),
            )
        )
        time_s = _without_strays(time_s, usual_s)
        change_s = np.diff(time_s).round(6)
    # A clock that starts again at a step shows how long ago that step began.
    restarted = (time_s[1:] >= 0) & (time_s[1:] <= _ABOUT_ONE_STEP * usual_s)
    return np.append(np.where(change_s >= 0, change_s, np.where(restarted, time_s[1:], usual_s)), 0.0)


def _without_strays(time_s: Floats, usual_s: float) -> Floats:
    """A lone row whose time is far from both its neighbours' takes the time of the next."""
    mended = time_s.copy()
    for is_stray in (np.less, np.greater):
        before, own, after = mended[:-2], mended[1:-1], mended[2:]
        far = np.abs(after - own) > _ABOUT_ONE_STEP * usual_s
        far &= np.abs(own - before) > after - before  # unlike the first row after a restart
        stray = (after >= before) & far & is_stray(own, before) & is_stray(own, after)
        mended[1:-1] = np.where(stray, after, own)
    return mended


def chosen_steps(rows: Rows, column: Column | None, account: Account) -> Mask:
    """The rows that the setting `steps` keeps: all, while it is in question."""
    everything = np.ones(len(rows), dtype=bool)
    wanted = account.given("steps")
    if column is None or wanted is None:
        return everything
    numbers = rows.text(column).str.replace(",", ".", literal=True).cast(pl.Float64, strict=False).to_numpy()
    masks = [(numbers >= first) & (numbers <= last) for first, last in step_ranges(wanted)]
    if not masks or not all(mask.any() for mask in masks):
        present = rows.text(column).drop_nulls().unique(maintain_order=True).head(50).to_list()
        text = msg(
            "Not all of the steps {steps} are in “{column}”, which has {present}. Which steps?",
            steps=wanted,
            column=column.name,
            present=listed(present, 20),
        )
        account.ask("steps", text)
        return everything
    account.use("steps", wanted)
    kept: Mask = np.any(masks, axis=0)
    if (np.diff(np.flatnonzero(kept)) > 1).any():
        account.warn(msg("Other steps lie between the chosen ones. Their time was cut out."))
    return kept


def warn_of_silence(step_s: Floats, current_a: Floats, rows: Rows, account: Account) -> None:
    """Cyclers log seldom while little changes, so a long step is kept. But the logger may have stalled."""
    flowing = (current_a != 0) & (step_s > 0)
    if not flowing.any():
        return
    silent = flowing & (step_s > max(_SILENCE_S, _SILENCE_STEPS * np.median(step_s[flowing])))
    if silent.any():
        account.warn(
            msg(
                "Nothing was logged for {minutes:,.0f} minutes after line {line}. The current was taken to flow on "
                "meanwhile. If it did not, the amp-hours are too high.",
                minutes=float(step_s[silent][0]) / 60,
                line=int(rows.lines[silent][0]),
            )
        )
