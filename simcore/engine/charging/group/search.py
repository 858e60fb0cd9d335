"""The two stages against the clock. There is a valid plan from the start, and it is only ever replaced by a better."""

import time
from collections import defaultdict
from dataclasses import dataclass

from simcore.base.progress import Progress, no_progress
from simcore.engine.charging.group.anneal import annealer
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
_FIRST_TRY_SHARE = 0.3
_ANNEALING_SHARE = 0.7
_LEAST_ANNEALING_S, _MOST_ANNEALING_S = 1.0, 60.0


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
        if not self._solve_and_refine(_FIRST_TRY_SHARE * self._left_s()) and self._left_s() > _LEAST_ANNEALING_S:
            limit_s = min(_ANNEALING_SHARE * self._left_s(), _MOST_ANNEALING_S)
            paused = time.monotonic()
            anneal = annealer(self.problem, self._all_chords(), self.best)
            self.deadline += time.monotonic() - paused  # or the first plan after installing would be a poor one
            self._consider(anneal(limit_s, self._goes_on))
        self._solve_and_refine(self._left_s())

    def _solve_and_refine(self, limit_s: float) -> bool:
        """Solves again while plans end between a chord's ends, where it flatters them. True once the gap is met."""
        until = time.monotonic() + limit_s
        while self._goes_on():
            chords, before = self._all_chords(), self.gap
            need, gap = self.problem.need_met(self.best), 0.8 * _allowed_gap(self.best)
            found = cost_least(self.problem, chords, self.best, need, gap, until - time.monotonic())
            self.bound = max(self.bound, found.bound)
            self._consider(found.visits)
            if not found.finished or (self.gap == before and len(self._all_chords()) == len(chords)):
                break
        return self.gap <= _allowed_gap(self.best)

    def _all_chords(self) -> list[Chord]:
        return [chord for own in self.chords.values() for chord in own]

    def _consider(self, visits: Visits | None) -> None:
        """Keeps the plan if it is better. Either way, chords become exact where it ends between their ends."""
        if visits is None:
            return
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
        if more_need > NEED_TOLERANCE or (more_need >= -NEED_TOLERANCE and cheaper):
            self.best = visits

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
