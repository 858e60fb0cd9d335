"""What reading a power log gives."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from simcore.base.profile import PowerProfile


@dataclass(frozen=True, eq=False)
class ProfileLog:
    profile: PowerProfile
    gap_starts_s: NDArray[np.float64] = field(default_factory=lambda: np.empty(0))  # where the profile's time was cut
    gap_lengths_s: NDArray[np.float64] = field(default_factory=lambda: np.empty(0))  # from sample to sample, as logged

    @property
    def gaps(self) -> int:
        return len(self.gap_starts_s)
