"""How deep a pack's cycles are, counted with the `rainflow` package."""

import numpy as np
import rainflow

from simcore.base.progress import Progress
from simcore.engine.arrays import Floats
from simcore.engine.sizing.result import Rainflow

_BINS = 20
_AXIS_ENDS_PERCENT = (1, 2, 5, 10, 20, 40, 60, 80, 100)
_ROUNDING_DECIMALS = 9
_CYCLES_BETWEEN_PROGRESS = 20_000


def depth_histogram(soc: Floats, laps_per_month: float, progress: Progress) -> Rainflow:
    """A month's cycles by depth, from the SoC (0 to 1) over one lap."""
    points = _turning_points((100 * soc).round(_ROUNDING_DECIMALS))
    if laps_per_month > 1 and abs(points[-1] - points[0]) <= 0.1 * np.ptp(points):
        # Laps that end about where they began close each other's cycles, as one does when counted from peak to peak.
        peak = int(points.argmax())
        points = np.concatenate([points[peak:], points[1 : peak + 1]])

    depths_percent: list[float] = []
    counts: list[float] = []
    for depth_percent, _, count, _, _ in rainflow.extract_cycles(points.tolist()):
        if len(counts) % _CYCLES_BETWEEN_PROGRESS == 0:
            progress(min(1.0, 2 * len(counts) / len(points)))
        depths_percent.append(depth_percent)
        counts.append(count if depth_percent > 0 else 0.0)

    axis_end = next(end for end in _AXIS_ENDS_PERCENT if end >= max(depths_percent, default=0.0))
    cycles, edges = np.histogram(depths_percent, _BINS, (0, axis_end), weights=counts)
    return Rainflow(depth_edges_percent=edges.round(2).tolist(), cycles_per_month=(cycles * laps_per_month).tolist())


def _turning_points(values: Floats) -> Floats:
    """Both ends and every reversal. The package would find them too, at about a microsecond a sample."""
    moves = np.diff(values)
    moving = np.flatnonzero(moves)
    rising = moves[moving] > 0
    return np.asarray(values[np.concatenate([[0], moving[1:][rising[1:] != rising[:-1]], [-1]])])
