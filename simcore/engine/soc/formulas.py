"""Published formulas for the open-circuit voltage of five chemistries (Zhang et al.)."""

from collections.abc import Mapping
from dataclasses import dataclass
from types import MappingProxyType

import numpy as np
from numpy.typing import ArrayLike, NDArray

# The formula falls without limit towards 0. Down to here, each chemistry's voltage is one that an empty cell can have.
LOWEST_SOC = 1e-4


@dataclass(frozen=True)
class OcvFormula:
    """OCV = a + b·(−ln s)^m + c·s + d·e^(n·(s − 1)), in volts."""

    name: str
    a: float
    b: float
    c: float
    d: float
    m: float
    n: float

    def voltage_v(self, soc: ArrayLike) -> NDArray[np.float64]:
        """Below `LOWEST_SOC` and above 1, the voltage stays at that end's."""
        s = np.clip(np.asarray(soc, dtype=np.float64), LOWEST_SOC, 1.0)
        return np.asarray(self.a + self.b * (-np.log(s)) ** self.m + self.c * s + self.d * np.exp(self.n * (s - 1)))


OCV_FORMULAS: Mapping[str, OcvFormula] = MappingProxyType(
    {
        "lmo": OcvFormula("LMO", a=3.875, b=-0.335, c=-0.5332, d=0.8315, m=0.653, n=0.6),
        "nmc": OcvFormula("NMC", a=3.5, b=-0.0334, c=-0.106, d=0.7399, m=1.403, n=2.0),
        "nmc-lmo": OcvFormula("NMC + LMO", a=3.6, b=-0.111, c=-0.5, d=1.113, m=1.093, n=1.9),
        "lfp": OcvFormula("LFP", a=3.135, b=-0.685, c=-1.342, d=1.734, m=0.478, n=0.4),
        "lto": OcvFormula("LTO", a=2.235, b=-0.00132, c=-0.3503, d=0.6851, m=2.964, n=1.6),
    }
)
