"""A rate from OpenEI's Utility Rate Database, which has no dates: prices go by month, kind of day and hour."""

from collections.abc import Sequence
from datetime import UTC, datetime
from typing import Any
from zoneinfo import ZoneInfo

import numpy as np

from simcore.base.errors import InputError
from simcore.base.messages import msg
from simcore.readers.table.account import Account
from simcore.readers.table.rows import Floats
from simcore.readers.tariff.feeds import Feed, Record, as_number
from simcore.readers.tariff.local_time import HOUR_S, is_dated, settle_zone
from simcore.readers.tariff.price_list import PriceList, TimeOfUseTable
from simcore.readers.tariff.series import choose_series

_DAYS = ("weekday", "weekend")
_LEFT_OUT = {
    ("fixedchargefirstmeter", "fixedmonthlycharge"): msg("the fixed charge"),
    ("mincharge", "minmonthlycharge", "annualmincharge"): msg("the minimum charge"),
    ("coincidentratestructure",): msg("the charge on demand at the grid's own peak"),
    ("demandratchetpercentage", "lookbackpercent"): msg("the charge on earlier months' peaks"),
    ("demandreactivepowercharge",): msg("the charge on reactive power"),
    ("fueladjustmentsmonthly",): msg("the monthly fuel adjustment"),
}


def read_urdb(records: Sequence[Record], _: Record, account: Account) -> PriceList | None:
    names = [str(record.get("name") or record.get("label") or at + 1) for at, record in enumerate(records)]
    names = [f"{name} #{at + 1}" if names.count(name) > 1 else name for at, name in enumerate(names)]
    rate = records[choose_series(names, account)]
    if account.stuck:
        settle_zone(None, account)
        return None
    weekday, weekend = (_scheduled(rate, "energyratestructure", f"energy{day}schedule", account) for day in _DAYS)
    week = TimeOfUseTable(weekday, weekend, _demand_charge_per_kw(rate, account))
    for keys, what in _LEFT_OUT.items():
        if any(any(value) if isinstance(value := rate.get(key), list) else value for key in keys):
            account.warn(msg("This part of the rate is left out: {what}.", what=what))
    if (zone := settle_zone(None, account)) is None:
        return None
    start_s, per_kwh = _one_year(week, as_number(rate.get("startdate")), ZoneInfo(zone))
    currency = "USD" if rate.get("country", "USA") == "USA" else ""
    return PriceList(start_s, start_s + HOUR_S, per_kwh, currency, zone, account.used["series"], week)


def _scheduled(rate: Record, structure: str, schedule: str, account: Account) -> Floats:
    """The first tier's price, with its adjustment, for each month and hour."""
    try:
        periods = rate[structure]
        prices = np.array([_price(tiers[0]) for tiers in periods])
        which = np.array(rate[schedule])
        if schedule == "flatdemandmonths":
            which = np.repeat(which[:, None], 24, axis=1)
        table: Floats = prices[which]
        sound = table.shape == (12, 24) and which.min() >= 0 and not np.isnan(table).any()
    except (LookupError, TypeError, ValueError, AttributeError):
        sound = False
    if not sound:
        text = msg(
            "The rate's {structure} and {schedule} do not give a price for every month and hour. Download it again "
            "with detail=full, or choose another rate.",
            structure=structure,
            schedule=schedule,
        )
        raise InputError(text)
    if any(len(tiers) > 1 for tiers in periods):
        account.warn(msg("The rate has tiers, whose price changes with the amount used. Only the first tier is read."))
    return table


def _price(tier: Any) -> float:
    if "rate" not in tier and "adj" not in tier:
        return np.nan
    return as_number(tier.get("rate", 0)) + as_number(tier.get("adj") or 0)


def _demand_charge_per_kw(rate: Record, account: Account) -> float:
    charges = np.zeros((len(_DAYS), 12, 24))
    if rate.get("flatdemandstructure"):
        charges += _scheduled(rate, "flatdemandstructure", "flatdemandmonths", account)
    if rate.get("demandratestructure"):
        charges += [_scheduled(rate, "demandratestructure", f"demand{day}schedule", account) for day in _DAYS]
    low, high = float(charges.min()), float(charges.max())
    if low < high:
        text = msg(
            "The demand charge varies with the hour or month, from {low:g} to {high:g} per kW. The highest is used.",
            low=low,
            high=high,
        )
        account.warn(text)
    for key in ("demandunits", "demandrateunit", "flatdemandunit"):
        if high and (unit := str(rate.get(key) or "kW")) != "kW":
            account.warn(msg("The demand charge is per {unit}, and was taken as per kW. Check it.", unit=unit))
    return round(high, 9)


def _one_year(week: TimeOfUseTable, since_s: float, zone: ZoneInfo) -> tuple[Floats, Floats]:
    """Each hour of the year in which the rate began, or else of this one."""
    year = (datetime.fromtimestamp(since_s, UTC) if is_dated(np.array(since_s)) else datetime.now(UTC)).year
    first_s, last_s = (datetime(each, 1, 1, tzinfo=zone).timestamp() for each in (year, year + 1))
    start_s = np.arange(first_s, last_s, HOUR_S, dtype=np.float64)
    hours = (datetime.fromtimestamp(unix_s, zone) for unix_s in start_s)
    per_kwh = [(week.weekday if hour.weekday() < 5 else week.weekend)[hour.month - 1, hour.hour] for hour in hours]
    return start_s, np.array(per_kwh)


URDB = Feed("items", ("energyratestructure",), read_urdb)
