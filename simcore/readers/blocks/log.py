from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True, eq=False)
class BlockVoltages:
    voltage_v: NDArray[np.float64]  # a row for each sample, a column for each block from block 1 on
    current_a: NDArray[np.float64]  # discharge is positive
    time_s: NDArray[np.float64] | None = None  # from the first sample; only for drawing, and many logs have none

    @property
    def blocks(self) -> int:
        return int(self.voltage_v.shape[1])
