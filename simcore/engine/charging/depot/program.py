"""The schedule as a linear program.

A slot is one vehicle in one interval, and has a power. A block is a run of a vehicle's slots, and its battery's energy
is a variable only at each block's end. That is enough while a block flows one way: the whole stay of a vehicle that
only charges, and otherwise a period of one step and price. Left free to flow both ways, the program is a relaxation
whose optimum is a bound. With `exact`, every interval is a period and binaries choose the directions.
"""

from typing import Literal

import numpy as np

from simcore.engine.arrays import Floats, Mask
from simcore.engine.charging.depot.grid import Grid, sums
from simcore.engine.charging.depot.linear import Linear
from simcore.engine.charging.depot.scenario import Depot
from simcore.engine.charging.depot.schedule import Schedule

Aim = Literal["total_shortfall", "worst_shortfall", "cost"]

NOISE_KW = 1e-6
SAME_KWH = 1e-6
# In typical prices per kWh: the nudge towards early charging, and the scale that lifts it over the solver's tolerance.
_NUDGE, _SCALE = 1e-5, 1e4


class Program(Linear):
    def __init__(self, depot: Depot, grid: Grid, *, discharge: bool, exact: bool = False) -> None:
        super().__init__()
        self.depot, self.grid = depot, grid
        self.period = np.arange(len(grid.hours)) if exact else grid.period
        self.two_way: Mask = (depot.each("can_discharge") > 0) & discharge
        self.vehicle, self.interval = np.nonzero(grid.plugged)
        self.giving = np.flatnonzero(self.two_way[self.vehicle])  # the slots that may discharge
        self.max_kw = depot.each("max_kw")[self.vehicle]
        self.charge = self.variables(len(self.vehicle), 0, self.max_kw)
        self.discharge = self.variables(len(self.giving), 0, self.max_kw[self.giving])
        self._add_batteries()
        self._add_meter()
        self._add_directions(exact)

    def _add_batteries(self) -> None:
        each, efficiency, hours = self.depot.each, self.depot.settings.efficiency, self.grid.hours[self.interval]
        new_period = np.diff(self.period[self.interval], prepend=-1) != 0
        opens = (np.diff(self.vehicle, prepend=-1) != 0) | (new_period & self.two_way[self.vehicle])
        self.block, self.owner = np.cumsum(opens) - 1, self.vehicle[opens]
        usable_kwh, blocks = each("usable_kwh"), np.arange(len(self.owner))
        self.floor_kwh, self.ceiling_kwh, start_kwh = (
            (each(key) * usable_kwh)[self.owner] for key in ("min_soc", "max_soc", "soc")
        )
        self.held = self.variables(
            len(blocks), np.minimum(self.floor_kwh, start_kwh), np.maximum(self.ceiling_kwh, start_kwh)
        )
        first = np.diff(self.owner, prepend=-1) != 0
        self.rows(
            len(blocks),
            (blocks, self.held, 1),
            (blocks[~first], self.held[blocks[~first] - 1], -1),
            (self.block, self.charge, -efficiency * hours),
            (self.block[self.giving], self.discharge, hours[self.giving] / efficiency),
            low=start_kwh * first,
            high=start_kwh * first,
        )
        self.short = self.variables(len(usable_kwh), 0, np.inf)
        self.at_most(-each("target_soc") * usable_kwh, (self.held[np.roll(first, -1)], -1), (self.short, -1))

    def _add_meter(self) -> None:
        grid, intervals = self.grid, np.arange(len(self.grid.hours))
        given_in = self.interval[self.giving]
        most_in_kw = sums(self.interval, self.max_kw, len(intervals))
        most_out_kw = sums(given_in, self.max_kw[self.giving], len(intervals)) * ~np.isnan(grid.sell)
        self.bought = self.variables(len(intervals), 0, np.minimum(most_in_kw, self.depot.limit_kw))
        self.sold = self.variables(len(intervals), 0, np.minimum(most_out_kw, self.depot.limit_kw))
        flows = ((self.interval, self.charge, 1), (given_in, self.discharge, -1))
        self.rows(len(intervals), *flows, (intervals, self.bought, -1), (intervals, self.sold, 1), low=0, high=0)
        self.peak = self.variables(1, 0, np.inf)
        if self.depot.settings.demand_charge_per_kw:
            means = (grid.step, self.bought, grid.hours * 3600 / self.depot.step_s)
            self.rows(self.depot.steps, means, (np.arange(self.depot.steps), self.peak, -1), high=0)

    def _add_directions(self, exact: bool) -> None:
        """Flowing both ways pays a meter if selling beats buying, and a battery if a price is negative."""
        grid = self.grid
        self.inverted: Mask = (grid.sell > grid.buy) & (self.high[self.sold] > 0)
        self.negative: Mask = (grid.buy < 0) | (grid.sell < 0)
        bought, sold = self.bought[self.inverted], self.sold[self.inverted]
        importing = self.variables(len(bought), 0, 1, whole=exact)
        self.at_most(0, (bought, 1), (importing, -self.high[bought]))
        self.at_most(self.high[sold], (sold, 1), (importing, self.high[sold]))
        # The site cannot sell more than its vehicles give, which tightens the bound.
        row, given_in = np.cumsum(self.inverted) - 1, self.interval[self.giving]
        inside = self.inverted[given_in]
        self.rows(
            len(sold), (np.arange(len(sold)), sold, 1), (row[given_in[inside]], self.discharge[inside], -1), high=0
        )

        charge, max_kw = self.charge[self.giving], self.max_kw[self.giving]
        if not exact:
            tempted = (self.inverted | self.negative)[given_in]
            self.at_most(max_kw[tempted], (charge[tempted], 1), (self.discharge[tempted], 1))
            return
        charging, block = self.variables(len(charge), 0, 1, whole=True), self.block[self.giving]
        self.at_most(0, (charge, 1), (charging, -max_kw))
        self.at_most(max_kw, (self.discharge, 1), (charging, max_kw))
        # A battery that arrives outside its band may stay there, but only move towards the band.
        held, floor_kwh, ceiling_kwh = self.held[block], self.floor_kwh[block], self.ceiling_kwh[block]
        self.at_most(-floor_kwh, (held, -1), (charging, self.low[held] - floor_kwh))
        self.at_most(self.high[held], (held, 1), (charging, self.high[held] - ceiling_kwh))

    def pursue(self, aim: Aim, best: Schedule) -> None:
        """Set the objective, keeping what `best` has won in the aims before this one."""
        usable_kwh, short_kwh = self.depot.each("usable_kwh"), best.shortfall_kwh
        self.scale, self.most_nudged = 1.0, 0.0
        if aim == "total_shortfall":
            self.cost = np.zeros(len(self.low))
            self.cost[self.short] = 1
            return
        if short_kwh.sum() <= self.depot.unavoidable_shortfall_kwh + SAME_KWH:
            self.high[self.short] = short_kwh
        else:
            self.rows(1, (0, self.short, 1), high=short_kwh.sum() + SAME_KWH)
            self.high[self.short] = (short_kwh / usable_kwh).max() * usable_kwh + SAME_KWH
        if aim == "worst_shortfall":
            worst = self.variables(1, 0, np.inf)
            self.at_most(0, (self.short, 1), (worst, -usable_kwh))
            self.cost = np.zeros(len(self.low))
            self.scale = self.cost[worst] = usable_kwh.sum()
        else:
            self._pursue_cost()

    def _pursue_cost(self) -> None:
        grid, hours = self.grid, self.grid.hours[self.interval]
        buy, sell = np.nan_to_num(grid.buy), np.nan_to_num(grid.sell)
        typical = float(np.abs(buy[self.interval]).mean()) or 1.0
        money, nudge = np.zeros((2, len(self.low)))
        money[self.bought], money[self.sold] = buy * grid.hours, -sell * grid.hours
        money[self.peak] = self.depot.settings.demand_charge_per_kw
        money[self.discharge] = (self.depot.each("wear_per_kwh")[self.vehicle] * hours)[self.giving]
        lateness = (grid.edges_s[1:] - grid.edges_s[0]) / (grid.edges_s[-1] - grid.edges_s[0])
        nudge[self.charge] = _NUDGE * typical * lateness[self.interval] * hours
        nudge[self.discharge] = _NUDGE * typical * hours[self.giving]
        self.scale = _SCALE / typical
        self.cost = self.scale * (money + nudge)
        self.most_nudged = _NUDGE * typical * float(self.max_kw @ hours)

    def bound(self, solvers_bound: float) -> float:
        """In the aim's own unit, and true whatever the nudge added."""
        return float(solvers_bound / self.scale - self.most_nudged)

    def schedule(self, x: Floats) -> Schedule:
        slot_kw = x[self.charge]
        slot_kw[self.giving] -= x[self.discharge]
        kw = np.zeros(self.grid.plugged.shape)
        kw[self.vehicle, self.interval] = np.clip(slot_kw, -self.max_kw, self.max_kw) * (np.abs(slot_kw) > NOISE_KW)
        return Schedule(self.depot, self.grid, kw)
