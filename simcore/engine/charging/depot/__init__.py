"""A depot's schedule: each vehicle's power over its stay, behind one meter."""

from collections.abc import Mapping
from typing import Any

from simcore.base.progress import Progress, no_progress
from simcore.engine.charging.depot.grid import cut
from simcore.engine.charging.depot.on_arrival import charge_on_arrival
from simcore.engine.charging.depot.result import describe
from simcore.engine.charging.depot.scenario import check, read
from simcore.engine.charging.depot.search import best_schedule
from simcore.engine.charging.depot.verify import faults

__all__ = ["check", "plan"]


def plan(scenario: Mapping[str, Any], progress: Progress = no_progress) -> dict[str, Any]:
    depot = read(scenario)
    grid = cut(depot)
    on_arrival = charge_on_arrival(depot, grid)
    outcome = best_schedule(depot, grid, on_arrival, progress)
    if fault := next(faults(depot, grid.edges_s.tolist(), outcome.schedule.kw.tolist()), None):
        raise RuntimeError(f"The schedule breaks a constraint: {fault}")
    progress(1.0)
    return describe(outcome, on_arrival)
