from datetime import UTC, datetime
from typing import Any

import numpy as np

from simcore.filekinds.kind import FileKind
from simcore.readers.tariff import PriceList, TariffSettings, read_tariff


def _figures(prices: PriceList) -> dict[str, Any]:
    figures = {
        "periods": len(prices.per_kwh),
        "first_start": _moment(prices.start_s[0]),
        "last_end": _moment(prices.end_s[-1]),
        "min_price": float(prices.per_kwh.min()),
        "max_price": float(prices.per_kwh.max()),
        "mean_price": float(np.average(prices.per_kwh, weights=prices.end_s - prices.start_s)),
        "currency": prices.currency or None,
    }
    return figures | ({"demand_charge_per_kw": prices.week.demand_charge_per_kw} if prices.week else {})


def _moment(unix_s: float) -> str:
    return f"{datetime.fromtimestamp(unix_s, UTC):%Y-%m-%dT%H:%M:%SZ}"


TARIFF_FILE = FileKind("tariff", "read a file of electricity prices", TariffSettings, read_tariff, _figures)
