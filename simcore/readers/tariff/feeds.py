"""The JSON that markets and suppliers publish: Spain's PVPC, Nord Pool, Octopus and aWATTar."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

import numpy as np

from simcore.base.documents import a_moment
from simcore.base.errors import InputError
from simcore.base.messages import msg
from simcore.readers.table.account import Account
from simcore.readers.table.formats import DAY_S
from simcore.readers.table.rows import Floats
from simcore.readers.tariff.local_time import HOUR_S, hours_of_days
from simcore.readers.tariff.price_list import PriceList
from simcore.readers.tariff.quotes import Quotes, price_list
from simcore.readers.tariff.series import choose_series
from simcore.readers.tariff.units import find_currency, find_price_unit

Record = Mapping[str, Any]

_PVPC_RATES = ("PCB", "CYM", "GEN", "NOC", "VHC")  # the other fields are their parts
_OPEN_ENDED_S = 365 * DAY_S


@dataclass(frozen=True)
class Feed:
    key: str  # of the list of records
    fields: tuple[str, ...]  # that mark a record as this feed's
    read: Callable[[Sequence[Record], Record, Account], PriceList | None]

    def records(self, document: Any) -> list[Record]:
        """Empty where the document is not of this feed. The list may also come without its wrapping."""
        listed = document.get(self.key) if isinstance(document, dict) else document
        if not isinstance(listed, list):
            return []
        records: list[Record] = [item if isinstance(item, dict) else {} for item in listed]
        return records if any(all(field in record for field in self.fields) for record in records) else []


def read_pvpc(records: Sequence[Record], _: Record, account: Account) -> PriceList | None:
    rates = [rate for rate in _PVPC_RATES if any(rate in record for record in records)]
    if not rates:
        raise no_prices()
    rate = rates[choose_series(rates, account)]
    # The Canary Islands have the same file, by their own clock.
    zone = "Atlantic/Canary" if account.given("timezone") == "Atlantic/Canary" else "Europe/Madrid"
    account.use("timezone", zone)
    hours = _numbers(str(record.get("Hora")).partition("-")[0] for record in records)
    start_s = hours_of_days(np.array([_day_s(record.get("Dia")) for record in records]), hours, zone)
    return price_list(_quotes(start_s, start_s + HOUR_S, records, rate), "MWh", "EUR", account)


def read_nord_pool(records: Sequence[Record], document: Record, account: Account) -> PriceList | None:
    entries = [entry if isinstance(entry := record.get("entryPerArea"), dict) else {} for record in records]
    areas = list(dict.fromkeys(area for entry in entries for area in entry))
    if not areas:
        raise no_prices()
    area = areas[choose_series(areas, account)]
    quotes = _quotes(_moments_s(records, "deliveryStart"), _moments_s(records, "deliveryEnd"), entries, area)
    return price_list(quotes, "MWh", find_currency(str(document.get("currency"))), account)


def read_octopus(records: Sequence[Record], document: Record, account: Account) -> PriceList | None:
    start_s, end_s = _moments_s(records, "valid_from"), _moments_s(records, "valid_to")
    if (open_ended := np.array([record.get("valid_to", "") is None for record in records])).any():
        end_s[open_ended] = start_s[open_ended] + _OPEN_ENDED_S
        account.warn(msg("The latest price has no end date. It was taken to hold for a year from its start."))
    if document.get("next"):
        account.warn(msg("This is one page of a longer list. Download it with a larger page_size for more prices."))
    quotes = _quotes(start_s, end_s, records, "value_inc_vat")
    methods = [str(record.get("payment_method") or "") for record in records]
    if names := sorted(set(methods) - {""}):
        quotes = quotes[np.isin(methods, ["", names[choose_series(names, account)]])]
    account.use("timezone", "Europe/London")
    return price_list(quotes, "cents/kWh", "GBP", account)


def read_awattar(records: Sequence[Record], _: Record, account: Account) -> PriceList | None:
    start_s, end_s = (
        _numbers(item.get(key) for item in records) / 1000 for key in ("start_timestamp", "end_timestamp")
    )
    units = {str(record["unit"]).lower() for record in records if record.get("unit")} or {"eur/mwh"}
    if len(units) > 1:
        raise InputError(msg("The prices in the file are in different units. Download it again."))
    (unit,) = units
    quotes = _quotes(start_s, end_s, records, "marketprice")
    return price_list(quotes, find_price_unit(unit), find_currency(unit), account)


def no_prices() -> InputError:
    return InputError(
        msg(
            "This JSON has no prices in a known form: PVPC, Nord Pool, Octopus, aWATTar or OpenEI. Download it again "
            "once the prices are published, or give a table of times and prices."
        )
    )


def as_number(value: object) -> float:
    """NaN for anything else. PVPC writes numbers as text, with a decimal comma."""
    text = str(value).strip()
    if re.fullmatch(r"-?[\d.]+,\d+", text):
        text = text.replace(".", "").replace(",", ".")
    try:
        return number if abs(number := float(text)) < 1e20 else np.nan
    except ValueError:
        return np.nan


def _numbers(values: Iterable[object]) -> Floats:
    return np.array([as_number(value) for value in values])


def _quotes(start_s: Floats, end_s: Floats, records: Sequence[Record], key: str) -> Quotes:
    return Quotes(start_s, end_s, _numbers(record.get(key) for record in records), np.arange(1, len(records) + 1))


def _moments_s(records: Sequence[Record], key: str) -> Floats:
    def unix_s(value: object) -> float:
        try:
            return a_moment(value, key).timestamp()
        except InputError:
            return np.nan

    return np.array([unix_s(record.get(key)) for record in records])


def _day_s(value: object) -> float:
    try:
        return datetime.strptime(str(value), "%d/%m/%Y").replace(tzinfo=UTC).timestamp()
    except ValueError:
        return np.nan


FEEDS = (
    Feed("PVPC", ("Dia", "Hora"), read_pvpc),
    Feed("multiAreaEntries", ("deliveryStart", "entryPerArea"), read_nord_pool),
    Feed("results", ("valid_from", "value_inc_vat"), read_octopus),
    Feed("data", ("start_timestamp", "marketprice"), read_awattar),
)
