"""The steps of reading a cycler's log, in order."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from simcore.base.messages import msg
from simcore.base.progress import Progress
from simcore.readers.cycler import columns, icharger, measures, steps
from simcore.readers.cycler.clock import Clock, choose_clock, read_clock
from simcore.readers.cycler.direction import with_charging_positive
from simcore.readers.cycler.log import CellLog
from simcore.readers.cycler.settings import CellLogSettings
from simcore.readers.reading import Reading
from simcore.readers.table import sentinels
from simcore.readers.table.account import Account
from simcore.readers.table.long_form import widened
from simcore.readers.table.opening import open_table
from simcore.readers.table.roles import candidates, choose
from simcore.readers.table.rows import Floats, Mask, Rows
from simcore.readers.table.table import Column, Table
from simcore.readers.table.time_range import OUTSIDE, ask_for_another_range, chosen_range
from simcore.readers.table.units import CURRENT, VOLTAGE
from simcore.readers.table.where import apply_where, parse_where


@dataclass(frozen=True)
class _Chosen:
    clock: Clock
    current: Column
    voltage: Column
    temperature: Column | None
    direction: Column | None
    step: Column | None

    @property
    def columns(self) -> list[Column]:
        optional = filter(None, [self.temperature, self.direction, self.step])
        return [*self.clock.columns, self.current, self.voltage, *optional]


def read(path: Path, settings: CellLogSettings, progress: Progress) -> Reading[CellLog]:
    account = Account(settings)
    progress(0.0)
    table = widened(open_table(path, columns.ROLES, account), columns.ROLES, account)
    columns.settle_sheet(account)
    if from_icharger := icharger.wrote(table):
        icharger.name_columns(table)
    progress(0.2)

    chosen, where = _choose_columns(table, account), parse_where(table, account)
    if chosen is None:
        return table.reading(account, None)
    rows = Rows(table, [*chosen.columns, *table.columns[:2], *([where.column] if where else [])], account)
    if where:
        apply_where(where, rows, account)
    if from_icharger:
        icharger.keep_samples(rows, account)
    progress(0.5)

    log = _read_log(rows, chosen, icharger.scale if from_icharger else lambda _: 1.0, account)
    progress(1.0)
    return table.reading(account, log, len(rows))


def _choose_columns(table: Table, account: Account) -> _Chosen | None:
    clock = choose_clock(table, account)
    current = choose(candidates(columns.CURRENT_ROLE, table.columns), table, account)
    voltage = choose(candidates(columns.VOLTAGE_ROLE, table.columns), table, account)
    temperature, step = columns.choose_temperature(table, account), columns.choose_step(table, account)
    direction = choose(candidates(columns.DIRECTION_ROLE, []), table, account) if account.given("direction") else None
    if not (clock and current and voltage):
        return None
    for key, column, others in (
        ("current", current, [clock.time.time]),
        ("voltage", voltage, [clock.time.time, current]),
    ):
        if column in others:
            text = msg("“{column}” is chosen for two things. Which column is it here?", column=column.name)
            account.ask(key, text, table.names)
            return None
    return _Chosen(clock, current, voltage, temperature, direction, step)


def _read_log(rows: Rows, chosen: _Chosen, scale: Callable[[Column], float], account: Account) -> CellLog | None:
    time_s = read_clock(rows, chosen.clock, account)
    current_a = measures.read_current(rows, chosen.current, account)
    voltage_v = measures.read_voltage(rows, chosen.voltage, account)
    probe = chosen.temperature
    temperature_c = measures.read_temperature(rows, probe, scale(probe), account) if probe else None
    if time_s is None or current_a is None or voltage_v is None:
        return None

    at = np.flatnonzero(
        rows.skip_unread({chosen.clock.time.time: time_s, chosen.current: current_a, chosen.voltage: voltage_v})
    )
    at, marked = _settle_sentinels(at, rows, chosen, account)
    order = steps.row_order(time_s[at], account)
    rows.reorder(order)
    at = at[order]
    step_s = steps.held_s(time_s[at], rows, account)
    if not step_s.any():
        text = msg(
            "No time passes in “{column}”. A log needs at least two rows with different times. Which column is it?",
            column=chosen.clock.time.time.name,
        )
        account.ask("time", text, rows.table.names)
        return None
    # The sign is told from the whole log, which shows more than a few of its steps do.
    current_a = current_a[at] * scale(chosen.current)
    current_a = with_charging_positive(step_s, current_a, voltage_v[at], rows, chosen.direction, account)

    kept = steps.chosen_steps(rows, chosen.step, account)
    rows.skip(~kept, msg("not in the chosen steps"))
    kept[kept] = _in_range(_starts_s(step_s[kept]), rows, account)
    at, current_a, step_s = at[kept], current_a[kept], np.append(step_s[kept][:-1], 0.0)
    steps.warn_of_silence(step_s, current_a, rows, account)
    if temperature_c is not None:
        temperature_c = measures.without_holes(temperature_c[at], account)
    coded = np.flatnonzero(np.isin(at, marked))
    return CellLog(_starts_s(step_s), step_s, current_a, voltage_v[at], temperature_c, sentinels=coded)


def _settle_sentinels(
    at: NDArray[np.intp], rows: Rows, chosen: _Chosen, account: Account
) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """Those of `at` that stay, and those to mark: each row with a code, or the one before it if it is left out."""
    if not len(at):
        return at, at
    coded = sentinels.find_sentinels(rows, {chosen.current: CURRENT, chosen.voltage: VOLTAGE}, account)
    if not sentinels.leaves_out_sentinels(account):
        return at, at[coded]
    rows.skip(coded, sentinels.LEFT_OUT)
    left = at[~coded]
    return left, left[np.maximum(np.searchsorted(left, at[coded]) - 1, 0)]


def _in_range(time_s: Floats, rows: Rows, account: Account) -> Mask:
    inside = np.ones(len(time_s), dtype=bool)
    if chosen := chosen_range(account):
        wanted = (time_s >= chosen.from_s) & (time_s <= chosen.to_s)
        if wanted.any() and np.ptp(time_s[wanted]):
            inside = wanted
        else:
            ask_for_another_range(float(time_s[-1]), account)
    rows.skip(~inside, OUTSIDE)
    return inside


def _starts_s(step_s: Floats) -> Floats:
    return np.concatenate([[0.0], np.cumsum(step_s[:-1])]).round(6)
