"""The compiled moves of the annealing. Importing this loads numba."""

import math
from typing import Any

import numpy as np

from simcore.engine.arrays import Floats
from simcore.engine.compiled import kernel

HOURS, COST, CUT_H, CUT_COST_PER_H = range(4)
"""The columns of `table`, which has a row for each chord. Within a station, the cheapest to cut back comes first."""

_MOVES_PER_REVIEW = 1000
_FULL_H = 1e-9


@kernel
def _station(table: Floats, members: Any, counts: Any, limits_h: Floats, at: int) -> tuple[float, float]:
    """Its cost after cutting back to fit, and the hours that it is still over."""
    cost, over_h = 0.0, -limits_h[at]
    for place in range(counts[at]):
        cost += table[members[at, place], COST]
        over_h += table[members[at, place], HOURS]
    for place in range(counts[at]):
        if over_h <= _FULL_H:
            break
        cut_h = min(over_h, table[members[at, place], CUT_H])
        cost += cut_h * table[members[at, place], CUT_COST_PER_H]
        over_h -= cut_h
    return cost, over_h if over_h > _FULL_H else 0.0


@kernel
def _switch(members: Any, counts: Any, station_of: Any, old: int, new: int) -> None:
    """Keeps each station's chords in order. -1 is no chord."""
    if old >= 0:
        station, kept = station_of[old], 0
        for place in range(counts[station]):
            if members[station, place] != old:
                members[station, kept] = members[station, place]
                kept += 1
        counts[station] = kept
    if new >= 0:
        station = station_of[new]
        place = counts[station]
        while place > 0 and members[station, place - 1] > new:
            members[station, place] = members[station, place - 1]
            place -= 1
        members[station, place] = new
        counts[station] += 1


@kernel
def _seat(members: Any, counts: Any, station_of: Any, chosen: Any, needs: Floats) -> float:
    """Lists each station's chords afresh, and returns the need that they meet."""
    for at in range(len(counts)):
        counts[at] = 0
    met = 0.0
    for chord in chosen:
        _switch(members, counts, station_of, -1, chord)
        met += needs[chord]
    return met


@kernel
def _pick(count: int) -> int:
    return int(np.random.random() * count)


@kernel
def _propose(index: Any, chosen: Any, members: Any, counts: Any) -> tuple[int, int, int, int]:
    """One vehicle's old and new chord, and those of another that it displaces: to its old station, or anywhere."""
    vehicle_of, station_of, by_vehicle, starts = index
    new, kind = _pick(len(vehicle_of)), _pick(10)
    old, there = chosen[vehicle_of[new]], station_of[new]
    if old == new:
        return old, -1, -1, -1
    if kind < 2 or counts[there] == 0 or station_of[old] == there:
        return old, new, -1, -1
    displaced = members[there, _pick(counts[there])]
    row = vehicle_of[displaced] * len(counts)
    first, last = starts[row], starts[row + len(counts)]
    if kind >= 5 and old >= 0:
        first, last = starts[row + station_of[old]], starts[row + station_of[old] + 1]
    return old, new, displaced, by_vehicle[first + _pick(last - first)] if kind > 2 and last > first else -1


@kernel
def _review(fines: Floats, overs_h: Floats, short: float, heat: float) -> None:
    for at in range(len(fines)):
        passed = overs_h[at] if at < len(overs_h) else short
        fines[at] = min(max(fines[at] * (1.03 if passed > 0 else 0.995), heat), 1e9 * heat)


@kernel
def _record(costs: Floats, overs_h: Floats, chosen: Any, best: Any, best_cost: Floats) -> None:
    cost = 0.0
    for at in range(len(costs)):
        cost += costs[at] if overs_h[at] == 0 else math.inf
    if cost < best_cost[0]:
        best_cost[0] = cost
        for vehicle in range(len(chosen)):
            best[vehicle] = chosen[vehicle]


@kernel
def walk(
    table: Floats,
    index: Any,
    needs: Floats,
    limits_h: Floats,
    state: Any,
    need: float,
    heat: float,
    moves: int,
    seed: int,
) -> None:
    """Makes moves at one heat, and records the best state that keeps the limits.

    Limits may be passed for a fine, which rises while they are. The last fine is for meeting less than `need`.
    `needs` and the stations in `index` go by chord, and end in an entry for no chord: 0 and -1.
    """
    vehicle_of, station_of = index[0], index[1]
    chosen, best, best_cost, fines, members, counts, costs, overs_h = state
    np.random.seed(seed)
    stations = len(limits_h)
    short = need - _seat(members, counts, station_of, chosen, needs)
    for at in range(stations):
        costs[at], overs_h[at] = _station(table, members, counts, limits_h, at)
    for move in range(moves):
        if move % _MOVES_PER_REVIEW == 0:
            _review(fines, overs_h, short, heat)
        old, new, other_old, other_new = _propose(index, chosen, members, counts)
        new_short = short + needs[old] - needs[new] + needs[other_old] - needs[other_new]
        change = fines[stations] * (max(new_short, 0.0) - max(short, 0.0))
        _switch(members, counts, station_of, old, new)
        _switch(members, counts, station_of, other_old, other_new)
        here, there, third = station_of[old], station_of[new], station_of[other_new]
        touched = here, there if there != here else -1, third if third != here and third != there else -1
        for at in touched:
            if at >= 0:
                cost, over_h = _station(table, members, counts, limits_h, at)
                change += cost - costs[at] + fines[at] * (over_h - overs_h[at])
        if change > 20 * heat or change > -heat * math.log(1 - np.random.random()):
            _switch(members, counts, station_of, other_new, other_old)
            _switch(members, counts, station_of, new, old)
            continue
        short, chosen[vehicle_of[max(old, new)]] = new_short, new
        if other_old >= 0:
            chosen[vehicle_of[other_old]] = other_new
        for at in touched:
            if at >= 0:
                costs[at], overs_h[at] = _station(table, members, counts, limits_h, at)
        if short <= 0:
            _record(costs, overs_h, chosen, best, best_cost)
