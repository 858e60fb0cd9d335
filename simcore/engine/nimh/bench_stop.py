"""The four rules that stop a charge, applied one sample at a time: to a live bench and to its log alike."""

from collections import deque
from typing import Literal

from simcore.base.messages import Message, msg
from simcore.engine.nimh.bench_limits import NOMINAL_AH, BenchLimits

StopReason = Literal["VL", "DV", "TL", "CL"]

STOP_REASONS: dict[str, Message] = {
    "VL": msg("Voltage limit"),
    "DV": msg("Voltage fell from its peak"),
    "TL": msg("Temperature limit"),
    "CL": msg("Charge limit"),
}
_ROUNDING = 1e-9


class ChargeWatch:
    """Watches one charge, which starts at the first sample."""

    def __init__(self, limits: BenchLimits, cells: int, nominal_ah: float = NOMINAL_AH) -> None:
        self._limits = limits
        self._cells = cells
        self._nominal_ah = nominal_ah
        self._start_s: float | None = None
        self._last_s = self._last_a = 0.0
        self._window: deque[tuple[float, float]] = deque()
        self._window_sum_v = 0.0
        self.peak_v = 0.0  # of the filtered voltage, after the hold-off
        self.fall_v = 0.0
        self.charged_ah = 0.0
        self.reason: StopReason | None = None

    def add(self, time_s: float, current_a: float, voltage_v: float, temperature_c: float | None) -> StopReason | None:
        """The reason to stop, if there is one by now. The first reason stands."""
        if self._start_s is None:
            self._start_s = time_s
        self.charged_ah += self._last_a * (time_s - self._last_s) / 3600
        self._last_s, self._last_a = time_s, current_a
        self._follow_fall(time_s - self._start_s - self._limits.fall_hold_off_s, voltage_v)
        self.reason = self.reason or self._rule_met(voltage_v, temperature_c)
        return self.reason

    def _follow_fall(self, watched_s: float, voltage_v: float) -> None:
        if watched_s < 0:
            return
        self._window.append((watched_s, voltage_v))
        self._window_sum_v += voltage_v
        while self._window[0][0] <= watched_s - self._limits.fall_filter_s:
            self._window_sum_v -= self._window.popleft()[1]
        if watched_s >= self._limits.fall_filter_s:  # a mean of the first few samples could set a false peak
            mean_v = self._window_sum_v / len(self._window)
            self.peak_v = max(self.peak_v, mean_v)
            self.fall_v = self.peak_v - mean_v

    def _rule_met(self, voltage_v: float, temperature_c: float | None) -> StopReason | None:
        limits = self._limits
        if voltage_v + _ROUNDING >= limits.max_cell_v * self._cells:
            return "VL"
        if self.fall_v + _ROUNDING >= limits.fall_cell_mv / 1000 * self._cells:
            return "DV"
        if temperature_c is not None and temperature_c >= limits.max_temperature_c:
            return "TL"
        if self.charged_ah + _ROUNDING >= limits.max_charge_ratio * self._nominal_ah:
            return "CL"
        return None
