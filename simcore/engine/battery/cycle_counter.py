"""Rainflow counting (ASTM E1049) one point at a time, compiled, summing stress instead of listing cycles.

The state is a stack: the first `size` entries of a row of `stacks` are the turning points of SoC (0 to 1) whose cycles
are still open. Their ranges shrink towards the top, so the first two span everything seen so far.
"""

import math
from typing import NamedTuple

from simcore.engine.arrays import Floats
from simcore.engine.compiled import kernel

_ROUNDING_NOISE = 1e-13


class CycleLaw(NamedTuple):
    """The constants of `ageing.cycle_stress`."""

    per_soc_percent: float
    depth_exponent: float


@kernel
def full_cycle_stress(from_soc: float, to_soc: float, law: CycleLaw) -> float:
    depth_percent = max(100 * abs(to_soc - from_soc), _ROUNDING_NOISE)
    return math.exp(law.per_soc_percent * 50 * (from_soc + to_soc) + law.depth_exponent * math.log(depth_percent))


@kernel
def add_point(stacks: Floats, row: int, size: int, soc: float, law: CycleLaw) -> tuple[int, float]:
    """The stack's new size, and the stress of the cycles that `soc` closes. It need not be a turning point."""
    top = stacks[row, size - 1]
    if abs(soc - top) < _ROUNDING_NOISE:
        return size, 0.0
    if size > 1 and (soc > top) == (top > stacks[row, size - 2]):
        size -= 1  # The top was no turn after all.

    stress = 0.0
    while size > 1:
        older, newer = stacks[row, size - 2], stacks[row, size - 1]
        # A full stack closes its smallest cycle early.
        if abs(soc - newer) < abs(newer - older) and size < stacks.shape[1]:
            break
        if size == 2:
            stress += 0.5 * full_cycle_stress(older, newer, law)
            stacks[row, 0] = newer
            size = 1
        else:
            stress += full_cycle_stress(older, newer, law)
            size -= 2
    stacks[row, size] = soc
    return size + 1, stress


@kernel
def open_stress(stacks: Floats, row: int, size: int, law: CycleLaw) -> tuple[float, float]:
    """The stress of the open ranges as half cycles: that of the widest, and that of all the others."""
    widest = 0.5 * full_cycle_stress(stacks[row, 0], stacks[row, 1], law) if size > 1 else 0.0
    others = 0.0
    for point in range(2, size):
        others += 0.5 * full_cycle_stress(stacks[row, point - 1], stacks[row, point], law)
    return widest, others
