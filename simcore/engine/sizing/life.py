"""Packs from month to month over the horizon: energy, fade and replacements. No money yet."""

from dataclasses import dataclass

import numpy as np

from simcore.base.progress import Progress, stage
from simcore.engine.arrays import Floats, Indices, Mask
from simcore.engine.battery import ageing
from simcore.engine.sizing.fade_table import FadeTable
from simcore.engine.sizing.month import Duty, Shifts, calendar_month
from simcore.engine.sizing.settings import SizingSettings

_HOURS_PER_MONTH = 24 * ageing.DAYS_PER_MONTH
_ON_TABLE_SOC = 5e-4


@dataclass(frozen=True, eq=False)
class Life:
    """Arrays are month × pack. Fade is that at the month's end, before any replacement."""

    cells: Indices  # by pack
    traction_kwh: Floats  # by month
    delivered_kwh: Floats
    stored_kwh: Floats
    cycle_fade_percent: Floats
    calendar_fade_percent: Floats
    parked_soc: Floats
    replaced: Mask

    @property
    def fade_percent(self) -> Floats:
        return self.cycle_fade_percent + self.calendar_fade_percent

    @property
    def starting_fade_percent(self) -> Floats:
        """The fade that each month works with."""
        carried = np.where(self.replaced, 0.0, self.fade_percent)
        return np.vstack([np.zeros(len(self.cells)), carried[:-1]])


def live(table: FadeTable, shifts: Shifts, settings: SizingSettings, progress: Progress) -> Life:
    """Age the table's packs. Only a pack that has not reached the table's steady month needs more simulating."""
    months, count, hours = settings.horizon_months, len(table.cells), shifts.hours_per_month
    traction_kwh, mean_traction_kwh = shifts.traction_kwh(months)
    delivered_kwh, stored_kwh, cycle_fade, calendar_fade, parked_soc = np.zeros((5, months, count))
    replaced = np.zeros((months, count), dtype=np.bool_)

    duties = _Duties(table, shifts)
    cycle_stress, rest_stress, fade_percent = np.zeros((3, count))
    for row in range(months):
        share = traction_kwh[row] / mean_traction_kwh
        duty = duties.next(row + 1, fade_percent, share, stage(progress, row / months, (row + 1) / months))
        delivered_kwh[row], stored_kwh[row] = hours * duty.delivered_kw, hours * duty.stored_kw
        parked_soc[row] = duty.parked_soc

        cycle_stress += hours * duty.cycle_stress
        rest_stress += hours * duty.rest_stress
        rest_stress += ageing.rest_stress(100 * duty.parked_soc, 1 - hours / _HOURS_PER_MONTH)
        cycle_fade[row] = settings.ageing_rate * ageing.cycle_fade_percent(cycle_stress, settings.temperature_c)
        calendar_fade[row] = settings.ageing_rate * ageing.calendar_fade_percent(rest_stress, settings.temperature_c)

        fade_percent = cycle_fade[row] + calendar_fade[row]
        replaced[row] = (fade_percent >= settings.fade_limit_percent) & (row + 1 < months)
        for restarting in (cycle_stress, rest_stress, fade_percent):
            restarting[replaced[row]] = 0.0
    return Life(table.cells, traction_kwh, delivered_kwh, stored_kwh, cycle_fade, calendar_fade, parked_soc, replaced)


class _Duties:
    """Month after month: simulated until a pack's SoC has met the table's, and looked up from then on."""

    def __init__(self, table: FadeTable, shifts: Shifts) -> None:
        self._table, self._shifts = table, shifts
        self._soc = table.soc_after_first_month.copy()
        self._on_table = np.zeros(len(table.cells), dtype=np.bool_)

    def next(self, month: int, fade_percent: Floats, traction_share: float, progress: Progress) -> Duty:
        """`traction_share` compares this month with the mean, since a month seldom holds a whole number of laps."""
        table, steady = self._table, self._table.at(fade_percent)
        if month == 1:
            duty = table.first_month
        else:
            duty = Duty(*np.array(steady))
            duty.delivered_kw[:] *= traction_share
            duty.stored_kw[:] *= traction_share
            if len(packs := np.flatnonzero(~self._on_table)):
                simulated, self._soc[packs] = calendar_month(
                    table.model,
                    self._shifts,
                    month,
                    table.cells[packs],
                    fade_percent[packs],
                    self._soc[packs],
                    progress,
                )
                for values, simulated_values in zip(duty, simulated, strict=True):
                    values[packs] = simulated_values
        self._on_table |= table.usable & (np.abs(duty.parked_soc - steady.parked_soc) < _ON_TABLE_SOC)
        return duty
