"""Which columns of a table hold the periods, and which the prices."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from simcore.base.messages import msg
from simcore.readers.table.account import Account
from simcore.readers.table.formats import shown_format
from simcore.readers.table.roles import Candidates, Fit, Role, choose
from simcore.readers.table.serials import is_unix, plain_serial
from simcore.readers.table.table import Column, Table
from simcore.readers.table.times import DATE_ROLE, TIME_ROLE
from simcore.readers.table.units import TIME, Quantity
from simcore.readers.tariff.price_rows import is_amount
from simcore.readers.tariff.stamps import CLOCK_OR_SPAN, MIDNIGHT, OFFSET
from simcore.readers.tariff.units import find_currency, find_price_unit

_HOURS = r"hours?|hr|he|horas?|stunde|period[oe]?"
_DAYS_OR_DIGITS = r"[3-6]\d{4}(\.\d+)?|20\d{6,12}"
START_ROLE = replace(
    TIME_ROLE,
    what=msg("the start of each period"),
    names=rf"{TIME_ROLE.names}|{_HOURS}|{DATE_ROLE.names}|mtu|start|from|von|anfang|beginn?|inicio|desde",
)
END_ROLE = Role("end", msg("the end of each period"), TIME, names=r"end|ending|to|until|bis|ende|fim|fin|ate|hasta")
PRICE_ROLE = Role(
    "price",
    msg("the price"),
    Quantity(()),
    names=r"\w*(price|preis)e?s?|precos?|precios?|prix|rate|tariff?[ae]?|pld|lmp|pvpc",
)
ROLES = (START_ROLE, END_ROLE, PRICE_ROLE)


@dataclass(frozen=True)
class PeriodColumns:
    start: Column
    date: Column | None  # where `start` has only the time of day, or the number of the period
    end: Column | None

    @property
    def columns(self) -> list[Column]:
        return [column for column in (self.start, self.date, self.end) if column]


def choose_periods(table: Table, account: Account) -> PeriodColumns | None:
    timed = [column for column in table.columns if _is_dated(column) or _is_time_of_day(column)]
    ends = [column for column in timed if END_ROLE.is_named_by(column.heading) and not _is_period_number(column)]
    ends = [column for column in ends if not _mostly(column, lambda cell: " - " in cell)]
    dated = [column for column in timed if column not in ends and _is_dated(column)]
    days = [column for column in dated if _holds_days(column)]
    clocks = [column for column in timed if column not in ends and column not in dated]
    clocks = [column for column in clocks if not _is_period_number(column)] or clocks
    starts = [column for column in dated if column not in days] or (clocks if days else []) or days or clocks
    # Of one moment written twice, the one in UTC needs no zone.
    starts = [column for column in starts if _is_absolute(column)] or starts
    if len(starts) == 2 and not ends and not starts[0].title:
        starts, ends = starts[:1], starts[1:]
    start = choose(Candidates(START_ROLE, Fit.CLEAR, starts), table, account)
    if start is None:
        return None
    date = end = None
    if account.given("date") or (days and not _is_dated(start)):
        date = choose(Candidates(DATE_ROLE, Fit.CLEAR, days), table, account)
    ends = [column for column in ends if column is not start and _is_absolute(column) == _is_absolute(start)]
    ends = [column for column in ends if _holds_days(column) == _holds_days(start) or len(column.sample) == 1]
    if account.given("end") or ends:
        end = choose(Candidates(END_ROLE, Fit.CLEAR, ends), table, account)
    return PeriodColumns(start, date, end)


def price_columns(table: Table, apart_from: Sequence[Column]) -> list[Column]:
    """Those named like a price, or else any with plain numbers, as areas' names are no clue."""
    free = [column for column in table.columns if column not in apart_from and not _is_dated(column)]
    amounts = [column for column in free if _mostly(column, is_amount)]
    named = [column for column in amounts if _is_priced(column)]
    # A series may begin further down than the first rows show.
    late = [column for column in free if not column.sample and _is_priced(column)]
    if named and (len(named) > 1 or not late or _series_like(late, named[0])):
        return sorted(named + late, key=lambda column: column.index)
    plain = [column for column in amounts if not column.heading.unit and not START_ROLE.is_named_by(column.heading)]
    return named or late or [column for column in plain if column.title] or plain


def series_names(columns: Sequence[Column]) -> list[str]:
    """Without the unit and what follows it, if that still tells them apart."""
    short = [re.sub(r"\s*[(\[][^()\[\]]*[kM]Wh.*", "", column.name) for column in columns]
    return short if all(short) and len(set(short)) == len(short) else [column.name for column in columns]


def heading_text(column: Column) -> str:
    return f"{column.title} {column.unit_below}"


def _series_like(late: Sequence[Column], filled: Column) -> bool:
    """ENTSO-E's empty column of intraday prices is no reason to ask."""
    return not all(PRICE_ROLE.is_named_by(column.heading) for column in (*late, filled))


def _is_priced(column: Column) -> bool:
    text = heading_text(column)
    per_energy = find_price_unit(text) and (find_currency(text) or re.search(r"/|per|cent", text, re.IGNORECASE))
    return bool(per_energy) or PRICE_ROLE.is_named_by(column.heading)


def _mostly(column: Column, test: Callable[[str], object]) -> bool:
    cells = column.sample[:9]
    return 2 * sum(bool(test(cell)) for cell in cells) > len(cells)


def _is_named(column: Column) -> bool:
    return START_ROLE.is_named_by(column.heading) or END_ROLE.is_named_by(column.heading)


def _is_dated(column: Column) -> bool:
    """Dates as text, Unix time, or under a fitting name Excel's days or packed digits."""
    if _mostly(column, is_unix):
        return True
    named = _is_named(column) and not _is_priced(column)
    if named and _mostly(column, lambda cell: re.fullmatch(_DAYS_OR_DIGITS, plain_serial(cell))):
        return True
    return _mostly(column, lambda cell: shown_format(re.sub(r"(\d:\d\d).*", r"\1", cell)))


def _holds_days(column: Column) -> bool:
    bare = [re.sub(MIDNIGHT, "", plain_serial(cell)) for cell in column.sample]
    return _is_dated(column) and not any(re.search(r":|\d{9}|^\d{5}[.,]\d*[1-9]|\d[T_]\d|\dh\d", cell) for cell in bare)


def _is_time_of_day(column: Column) -> bool:
    return _is_period_number(column) or _mostly(column, lambda cell: re.fullmatch(CLOCK_OR_SPAN, cell))


def _is_period_number(column: Column) -> bool:
    named = _is_named(column) or column.heading.unit.lower() in ("hour", "hours", "hr", "horas")
    return named and not _is_priced(column) and _mostly(column, lambda cell: re.fullmatch(r"\d{1,3}(\.0)?", cell))


def _is_absolute(column: Column) -> bool:
    in_cells = _mostly(column, lambda cell: re.search(OFFSET, cell) or is_unix(cell))
    return in_cells or bool({"utc", "gmt"} & set(column.heading.words))
