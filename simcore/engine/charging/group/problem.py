"""The group's choice as bare numbers: what each vehicle could trade where, and the hours that stations have."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

SLACK_H = 1e-7
_NARROW_KWH = 1e-6
_TINY_COST = 1e-9
_CHORD_TOLERANCE = 1e-5


@dataclass(frozen=True, eq=False)
class Offer:
    """One vehicle at one station. The price changes only at `breakpoints_kwh`, which run from least to most."""

    vehicle: int
    station: int
    power_kw: float
    breakpoints_kwh: Sequence[float]
    cost: Callable[[float], float]


class Visit(NamedTuple):
    offer: Offer
    energy_kwh: float
    cost: float

    @property
    def hours(self) -> float:
        return self.energy_kwh / self.offer.power_kw


Visits = dict[int, Visit]
"""A plan: the visit of each vehicle that makes one."""


class Chord(NamedTuple):
    """A straight line under an offer's cost, exact at both ends. It may be a single point."""

    low: Visit
    high: Visit

    @property
    def offer(self) -> Offer:
        return self.low.offer

    def holds(self, energy_kwh: float) -> bool:
        return self.low.energy_kwh + _NARROW_KWH < energy_kwh < self.high.energy_kwh - _NARROW_KWH

    def split(self, inside: Visit) -> list["Chord"]:
        return [Chord(self.low, inside), Chord(inside, self.high)]


@dataclass(frozen=True)
class Problem:
    offers: Sequence[Offer]
    need: Mapping[int, float]  # target − SoC of each buyer that has an offer; the other vehicles sell
    station_hours: Sequence[float]

    def need_met(self, visits: Visits) -> float:
        return sum(self.need.get(vehicle, 0.0) for vehicle in visits)

    def hours_left(self, visits: Visits) -> list[float]:
        left = list(self.station_hours)
        for visit in visits.values():
            left[visit.offer.station] -= visit.hours
        return left


def net_cost(visits: Visits) -> float:
    return sum((visit.cost for visit in visits.values()), 0.0)


def money_traded(visits: Visits) -> float:
    return sum((abs(visit.cost) for visit in visits.values()), 0.0)


def visit_of(offer: Offer, energy_kwh: float) -> Visit:
    return Visit(offer, energy_kwh, offer.cost(energy_kwh))


def chords_of(offer: Offer, *, buys: bool) -> list[Chord]:
    """Only energies that cost less than every smaller one can be best, since a smaller one takes less time."""
    corners = [visit_of(offer, energy_kwh) for energy_kwh in offer.breakpoints_kwh]
    chords = [Chord(corners[0], corners[0])] if buys else []
    to_beat = corners[0].cost if buys else 0.0
    for low, high in pairwise(corners):
        for chord in _under_the_cost(Chord(low, high)):
            if chord.high.cost < to_beat - _TINY_COST:
                chords.append(Chord(_break_even(chord, to_beat), chord.high))
                to_beat = chord.high.cost
    return chords


def _under_the_cost(chord: Chord) -> list[Chord]:
    """Wear is concave, but a sale's trip is charged at the mean price, which can bend the cost the other way."""
    low, high = chord
    for share in (0.5, 0.02):
        inside = visit_of(chord.offer, low.energy_kwh + share * (high.energy_kwh - low.energy_kwh))
        sag = low.cost + share * (high.cost - low.cost) - inside.cost
        if sag > _CHORD_TOLERANCE * max(abs(low.cost), abs(high.cost), 1) and chord.holds(inside.energy_kwh):
            return [part for half in chord.split(inside) for part in _under_the_cost(half)]
    return [chord]


def _break_even(chord: Chord, cost: float) -> Visit:
    """The last point at which the concave curve is still at `cost` or above."""
    low, high = chord
    if low.cost <= cost and chord.offer.cost(low.energy_kwh + 1e-4 * (high.energy_kwh - low.energy_kwh)) < cost:
        return low
    for _ in range(12):
        middle = visit_of(chord.offer, (low.energy_kwh + high.energy_kwh) / 2)
        low, high = (middle, high) if middle.cost >= cost else (low, middle)
    return low
