"""What the voltage says about the current's direction: it rises with charging, at once and over time."""

from itertools import pairwise

import numpy as np

from simcore.readers.table.rows import Floats

_REST = 0.02  # of the peak current
_JUMP = 0.1  # of the peak current
_CHANGE_OF_LEVEL = 0.3  # of the current just then
_VOLTAGE_LEAP = 0.03
_FLAT = 0.005  # of the voltage
_MANY_JUMPS = 10
_UNANIMOUS = 0.9
_WORTH_TELLING = 0.03  # of all the charge moved


def flowing_sign(current_a: Floats) -> Floats:
    """1 or -1, and 0 for a sensor's noise at rest."""
    return np.where(np.abs(current_a) > _REST * _peak_a(current_a), np.sign(current_a), 0.0)


def has_one_sign(current_a: Floats) -> bool:
    signs = flowing_sign(current_a)
    return not (signs.max() > 0 > signs.min())


def likeliest_sign(step_s: Floats, current_a: Floats, voltage_v: Floats) -> str:
    """The value of the setting `sign` that fits best: positive, unless the voltage speaks against it."""
    change_a, change_v = np.diff(current_a), np.diff(voltage_v)
    votes = np.sign(change_a * change_v)[(np.abs(change_a) > _JUMP * _peak_a(current_a)) & (change_v != 0)]
    settled = len(votes) >= _MANY_JUMPS and abs(votes.mean()) >= _UNANIMOUS
    if not settled and has_one_sign(current_a):
        moved = directions(current_a, voltage_v) * np.abs(current_a) * step_s
        if min(moved[moved > 0].sum(), -moved[moved < 0].sum()) > _WORTH_TELLING * np.abs(moved).sum():
            return "unsigned"
    drift_v = flowing_sign(current_a)[1:] @ change_v
    against = votes.sum() < 0 if votes.sum() else drift_v < -_FLAT * abs(np.median(voltage_v))
    return "negative" if against else "positive"


def directions(current_a: Floats, voltage_v: Floats) -> Floats:
    """1 for charging, -1 for discharging and 0 for rest, for each stretch of steady current with no sign."""
    size_a, flowing = np.abs(current_a), flowing_sign(current_a) != 0
    usual_v = abs(float(np.median(voltage_v)))
    abrupt = np.abs(np.diff(size_a)) > _CHANGE_OF_LEVEL * np.maximum(size_a[:-1], size_a[1:])
    abrupt |= np.abs(np.diff(voltage_v)) > _VOLTAGE_LEAP * usual_v
    cuts = np.flatnonzero(np.diff(flowing) | (abrupt & flowing[1:])) + 1
    result = np.zeros(len(current_a))
    for start, end in pairwise([0, *cuts, len(current_a)]):
        if not flowing[start]:
            continue
        before = result[start - 1] if start else 0.0
        rise_v = voltage_v[end - 1] - voltage_v[start if before or not start else start - 1]
        result[start:end] = before if before and abs(rise_v) < _FLAT * usual_v else np.copysign(1, rise_v)
    return result


def _peak_a(current_a: Floats) -> float:
    """Leaving out spikes, such as a cold bulb's inrush."""
    size_a = np.abs(current_a[current_a != 0])
    return float(np.percentile(size_a, 99)) if len(size_a) else 0.0
