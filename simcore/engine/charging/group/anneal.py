"""Simulated annealing. Where stations are full it finds good plans far sooner than HiGHS, but it proves nothing."""

import time
from collections.abc import Callable, Sequence

import numpy as np

from simcore.engine.charging.group.problem import SLACK_H, Chord, Problem, Visits, visit_of
from simcore.engine.charging.group.program import NEED_TOLERANCE

# As shares of a typical trade's cost.
_FIRST_HEAT, _LAST_HEAT = 0.07, 0.004
_MOVES_PER_CALL = 50_000

Annealing = Callable[[float, Callable[[], bool]], Visits | None]
"""Runs for so many seconds, or until told to stop. Gives the cheapest plan found that meets the start's need."""


def annealer(problem: Problem, chords: Sequence[Chord], start: Visits) -> Annealing:
    """Compiles the moves if need be, so that the run itself can keep to its time."""
    from simcore.engine.charging.group.anneal_kernel import walk

    chords = sorted(chords, key=_cut_cost_per_h)
    table = np.array([(c.high.hours, c.high.cost, c.high.hours - c.low.hours, _cut_cost_per_h(c)) for c in chords])
    vehicle_of = np.array([chord.offer.vehicle for chord in chords], np.int64)
    station_of = np.array([chord.offer.station for chord in chords], np.int64)
    vehicles, stations = int(vehicle_of.max()) + 1, len(problem.station_hours)
    pairs = vehicle_of * stations + station_of
    by_vehicle = np.argsort(pairs, kind="stable")
    starts = np.searchsorted(pairs[by_vehicle], np.arange(vehicles * stations + 1))
    index = vehicle_of, np.append(station_of, -1), by_vehicle, starts
    needs = np.array([*(problem.need.get(chord.offer.vehicle, 0.0) for chord in chords), 0.0])
    chosen = np.full(vehicles, -1, np.int64)
    for at, chord in enumerate(chords):
        if start.get(chord.offer.vehicle) == chord.high:
            chosen[chord.offer.vehicle] = at
    typical = max(float(np.median(np.abs(table[:, 1]))), 1e-6)
    best, best_cost = chosen.copy(), np.array([np.inf])
    scratch = np.zeros((stations, vehicles), np.int64), np.zeros(stations, np.int64), *np.zeros((2, stations))
    state = chosen, best, best_cost, np.full(stations + 1, 20 * typical), *scratch
    need, limits_h = problem.need_met(start) - NEED_TOLERANCE / 2, np.array(problem.station_hours, float)
    walk(table, index, needs, limits_h, state, need, typical, 0, 0)

    def run(limit_s: float, goes_on: Callable[[], bool]) -> Visits | None:
        began, seed = time.monotonic(), 0
        while (share := (time.monotonic() - began) / limit_s) < 1 and goes_on():
            heat = typical * _FIRST_HEAT * (_LAST_HEAT / _FIRST_HEAT) ** share
            walk(table, index, needs, limits_h, state, need, heat, _MOVES_PER_CALL, seed := seed + 1)
        found = [chords[at] for at in sorted(best) if at >= 0]
        return _cut_to_fit(problem, found) if best_cost[0] < np.inf else None

    return run


def _cut_cost_per_h(chord: Chord) -> float:
    low, high = chord
    return (low.cost - high.cost) / (high.hours - low.hours) if high.hours > low.hours else 0.0


def _cut_to_fit(problem: Problem, chords: Sequence[Chord]) -> Visits | None:
    visits = {chord.offer.vehicle: chord.high for chord in chords}
    left_h = problem.hours_left(visits)
    for low, high in chords:
        offer = low.offer
        if (cut_h := min(-left_h[offer.station], high.hours - low.hours)) > 1e-9:
            visits[offer.vehicle] = visit_of(offer, high.energy_kwh - cut_h * offer.power_kw)
            left_h[offer.station] += cut_h
    worthwhile = {vehicle: visit for vehicle, visit in visits.items() if vehicle in problem.need or visit.cost < 0}
    return worthwhile if min(problem.hours_left(worthwhile)) >= -SLACK_H else None
