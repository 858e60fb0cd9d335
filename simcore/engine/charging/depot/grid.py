"""Time, cut into intervals within which nothing changes."""

from dataclasses import dataclass

import numpy as np

from simcore.engine.arrays import Floats, Indices, Mask
from simcore.engine.charging.depot.scenario import Depot


@dataclass(frozen=True, eq=False)
class Grid:
    edges_s: Floats
    hours: Floats
    step: Indices
    buy: Floats  # NaN where not known, which is only where nothing can flow that way
    sell: Floats
    plugged: Mask  # by vehicle and interval

    @property
    def period(self) -> Indices:
        """Numbers the runs of intervals that share a step and both prices."""
        keys = np.nan_to_num([self.step, self.buy, self.sell])
        return np.concatenate([[0], np.cumsum(np.diff(keys).any(axis=0))])


def sums(groups: Indices, values: Floats, count: int = 0) -> Floats:
    return np.bincount(groups, values, count).astype(float)


def cut(depot: Depot) -> Grid:
    """At every step's edge, change of price, arrival and departure."""
    stays_s = np.array([(vehicle.arrive_s, vehicle.leave_s) for vehicle in depot.vehicles], dtype=float)
    cuts_s = [np.arange(depot.start_s, depot.end_s, depot.step_s), stays_s.ravel()]
    cuts_s += [prices.between(depot.start_s, depot.end_s).edges_s for prices in (depot.buy, depot.sell) if prices]
    edges_s = np.unique(np.concatenate(cuts_s))
    starts_s = edges_s[:-1]
    return Grid(
        edges_s=edges_s,
        hours=np.diff(edges_s) / 3600,
        step=((starts_s - depot.start_s) // depot.step_s).astype(np.intp),
        buy=depot.buy.at(starts_s),
        sell=depot.sell.at(starts_s) if depot.sell else np.full(len(starts_s), np.nan),
        plugged=(stays_s[:, :1] <= starts_s) & (starts_s < stays_s[:, 1:]),
    )
