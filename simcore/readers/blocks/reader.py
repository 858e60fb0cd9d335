"""The steps of reading a log of block voltages, in order."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from simcore.base.errors import InputError
from simcore.base.messages import msg
from simcore.base.progress import Progress
from simcore.readers.blocks.columns import BLOCK_ROLE, CURRENT_ROLE, FEWEST_BLOCKS, choose_blocks
from simcore.readers.blocks.log import BlockVoltages
from simcore.readers.blocks.settings import BlockSettings
from simcore.readers.reading import Reading
from simcore.readers.table.account import Account
from simcore.readers.table.numbers import Numbers, check_readable, read_numbers
from simcore.readers.table.opening import open_table
from simcore.readers.table.quantities import read_quantity, stated_unit, with_units
from simcore.readers.table.roles import candidates, choose
from simcore.readers.table.rows import Floats, Rows
from simcore.readers.table.table import Column
from simcore.readers.table.times import TIME_ROLE, TimeColumns, choose_time, read_times, time_candidates
from simcore.readers.table.units import CURRENT, VOLTAGE
from simcore.readers.table.where import apply_where, parse_where

GLITCH_A = -327.68  # a 16-bit reading of all zeros
_GLITCH_WITHIN_A = 0.35  # loggers round it
_BLOCK_V = (3.0, 60.0)
_TELLING_CORRELATION = 0.5
_TELLING_STEPS = 5


def read(path: Path, settings: BlockSettings, progress: Progress) -> Reading[BlockVoltages]:
    account = Account(settings)
    progress(0.0)
    table = open_table(path, (BLOCK_ROLE, CURRENT_ROLE, TIME_ROLE), account)
    progress(0.2)
    current = choose(candidates(CURRENT_ROLE, table.columns), table, account)
    blocks = choose_blocks(table, current, account)
    if current is None or blocks is None:
        return table.reading(account, None)
    clock = choose_time(time_candidates(table), table, account.on_trial())
    where = parse_where(table, account)
    rows = Rows(
        table, [current, *blocks, *(clock.columns if clock else []), *([where.column] if where else [])], account
    )
    if where:
        apply_where(where, rows, account)
    progress(0.5)
    log = _read_log(rows, blocks, current, clock, account)
    progress(1.0)
    return table.reading(account, log, len(rows))


def _read_log(
    rows: Rows, blocks: Sequence[Column], current: Column, clock: TimeColumns | None, account: Account
) -> BlockVoltages | None:
    voltages = _read_voltages(rows, blocks, account)
    currents = read_quantity(rows, {"current": current}, CURRENT, "current_unit", _guess_current, account)
    if voltages is None or currents is None:
        return None
    kept = rows.skip_unread({current: currents[0], **dict(zip(blocks, voltages, strict=False))})
    voltage_v, current_a = np.column_stack(voltages)[kept], currents[0][kept]
    # An app that turns the sign round turns the glitch's too.
    glitch = np.abs(np.abs(current_a) + GLITCH_A) < _GLITCH_WITHIN_A
    rows.skip(glitch, msg("the scanner's glitch of −327.68 A"))
    silent = voltage_v.min(axis=1) <= 0
    rows.skip(silent[~glitch], msg("a block at 0 V, which is no reading"))
    if not len(rows):
        raise InputError(msg("No row has both a current and a voltage for every block. Record the log again."))
    voltage_v, current_a = voltage_v[~glitch & ~silent], current_a[~glitch & ~silent]
    seconds = _times(rows, clock, account)
    if seconds is not None and seconds[-1] < 0:  # newest first
        rows.reorder(np.arange(len(rows))[::-1].copy())
        voltage_v, current_a, seconds = voltage_v[::-1], current_a[::-1], seconds[::-1] - seconds[-1]
    return BlockVoltages(voltage_v, _discharge_sign(voltage_v, current_a, account) * current_a, seconds)


def _guess_current(values: Floats) -> tuple[str, bool]:
    return ("mA", False) if np.nanmedian(np.abs(values)) > 400 else ("A", True)


def _read_voltages(rows: Rows, blocks: Sequence[Column], account: Account) -> list[Floats] | None:
    read = [read_numbers(rows, column, VOLTAGE, account) for column in blocks]
    # An app set up for a longer pack logs blocks that this one lacks.
    while len(read) > FEWEST_BLOCKS and _is_blank(read[-1]):
        account.warn(msg("“{column}” holds no voltage, and was left out.", column=read.pop().column.name))
    for numbers in read:
        if not check_readable(numbers.values, rows, numbers.column, "first_block", account):
            return None
        if _is_blank(numbers):
            raise InputError(
                msg(
                    "“{column}” is 0 V throughout. Check that block's sense wires, and the scanner.",
                    column=numbers.column.name,
                )
            )
    usual = float(np.nanmedian(read[0].values))
    in_volts = _BLOCK_V[0] < usual < _BLOCK_V[1]
    if in_volts and not account.given("voltage_unit") and not any(stated_unit(numbers, VOLTAGE) for numbers in read):
        account.use("voltage_unit", "V")
        return [numbers.in_base_unit(VOLTAGE["V"]) for numbers in read]
    voltages = with_units(read, VOLTAGE, "voltage_unit", lambda _: ("V" if usual < 1000 else "mV", False), account)
    if not _BLOCK_V[0] < (usual_v := float(np.nanmedian(voltages[0]))) < _BLOCK_V[1]:
        account.warn(
            msg("Block 1 reads about {voltage:.4g} V, which no NiMH block does. Check the unit.", voltage=usual_v)
        )
    return voltages


def _is_blank(numbers: Numbers) -> bool:
    return not (numbers.values > 0).any()


def _discharge_sign(voltage_v: Floats, current_a: Floats, account: Account) -> int:
    """The wrong sign would rank the strongest block as the weakest, so it is checked: voltage falls under load."""
    sign = account.given("sign")
    # Steps from row to row leave out the slow drift of the state of charge.
    step_a, step_v = np.diff(current_a), np.diff(np.median(voltage_v, axis=1))
    scale = np.linalg.norm(step_a) * np.linalg.norm(step_v)
    if sign is None and np.count_nonzero(step_a) >= _TELLING_STEPS and step_a @ step_v > _TELLING_CORRELATION * scale:
        sign = "negative"
        text = msg("The voltages rise with the current, so this log seems to show discharge as negative. Does it?")
        account.ask("sign", text, ["negative", "positive"], sign)
    account.use("sign", sign or "positive")
    return -1 if sign == "negative" else 1


def _times(rows: Rows, clock: TimeColumns | None, account: Account) -> Floats | None:
    """The ranking needs no time, so one that would take a question is done without."""
    trial = account.on_trial()
    seconds = read_times(rows, clock, trial) if clock else None
    if seconds is None or trial.questions:
        return None
    direction = np.sign(seconds[-1] - seconds[0])
    if not (direction and (direction * np.diff(seconds) >= 0).all()):
        return None
    return np.asarray(seconds - seconds[0])
