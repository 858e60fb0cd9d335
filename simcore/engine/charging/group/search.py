"""The two stages against the clock. There is a valid plan from the start, and it is only ever replaced by a better."""

import random
import time
from collections import defaultdict
from dataclasses import dataclass

from simcore.base.progress import Progress, no_progress
from simcore.engine.charging.group.problem import (
    Chord,
    Problem,
    Visits,
    chords_of,
    money_traded,
    net_cost,
    visit_of,
)
from simcore.engine.charging.group.program import NEED_TOLERANCE, cost_least, meet_most_need

GAP_SHARE = 0.001
"""Of the money traded. The net cost is no yardstick, since purchases and sales cancel."""

_FIRST_STAGE_SHARE = 0.2
_WHOLE_PROGRAM_SHARE = 0.4
_PART_SHARE = 0.03
_PART_STATIONS = 3


@dataclass(frozen=True)
class Outcome:
    visits: Visits
    gap: float  # no plan that meets as much need is cheaper by more than this
    need_gap: float  # no plan meets more need by more than this

    @property
    def proven(self) -> bool:
        return self.need_gap == 0 and self.gap <= _allowed_gap(self.visits)


def _allowed_gap(visits: Visits) -> float:
    return max(GAP_SHARE * money_traded(visits), 1e-5)


def best_plan(problem: Problem, time_limit_s: float, progress: Progress = no_progress) -> Outcome:
    state = _Search(problem, time_limit_s, progress)
    most_need = state.serve_buyers()
    state.lower_cost()
    need_gap = most_need - problem.need_met(state.best)
    return Outcome(state.best, state.gap, need_gap if need_gap > 100 * NEED_TOLERANCE else 0.0)


class _Search:
    def __init__(self, problem: Problem, time_limit_s: float, progress: Progress) -> None:
        self.problem, self.time_limit_s, self.progress = problem, time_limit_s, progress
        self.deadline = time.monotonic() + time_limit_s
        self.chords: dict[int, list[Chord]] = defaultdict(list)
        for offer in problem.offers:
            self.chords[offer.vehicle] += chords_of(offer, buys=offer.vehicle in problem.need)
        self.best: Visits = {}
        self.bound = 0.0
        self._consider(self._filled({}))

    @property
    def gap(self) -> float:
        return max(net_cost(self.best) - self.bound, 0.0)

    def serve_buyers(self) -> float:
        """Returns a bound on the need that any plan can meet."""
        need = self.problem.need
        if all(buyer in self.best for buyer in need):
            return sum(need.values())
        points = [chord for buyer in need for chord in self.chords[buyer] if chord.low is chord.high]
        found = meet_most_need(self.problem, points, self.best, _FIRST_STAGE_SHARE * self._left_s())
        if found.visits is not None:
            self._consider(self._filled(found.visits))
        return min(found.bound, sum(need.values()))

    def lower_cost(self) -> None:
        self.bound = self._bound_without_limits()
        share = _WHOLE_PROGRAM_SHARE
        while self._goes_on():
            chords = [chord for own in self.chords.values() for chord in own]
            need, gap = self.problem.need_met(self.best), 0.8 * _allowed_gap(self.best)
            before = self.gap, len(chords)
            found = cost_least(self.problem, chords, self.best, need, gap, share * self._left_s())
            self.bound = max(self.bound, found.bound)
            self._consider(found.visits)
            if not found.finished and len(self.problem.station_hours) > _PART_STATIONS:
                self._improve_in_parts()
            elif share == 1 and before == (self.gap, sum(map(len, self.chords.values()))):
                return
            if not found.finished or self.gap == before[0]:
                share = 1

    def _improve_in_parts(self) -> None:
        """When stations are full, a few of them at a time solve far sooner than the whole."""
        chance, fruitless = random.Random(0), 0
        reached = [sorted({chord.offer.station for chord in own}) for own in self.chords.values() if own]
        while self._goes_on() and fruitless < 3 * len(self.problem.station_hours):
            near = chance.choice(reached)
            stations = set(chance.sample(near, min(len(near), _PART_STATIONS + fruitless // 10)))
            kept = {vehicle: visit for vehicle, visit in self.best.items() if visit.offer.station not in stations}
            free = [own for vehicle, own in self.chords.items() if vehicle not in kept]
            chords = [chord for own in free for chord in own if chord.offer.station in stations]
            fruitless += 1
            if not chords:
                continue
            need = self.problem.need_met(self.best) - self.problem.need_met(kept)
            limit_s = min(_PART_SHARE * self.time_limit_s, self._left_s())
            found = cost_least(self.problem, chords, self.best, need, 0.1 * _allowed_gap(self.best), limit_s)
            if found.visits is not None and self._consider(kept | found.visits):
                fruitless = 0

    def _consider(self, visits: Visits | None) -> bool:
        """Keeps the plan if it is better. Either way, chords become exact where it ends between their ends."""
        if visits is None:
            return False
        for vehicle, visit in visits.items():
            self.chords[vehicle] = [
                part
                for chord in self.chords[vehicle]
                for part in (
                    chord.split(visit) if chord.offer is visit.offer and chord.holds(visit.energy_kwh) else [chord]
                )
            ]
        more_need = self.problem.need_met(visits) - self.problem.need_met(self.best)
        cheaper = net_cost(visits) < net_cost(self.best) - 1e-9
        if better := more_need > NEED_TOLERANCE or (more_need >= -NEED_TOLERANCE and cheaper):
            self.best = visits
        return better

    def _filled(self, visits: Visits) -> Visits:
        """Adds the other vehicles one by one, emptiest buyer first, each where it does best in the room left."""
        visits, left_h, need = dict(visits), self.problem.hours_left(visits), self.problem.need
        for vehicle in sorted(self.chords.keys() - visits.keys(), key=lambda vehicle: -need.get(vehicle, 0)):
            fitting = []
            for low, high in self.chords[vehicle]:
                room_h = left_h[low.offer.station]
                if vehicle in need:
                    fitting += [low] if low is high and low.hours <= room_h else []
                elif low.hours < room_h:
                    visit = high if high.hours <= room_h else visit_of(low.offer, room_h * low.offer.power_kw)
                    fitting += [visit] if visit.cost < 0 else []
            if fitting:
                visits[vehicle] = visit = min(fitting, key=lambda visit: visit.cost)
                left_h[visit.offer.station] -= visit.hours
        return visits

    def _bound_without_limits(self) -> float:
        """Every vehicle at its own best, which holds even if the solver never gets to run."""
        need = self.problem.need
        spare = sum(need.values()) - self.problem.need_met(self.best) + NEED_TOLERANCE
        least = {vehicle: min(chord.high.cost for chord in own) for vehicle, own in self.chords.items() if own}
        return sum(cost if need.get(vehicle, 0) > spare else min(cost, 0.0) for vehicle, cost in least.items())

    def _left_s(self) -> float:
        return max(self.deadline - time.monotonic(), 0.0)

    def _goes_on(self) -> bool:
        self.progress(1 - self._left_s() / self.time_limit_s)
        return self._left_s() > 0.01 * self.time_limit_s and self.gap > _allowed_gap(self.best)
