"""A plan's powers in whole watts.

Each is rounded towards a fuller battery, and what that adds is taken off the next. Where the site's limit leaves no
room, the watt comes from the vehicle that is furthest ahead, and is made up later.
"""

from collections.abc import Mapping
from datetime import datetime
from typing import Any

import numpy as np
from numpy.typing import NDArray

from simcore.engine.arrays import Floats

Watts = NDArray[np.int64]
NOISE_W = 1e-3  # a solver's 11 kW may be 11.0000001


def whole_seconds(moment: str) -> int:
    return round(datetime.fromisoformat(moment).timestamp())


def whole_watts(result: Mapping[str, Any]) -> Watts:
    """By vehicle and interval, at the plug; negative when discharging."""
    vehicles, efficiency = result["vehicles"], result["efficiency"]
    edges_s = np.array([whole_seconds(edge) for edge in result["intervals"]["edges"]])
    hours = np.diff(edges_s) / 3600
    planned_w = 1000 * np.array([vehicle["interval_kw"] for vehicle in vehicles], dtype=float)
    planned_w[np.abs(planned_w) < NOISE_W] = 0
    own_w = _floor(1000 * np.array([[vehicle["max_kw"]] for vehicle in vehicles]))
    low_w, high_w = -own_w * (planned_w < 0), own_w * (planned_w > 0)
    site_w = int(_floor(1000 * np.array(result["site_limit_kw"])))
    stored_wh_per_w = np.where(planned_w < 0, 1 / efficiency, efficiency) * hours

    watts = np.zeros(planned_w.shape, dtype=np.int64)
    owed_wh = np.zeros(len(vehicles))
    for at in np.flatnonzero(hours):
        wanted_w = planned_w[:, at] + owed_wh / stored_wh_per_w[:, at]
        least_w = -site_w if planned_w[:, at].sum() < -NOISE_W else 0  # rounding never starts an export
        watts[:, at] = _fitted(wanted_w, low_w[:, at], high_w[:, at], least_w, site_w)
        owed_wh = (wanted_w - watts[:, at]) * stored_wh_per_w[:, at]

    # A vehicle that gave way in its last interval gets that back wherever there is room, latest first.
    for row in np.flatnonzero(owed_wh > 0):
        arrive_s, leave_s = (whole_seconds(vehicles[row][key]) for key in ("arrive", "leave"))
        present = np.flatnonzero((edges_s[:-1] >= arrive_s) & (edges_s[1:] <= leave_s) & (hours > 0))
        for at in sorted(present, key=lambda at: (planned_w[row, at] == 0, -at)):
            room_w = min(site_w - watts[:, at].sum(), own_w[row, 0] * (planned_w[row, at] >= 0) - watts[row, at])
            added_w = max(0, min(room_w, int(-_floor(-owed_wh[row] / stored_wh_per_w[row, at]))))
            watts[row, at] += added_w
            owed_wh[row] -= added_w * stored_wh_per_w[row, at]
    return watts


def _floor(power_w: Floats) -> Watts:
    return np.floor(power_w + NOISE_W).astype(np.int64)


def _fitted(wanted_w: Floats, low_w: Watts, high_w: Watts, least_w: int, most_w: int) -> Watts:
    """Rounded up within each vehicle's bounds, then moved a watt at a time until the sum is within the site's."""
    watts = np.clip(-_floor(-wanted_w), low_w, high_w)
    for _ in range(watts.sum() - most_w):
        watts[np.where(watts > low_w, watts - wanted_w, -np.inf).argmax()] -= 1
    for _ in range(least_w - watts.sum()):
        watts[np.where(watts < high_w, wanted_w - watts, -np.inf).argmax()] += 1
    return watts
