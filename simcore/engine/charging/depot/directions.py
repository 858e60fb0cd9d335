"""From the relaxed program to a real schedule: fix each direction that offends, for another solve."""

import numpy as np

from simcore.engine.arrays import Floats, Indices, Mask
from simcore.engine.charging.depot.grid import sums
from simcore.engine.charging.depot.program import NOISE_KW, SAME_KWH, Program


class Directions:
    """The program's bounds, narrowed round by round."""

    def __init__(self, program: Program) -> None:
        self.program = program
        self.low, self.high = program.low.copy(), program.high.copy()

    def fix(self, x: Floats, *, in_turns: bool, everywhere: bool) -> bool:
        """Whether anything in `x` offended.

        What flows both ways keeps its net direction, which nearly always leaves a solution. With `in_turns` it takes
        the two by turns instead, which keeps more of the gain. `everywhere` leaves nothing free to offend next time.
        """
        # The meter comes first, since the vehicles then have less reason to flow both ways.
        if self._fix_meter(x, in_turns) and not everywhere:
            return True
        return self._fix_batteries(x, in_turns, everywhere) or bool((x > self.high + NOISE_KW).any())

    def _fix_meter(self, x: Floats, in_turns: bool) -> bool:
        program = self.program
        bought, sold = (x[flow] * program.inverted for flow in (program.bought, program.sold))
        if not (np.minimum(bought, sold) > NOISE_KW).any():
            return False
        inward, outward = (sums(program.period, flow * program.grid.hours) for flow in (bought, sold))
        exports = _in_turns(inward, outward, np.zeros(len(inward), np.intp)) if in_turns else outward > inward
        self.high[program.bought[program.inverted & exports[program.period]]] = 0
        self.high[program.sold[program.inverted & ~exports[program.period]]] = 0
        return True

    def _fix_batteries(self, x: Floats, in_turns: bool, everywhere: bool) -> bool:
        program = self.program
        block, blocks, held_kwh = program.block, len(program.owner), x[program.held]
        hours, giving = program.grid.hours[program.interval], program.giving
        inward = sums(block, x[program.charge] * hours * (x[program.charge] > NOISE_KW), blocks)
        outward = sums(block[giving], x[program.discharge] * hours[giving] * (x[program.discharge] > NOISE_KW), blocks)
        under, over = held_kwh < program.floor_kwh - SAME_KWH, held_kwh > program.ceiling_kwh + SAME_KWH
        mixed = (inward > 0) & (outward > 0)
        if not (mixed | (under & (outward > 0)) | (over & (inward > 0))).any():
            return False

        gives = outward > inward * program.depot.settings.efficiency**2
        if in_turns:
            gives = _in_turns(inward, outward, program.owner)
        tempted = sums(block, program.negative[program.interval] * hours, blocks) > 0
        fixed = mixed | (tempted & mixed.any()) | everywhere
        # One that arrives outside its band may only move towards it, and once inside it stays.
        rising, falling = _from_arrival(under, program.owner), _from_arrival(over, program.owner)
        self.low[program.held[~rising]] = program.floor_kwh[~rising]
        self.high[program.held[~falling]] = program.ceiling_kwh[~falling]
        only_charges, only_gives = rising | (fixed & ~gives & ~falling), falling | (fixed & gives & ~rising)
        self.high[program.charge[only_gives[block]]] = 0
        self.high[program.discharge[only_charges[block[giving]]]] = 0
        return True


def _from_arrival(flags: Mask, owner: Indices) -> Mask:
    """The flags that have held without a break since each vehicle's first block."""
    breaks = np.cumsum(~flags)
    first = np.searchsorted(owner, owner)
    return flags[first] & (breaks == breaks[first])


def _in_turns(inward: Floats, outward: Floats, owner: Indices) -> Mask:
    """Which flow outward, so that each owner's shares of the two ways are kept (sum-up rounding).

    It runs backwards, so that a run of turns ends by charging.
    """
    gives = outward > inward
    owed = np.zeros(owner.max() + 1)
    for at in np.flatnonzero((inward > 0) & (outward > 0))[::-1]:
        owed[owner[at]] += outward[at] / (inward[at] + outward[at])
        gives[at] = owed[owner[at]] > 0.5
        owed[owner[at]] -= gives[at]
    return gives
