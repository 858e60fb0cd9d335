"""What a cycler's log holds once it is read."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True, eq=False)
class CellLog:
    time_s: NDArray[np.float64]  # from 0, never falling
    step_s: NDArray[np.float64]  # each sample holds until the next, so the last has 0
    current_a: NDArray[np.float64]  # charging is positive
    voltage_v: NDArray[np.float64]
    temperature_c: NDArray[np.float64] | None
    # Positions of the samples that have a logger's code for no reading, or that stand in for rows with one.
    sentinels: NDArray[np.intp] = field(default_factory=lambda: np.empty(0, dtype=np.intp), kw_only=True)

    @property
    def duration_s(self) -> float:
        return float(self.time_s[-1])

    @property
    def charged_ah(self) -> float:
        return float(np.maximum(self.current_a, 0) @ self.step_s) / 3600

    @property
    def discharged_ah(self) -> float:
        return float(np.maximum(-self.current_a, 0) @ self.step_s) / 3600


@dataclass(frozen=True, eq=False)
class BenchLog(CellLog):
    cells: int  # in series
