"""From a path to its prices, by way of JSON or of a table."""

import re
from pathlib import Path
from typing import Any

from simcore.base.documents import parse_json
from simcore.base.messages import msg
from simcore.base.progress import Progress
from simcore.readers.reading import Reading
from simcore.readers.table.account import Account
from simcore.readers.table.containers import unpack
from simcore.readers.table.names import find_name, listed
from simcore.readers.table.opening import open_table
from simcore.readers.tariff.columns import ROLES
from simcore.readers.tariff.feeds import FEEDS, no_prices
from simcore.readers.tariff.markets import is_ccee, is_omie, read_ccee, read_omie
from simcore.readers.tariff.price_list import PriceList
from simcore.readers.tariff.settings import TariffSettings
from simcore.readers.tariff.tables import read_table
from simcore.readers.tariff.urdb import URDB

_JSON_START = re.compile(rb'\s*(\{\s*["}]|\[\s*[{\[\]])')
_SNIFFED_BYTES = 256
_HEAD_ROWS, _HEAD_COLUMNS, _CELL_LENGTH = 8, 8, 80


def read(path: Path, settings: TariffSettings, progress: Progress) -> Reading[PriceList]:
    account = Account(settings)
    progress(0.0)
    if documents := _json_files(path):
        data = documents[_choose_file(list(documents), account)]
        reading = _read_json(parse_json(data, msg("The file"), account.given("encoding")), account)
    else:
        table = open_table(path, ROLES, account)
        progress(0.4)
        prices = (read_omie if is_omie(table) else read_ccee if is_ccee(table) else read_table)(table, account)
        reading = table.reading(account, prices, len(prices.per_kwh) if prices else 0)
    progress(1.0)
    return reading


def _json_files(path: Path) -> dict[str, bytes]:
    """Empty if there is any table, since JSON beside one in a zip just describes it."""
    contents = unpack(path, json=True)
    # Without NULs and a byte-order mark, the start looks the same in every encoding.
    starts = [item.data[:_SNIFFED_BYTES].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe") for item in contents]
    found = {item.name: item.data for item, start in zip(contents, starts, strict=True) if _JSON_START.match(start)}
    others = [item.name.lower() for item in contents if item.name not in found]
    return {} if any(name.endswith((".csv", ".xlsx")) for name in others) else found


def _choose_file(names: list[str], account: Account) -> str:
    if len(names) == 1:
        return names[0]
    position = find_name(account.given("sheet") or "", names)
    if position is None:
        account.ask("sheet", msg("The zip holds several files: {names}. Which one?", names=listed(names)), names)
    else:
        account.use("sheet", names[position])
    return names[position or 0]


def _read_json(document: Any, account: Account) -> Reading[PriceList]:
    for feed in (*FEEDS, URDB):
        if records := feed.records(document) or feed.records([document]):
            break
    else:
        raise no_prices()
    prices = feed.read(records, document if isinstance(document, dict) else {}, account)
    prices = None if account.stuck else prices
    columns = tuple(records[0])[:_HEAD_COLUMNS]
    return Reading(
        data=prices,
        columns=columns,
        head=tuple(tuple(str(item.get(key, ""))[:_CELL_LENGTH] for key in columns) for item in records[:_HEAD_ROWS]),
        rows=len(prices.per_kwh) if prices else 0,
        used=account.used,
        questions=tuple(account.questions),
        skipped=tuple(account.skipped),
        warnings=tuple(account.warnings),
    )
