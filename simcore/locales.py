"""Currencies and time zones that a record may have."""

from functools import cache
from zoneinfo import available_timezones

from babel import core, numbers

from simcore.pages import formats


@cache
def _currencies() -> list[str]:
    in_use = (numbers.get_territory_currencies(land) for land in core.get_global("territory_currencies"))
    return sorted({code for codes in in_use for code in codes})


def currency_choices() -> list[tuple[str, str]]:
    return [(code, f"{code} – {numbers.get_currency_name(code, locale=formats.locale())}") for code in _currencies()]


@cache
def time_zone_choices() -> list[tuple[str, str]]:
    names = sorted(name for name in available_timezones() if "/" in name and not name.startswith("Etc/"))
    return [(name, name.replace("_", " ")) for name in ["UTC", *names]]
