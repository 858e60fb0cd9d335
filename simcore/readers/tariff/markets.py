"""Two markets' tables that spread the time over several columns of numbers: Iberia's OMIE and Brazil's CCEE."""

import re
from datetime import UTC, datetime

import numpy as np

from simcore.readers.table.account import Account
from simcore.readers.table.counters import as_digits
from simcore.readers.table.formats import seconds_by_format
from simcore.readers.table.names import fold
from simcore.readers.table.rows import Floats
from simcore.readers.table.table import Table
from simcore.readers.tariff import local_time
from simcore.readers.tariff.local_time import HOUR_S
from simcore.readers.tariff.price_list import PriceList
from simcore.readers.tariff.price_rows import PriceRows
from simcore.readers.tariff.quotes import price_list
from simcore.readers.tariff.series import choose_series

_OMIE_HEADER = ["year", "month", "day", "period", "pt", "es"]
_OMIE_AREAS = ("PT", "ES")
_OMIE_ZONE = "Europe/Madrid"  # for Portugal's prices too
_OMIE_QUARTERS_SINCE_S = datetime(2025, 10, 1, tzinfo=UTC).timestamp()
_CCEE_HEADER = ("mes_referencia", "dia", "hora", "pld_hora", "submercado")
_CCEE_ZONE = "America/Sao_Paulo"


def is_omie(table: Table) -> bool:
    titles = [fold(column.title) for column in table.columns]
    if len(titles) != len(_OMIE_HEADER):
        return False
    untitled = not any(titles[1:]) and all(column.sample for column in table.columns[:4])
    first = " ".join(column.sample[0].removesuffix(".0") for column in table.columns[:4]) if untitled else ""
    return titles == _OMIE_HEADER or bool(re.fullmatch(r"(19|20)\d\d \d\d? \d\d? \d{1,3}", first))


def read_omie(table: Table, account: Account) -> PriceList | None:
    rows = PriceRows(table, table.columns, account)
    year, month, day, period = map(rows.numbers, table.columns[:4])
    prices = rows.numbers(table.columns[4 + choose_series(_OMIE_AREAS, account)])
    local_time.settle_zone(_OMIE_ZONE, account)
    day_s = _days_s(year * 100 + month, day)
    count = local_time.highest_of_day(day_s, period)
    # The count shows the length of a period, unless the day is cut short. Then its date does.
    whole = count * HOUR_S == local_time.day_lengths_s(day_s, _OMIE_ZONE)
    length_s = np.where(whole | ((count <= 25) & (day_s < _OMIE_QUARTERS_SINCE_S)), HOUR_S, HOUR_S / 4)
    start_s = local_time.numbered_periods(day_s, period, length_s, _OMIE_ZONE)
    return price_list(rows.quotes(start_s, start_s + length_s, prices), "MWh", "EUR", account)


def is_ccee(table: Table) -> bool:
    return set(_CCEE_HEADER) <= set(map(_key, table.names))


def read_ccee(table: Table, account: Account) -> PriceList | None:
    named = {_key(column.name): column for column in table.columns}
    *figures, area = (named[name] for name in _CCEE_HEADER)
    rows = PriceRows(table, [*figures, area], account)
    rows.keep_one_series([area])
    rows.take_off_money(figures[-1])
    month, day, hour, prices = map(rows.numbers, figures)
    local_time.settle_zone(_CCEE_ZONE, account)
    start_s = local_time.hours_of_days(_days_s(month, day), hour, _CCEE_ZONE)
    return price_list(rows.quotes(start_s, start_s + HOUR_S, prices), "MWh", "BRL", account)


def _key(name: str) -> str:
    return fold(name).replace(" ", "_")


def _days_s(yyyymm: Floats, day: Floats) -> Floats:
    return seconds_by_format(as_digits(np.where((day >= 1) & (day <= 31), yyyymm * 100 + day, np.nan)), "%Y%m%d")
