"""The steps of reading a power log, in order."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from simcore.base.messages import msg
from simcore.base.progress import Progress
from simcore.readers.profile import checks
from simcore.readers.profile.columns import ROLES
from simcore.readers.profile.log import ProfileLog
from simcore.readers.profile.power import combine, read_power, with_traction_positive
from simcore.readers.profile.settings import ProfileSettings
from simcore.readers.profile.sources import choose_power
from simcore.readers.profile.steps import from_samples, from_segments
from simcore.readers.profile.timing import Segments, choose_timing
from simcore.readers.reading import Reading
from simcore.readers.table.account import Account
from simcore.readers.table.opening import open_table
from simcore.readers.table.rows import Floats, Rows
from simcore.readers.table.table import Column
from simcore.readers.table.times import TimeColumns, read_durations, read_times
from simcore.readers.table.where import apply_where, parse_where, warn_of_mixed_rows


def read(path: Path, settings: ProfileSettings, progress: Progress) -> Reading[ProfileLog]:
    account = Account(settings)
    progress(0.0)
    table = open_table(path, ROLES, account)
    progress(0.2)

    timing = choose_timing(table, account)
    sources = choose_power(table, account)
    where = parse_where(table, account)
    needed = [*(timing.columns if timing else []), *(sources or {}).values()]
    rows = Rows(table, [*needed, where.column] if where else needed, account)
    if where:
        apply_where(where, rows, account)
    warn_of_mixed_rows(rows, account, apart_from=needed)
    progress(0.5)

    seconds = _read_seconds(rows, timing, account)
    progress(0.7)
    values = read_power(rows, sources, account) if sources else None
    progress(0.85)

    log = None
    if timing and sources and values and seconds is not None:
        log = _assemble(rows, timing, seconds, sources, values, account)
    progress(1.0)
    return table.reading(account, log, len(rows))


def _read_seconds(rows: Rows, timing: TimeColumns | Segments | None, account: Account) -> Floats | None:
    if isinstance(timing, Segments):
        return read_durations(rows, timing.duration, "duration", account)
    return read_times(rows, timing, account) if timing else None


def _assemble(
    rows: Rows,
    timing: TimeColumns | Segments,
    seconds: Floats,
    sources: Mapping[str, Column],
    values: Mapping[Column, Floats],
    account: Account,
) -> ProfileLog | None:
    clock, key = timing.columns[0], "duration" if isinstance(timing, Segments) else "time"
    if clock in values:
        account.ask(key, msg("“{column}” cannot be both time and power.", column=clock.name), rows.table.names)
        return None
    kept = rows.skip_unread({clock: seconds, **values}, each_matters=isinstance(timing, Segments))
    log = None
    if kept.any():
        values = {column: numbers[kept] for column, numbers in values.items()}
        checks.warn_of_codes(values, rows, account)
        power_kw = combine({key: values[column] for key, column in sources.items()})
        if isinstance(timing, Segments):
            log = from_segments(seconds[kept], power_kw, rows)
        else:
            log = from_samples(seconds[kept], power_kw, rows, account)
    if log is None:
        text = msg(
            "No time passes in “{column}” over the rows that have a power. A log needs at least two rows with "
            "different times, or a duration for each row. Which column is it?",
            column=clock.name,
        )
        account.ask(key, text, rows.table.names)
        return None
    if "traction" not in sources:  # two columns say by their names which is which
        log = replace(log, profile=with_traction_positive(log.profile, account))
    checks.warn_of_more_braking(log.profile, account)
    checks.warn_of_size(log.profile, account)
    if not isinstance(timing, Segments):
        checks.warn_of_charging(log.profile, account)
    return log
