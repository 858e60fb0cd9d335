"""The integer program of either stage.

Each chord has a binary that takes its high end and, unless it is a point, a share by which that is cut back.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from simcore.engine.arrays import Floats
from simcore.engine.charging import highs
from simcore.engine.charging.group.problem import SLACK_H, Chord, Problem, Visits, visit_of

NEED_TOLERANCE = 1e-7
# Rows are scaled up so that what HiGHS lets pass is well within our own tolerances.
_ROW_SCALE = 100.0


class Attempt(NamedTuple):
    visits: Visits | None
    bound: float
    finished: bool


def meet_most_need(problem: Problem, points: Sequence[Chord], start: Visits, time_limit_s: float) -> Attempt:
    """The first stage. Its bound is on the need met, from above."""
    cost = np.array([-_ROW_SCALE * problem.need[chord.offer.vehicle] for chord in points])
    found = _solve(problem, points, cost, start, 0.0, 10 * _ROW_SCALE * NEED_TOLERANCE, time_limit_s)
    return found._replace(bound=-found.bound / _ROW_SCALE)


def cost_least(
    problem: Problem, chords: Sequence[Chord], start: Visits, need: float, gap: float, time_limit_s: float
) -> Attempt:
    """The second stage, among plans that meet `need`, to within `gap` in money."""
    cuts = [low.cost - high.cost for low, high in chords if low is not high]
    cost = np.array([chord.high.cost for chord in chords] + cuts)
    return _solve(problem, chords, cost, start, need, gap, time_limit_s)


def _solve(
    problem: Problem, chords: Sequence[Chord], cost: Floats, start: Visits, need: float, gap: float, limit_s: float
) -> Attempt:
    from scipy import sparse

    matrix, lower, upper = _rows(problem, chords, need)
    # scipy passes on no starting plan, but HiGHS tries all zeros. So the start's binaries count from 1 down.
    origin = np.zeros(len(cost))
    origin[: len(chords)] = [start.get(chord.offer.vehicle) == chord.high for chord in chords]
    sign, shift = 1 - 2 * origin, matrix @ origin
    # Nor does it pass on an absolute gap. A large constant in a last, fixed column makes the relative gap one.
    constant = 100 * (np.abs(cost).max() * len(chords) + gap)
    found = highs.solve(
        np.append(cost * sign, constant),
        (sparse.hstack([matrix * sign, sparse.coo_array((len(lower), 1))]), lower - shift, upper - shift),
        (np.append(np.zeros(len(cost)), 1), 1),
        np.arange(len(cost) + 1) < len(chords),
        time_limit_s=limit_s,
        relative_gap=gap / constant,
    )
    visits = None if found.x is None else _visits(problem, chords, origin + sign * found.x[:-1])
    return Attempt(visits, float(found.bound - constant + cost @ origin), found.status == "optimal")


def _rows(problem: Problem, chords: Sequence[Chord], need: float) -> tuple[Any, Floats, Floats]:
    from scipy import sparse

    vehicles = sorted({chord.offer.vehicle for chord in chords})
    stations = len(problem.station_hours)
    row_of = {vehicle: stations + place for place, vehicle in enumerate(vehicles)}
    needs = [problem.need[vehicle] for vehicle in vehicles if vehicle in problem.need]
    # A buyer must be served if all the others together cannot meet the need.
    spare = sum(needs) - need + NEED_TOLERANCE
    limits = [(-np.inf, _ROW_SCALE * hours) for hours in problem.station_hours]
    limits += [(float(problem.need.get(vehicle, 0) > spare), 1) for vehicle in vehicles]
    need_row = len(limits)
    limits.append((_ROW_SCALE * (need - NEED_TOLERANCE / 2), np.inf))
    cells: list[tuple[float, int, int]] = []
    columns = len(chords)
    for column, (low, high) in enumerate(chords):
        vehicle, station = low.offer.vehicle, low.offer.station
        cells += [(_ROW_SCALE * high.hours, station, column), (1, row_of[vehicle], column)]
        if vehicle in problem.need:
            cells.append((_ROW_SCALE * problem.need[vehicle], need_row, column))
        if low is not high:
            cells.append((_ROW_SCALE * (low.hours - high.hours), station, columns))
            cells += [(1, len(limits), columns), (-1, len(limits), column)]
            limits.append((-np.inf, 0))
            columns += 1
    values, rows, places = zip(*cells, strict=True)
    lower, upper = np.array(limits).T
    return sparse.coo_array((values, (rows, places)), shape=(len(limits), columns)), lower, upper


def _visits(problem: Problem, chords: Sequence[Chord], x: Floats) -> Visits | None:
    """At their exact cost. None if rounding the binaries overfills a station."""
    visits, cuts = {}, iter(x[len(chords) :])
    for chord, taken in zip(chords, x, strict=False):
        low, high = chord
        cut = 0.0 if low is high else min(float(next(cuts)), 1.0)
        if taken > 0.5:
            energy_kwh = high.energy_kwh - cut * (high.energy_kwh - low.energy_kwh)
            visit = high if cut < 1e-9 else visit_of(chord.offer, energy_kwh)
            if chord.offer.vehicle in problem.need or visit.cost < 0:
                visits[chord.offer.vehicle] = visit
    return visits if min(problem.hours_left(visits)) >= -SLACK_H else None
