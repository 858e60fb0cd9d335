"""What a depot does with no plan. It is the yardstick, and the schedule to fall back on."""

import numpy as np

from simcore.engine.charging.depot.grid import Grid
from simcore.engine.charging.depot.scenario import Depot
from simcore.engine.charging.depot.schedule import Schedule


def charge_on_arrival(depot: Depot, grid: Grid) -> Schedule:
    """Each charges to its target at once. Where the site's limit binds, the first to arrive is served first."""
    kw = np.zeros(grid.plugged.shape)
    free_kw = np.full(len(grid.hours), float(depot.limit_kw))
    for row, vehicle in sorted(enumerate(depot.vehicles), key=lambda pair: pair[1].arrive_s):
        possible_kwh = np.clip(free_kw, 0, vehicle.max_kw) * grid.plugged[row] * grid.hours
        wanted_kwh = vehicle.needed_kwh / depot.settings.efficiency - (np.cumsum(possible_kwh) - possible_kwh)
        kw[row] = np.clip(wanted_kwh, 0, possible_kwh) / grid.hours
        free_kw -= kw[row]
    return Schedule(depot, grid, kw)
