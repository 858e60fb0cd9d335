"""What the fit and the filter share: a log as one cell's samples, its counted charge, and where a model is weak."""

import numpy as np
from numpy.typing import ArrayLike

from simcore.base.errors import InputError
from simcore.base.messages import Message, msg, nmsg
from simcore.engine.arrays import Floats

GAP_S = 600.0
"""Nothing is known of the current during a longer step, so no charge is counted over it."""

KNEE_SOC = 0.12
"""Under this a cell's resistance soars, which a circuit of fixed parts cannot follow."""
KNEE_WIDTH = 0.02


def checked(time_s: ArrayLike, current_a: ArrayLike, voltage_v: ArrayLike) -> tuple[Floats, Floats, Floats]:
    time, current, voltage = (np.array(values, dtype=np.float64) for values in (time_s, current_a, voltage_v))
    if time.ndim != 1 or not time.size or not time.shape == current.shape == voltage.shape:
        raise InputError(msg("The log needs at least one sample, each with a time, a current and a voltage."))
    if not all((np.abs(values) < 1e12).all() for values in (time, current, voltage)):
        raise InputError(msg("The log has a time, current or voltage that is missing or far too large. Remove it."))
    if (np.diff(time) < 0).any():
        raise InputError(msg("The log's time runs backwards. Sort its samples by time."))
    return time, current, voltage


def counted_share(step_s: Floats, current_a: Floats, capacity_ah: float) -> Floats:
    """The change in SoC up to each sample, whose current is taken to have flowed since the sample before."""
    return np.cumsum(np.where(step_s > GAP_S, 0, step_s) * current_a) / (3600 * capacity_ah)


def gap_notes(step_s: Floats) -> list[Message]:
    gaps = int((step_s > GAP_S).sum())
    note = nmsg(
        "The log has a gap of over {minutes:g} minutes. No charge was counted during it.",
        "The log has {count} gaps of over {minutes:g} minutes. No charge was counted during them.",
        gaps,
        minutes=GAP_S / 60,
    )
    return [note] if gaps else []
