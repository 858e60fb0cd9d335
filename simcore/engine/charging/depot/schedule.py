"""Each vehicle's power in each interval, and all that follows from it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from simcore.engine.arrays import Floats
from simcore.engine.charging.depot.grid import Grid, sums
from simcore.engine.charging.depot.scenario import Depot


@dataclass(frozen=True, eq=False)
class Schedule:
    depot: Depot
    grid: Grid
    kw: Floats  # by vehicle and interval, at the plug, and negative when discharging

    @cached_property
    def site_kw(self) -> Floats:
        return self.kw.sum(axis=0)

    @property
    def bought_kwh(self) -> Floats:
        return np.maximum(self.site_kw, 0) * self.grid.hours

    @property
    def sold_kwh(self) -> Floats:
        return np.maximum(-self.site_kw, 0) * self.grid.hours

    @property
    def charged_kwh(self) -> Floats:
        return np.maximum(self.kw, 0) @ self.grid.hours

    @property
    def discharged_kwh(self) -> Floats:
        return np.maximum(-self.kw, 0) @ self.grid.hours

    @cached_property
    def stored_kwh(self) -> Floats:
        """What each battery gains over its stay."""
        efficiency = self.depot.settings.efficiency
        return self.charged_kwh * efficiency - self.discharged_kwh / efficiency

    @property
    def final_soc(self) -> Floats:
        return self.depot.each("soc") + self.stored_kwh / self.depot.each("usable_kwh")

    @property
    def shortfall_kwh(self) -> Floats:
        return np.maximum(self.depot.each("needed_kwh") - self.stored_kwh, 0)

    def step_means_kw(self, kwh: Floats) -> Floats:
        return sums(self.grid.step, kwh, self.depot.steps) * (3600 / self.depot.step_s)

    @property
    def peak_kw(self) -> float:
        return float(self.step_means_kw(self.bought_kwh).max())

    @cached_property
    def costs(self) -> dict[str, float]:
        return {
            "bought": float(np.nansum(self.bought_kwh * self.grid.buy)),
            "sold": -float(np.nansum(self.sold_kwh * self.grid.sell)),
            "demand": self.peak_kw * self.depot.settings.demand_charge_per_kw,
            "wear": float(self.discharged_kwh @ self.depot.each("wear_per_kwh")),
        }

    @property
    def cost(self) -> float:
        return sum(self.costs.values())

    @property
    def traded(self) -> float:
        """All the money that moves, whichever way."""
        energy = np.nansum(np.abs([self.bought_kwh * self.grid.buy, self.sold_kwh * self.grid.sell]))
        return float(energy) + self.costs["demand"] + self.costs["wear"]
