"""What reading a power log gives."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum

import numpy as np
from numpy.typing import NDArray

from simcore.base.profile import PowerProfile


class Doubt(StrEnum):
    SENTINEL = "sentinel"
    SPIKE = "spike"
    FROZEN = "frozen"
    REPEATED_TIME = "repeated_time"
    BACKWARD_TIME = "backward_time"


@dataclass(frozen=True, eq=False)
class ProfileLog:
    profile: PowerProfile
    gap_starts_s: NDArray[np.float64] = field(default_factory=lambda: np.empty(0))  # where the profile's time was cut
    gap_lengths_s: NDArray[np.float64] = field(default_factory=lambda: np.empty(0))  # from sample to sample, as logged
    gaps_cut: bool = True
    # Positions among the profile's samples. One that was left out is marked on the sample that stands in for it.
    marks: Mapping[Doubt, NDArray[np.intp]] = field(default_factory=dict)

    @property
    def gaps(self) -> int:
        return len(self.gap_starts_s)
