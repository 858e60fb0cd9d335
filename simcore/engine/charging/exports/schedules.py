"""Each vehicle's stay as periods of constant power."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import groupby, pairwise
from typing import Any

from simcore.engine.charging.exports.watts import whole_seconds, whole_watts


@dataclass(frozen=True)
class Period:
    start_s: int
    end_s: int
    power_w: int  # negative when discharging


def schedules(result: Mapping[str, Any]) -> Iterator[tuple[str, list[Period]]]:
    """Each vehicle's name, and its periods from arrival to departure without a gap."""
    spans = list(pairwise(map(whole_seconds, result["intervals"]["edges"])))
    for vehicle, watts in zip(result["vehicles"], whole_watts(result).tolist(), strict=True):
        arrive_s, leave_s = whole_seconds(vehicle["arrive"]), whole_seconds(vehicle["leave"])
        present = [
            Period(start_s, end_s, power_w)
            for (start_s, end_s), power_w in zip(spans, watts, strict=True)
            if arrive_s <= start_s < end_s <= leave_s
        ]
        runs = [list(run) for _, run in groupby(present, key=lambda period: period.power_w)]
        if runs:
            yield vehicle["name"], [Period(run[0].start_s, run[-1].end_s, run[0].power_w) for run in runs]


def schedule_rows(result: Mapping[str, Any]) -> Iterator[list[object]]:
    """A heading, and a row for each vehicle and period. Times are the plan's own, with their offset."""
    written = {whole_seconds(edge): edge for edge in result["intervals"]["edges"]}
    yield ["vehicle", "start", "end", "power_w", "energy_kwh"]
    for name, periods in schedules(result):
        for period in periods:
            times = written[period.start_s], written[period.end_s]
            yield [name, *times, period.power_w, round(period.power_w * (period.end_s - period.start_s) / 3.6e6, 4)]
