"""What a price file holds, once read."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True, eq=False)
class TimeOfUseTable:
    """Prices per kWh that come round every year, indexed by [month - 1, local hour]."""

    weekday: NDArray[np.float64]
    weekend: NDArray[np.float64]
    demand_charge_per_kw: float = 0.0  # on a month's peak


@dataclass(frozen=True, eq=False)
class PriceList:
    """`per_kwh[i]` holds from `start_s[i]` to `end_s[i]`, in Unix time. Periods rise, and there may be holes."""

    start_s: NDArray[np.float64]
    end_s: NDArray[np.float64]
    per_kwh: NDArray[np.float64]  # in whole units of the currency
    currency: str = ""  # an ISO code; empty where the file does not say
    timezone: str = ""  # an IANA name; empty where the times needed none
    series: str = ""
    week: TimeOfUseTable | None = None  # for a tariff with no dates; the arrays are then one year of it
