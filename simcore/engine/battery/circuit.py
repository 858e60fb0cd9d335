"""A cell's equivalent circuit: a series resistance and ZARC elements, in frequency and as RC pairs in time."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike, NDArray

from simcore.engine.battery.cell import Cell

_FITTED_HZ = np.geomspace(1e-3, 1.0, 61)
_FITTED_TAU_S = (0.02, 2000.0)  # about a decade beyond the band at each end
_LADDER_TOLERANCE = 0.015
_PAIRS_PER_DECADE = (1.0, 1.25, 1.5, 2.0, 3.0, 4.0, 8.0)


@dataclass(frozen=True)
class Zarc:
    """R / (1 + (jωτ)ⁿ). In terms of a constant-phase element Q, τⁿ = R·Q."""

    resistance_ohm: float
    tau_s: float
    exponent: float

    def impedance_ohm(self, frequency_hz: ArrayLike) -> NDArray[np.complex128]:
        j_omega = 2j * np.pi * np.asarray(frequency_hz, dtype=np.float64)
        return np.asarray(self.resistance_ohm / (1 + (j_omega * self.tau_s) ** self.exponent), dtype=np.complex128)


@dataclass(frozen=True)
class Ladder:
    """A series resistance and RC pairs, which can be stepped in time."""

    series_ohm: float
    branch_ohm: tuple[float, ...]
    branch_tau_s: tuple[float, ...]

    def impedance_ohm(self, frequency_hz: ArrayLike) -> NDArray[np.complex128]:
        pairs = _unit_pairs(frequency_hz, self.branch_tau_s)
        return np.asarray(self.series_ohm + pairs @ np.array(self.branch_ohm), dtype=np.complex128)


def zarc_elements(cell: Cell) -> list[Zarc]:
    given = cell.parameters
    elements = (
        Zarc(given.zarc1_resistance_mohm / 1000, given.zarc1_tau_s, given.zarc1_exponent),
        Zarc(given.zarc2_resistance_mohm / 1000, given.zarc2_tau_s, given.zarc2_exponent),
    )
    return [element for element in elements if element.resistance_ohm > 0]


def impedance_ohm(cell: Cell, frequency_hz: ArrayLike) -> NDArray[np.complex128]:
    """The impedance of a new cell, Rs + Σ Rk / (1 + (jωτk)^nk)."""
    total = np.full(np.shape(frequency_hz), cell.parameters.series_resistance_mohm / 1000, dtype=np.complex128)
    for element in zarc_elements(cell):
        total += element.impedance_ohm(frequency_hz)
    return total


def cell_ladder(cell: Cell) -> Ladder:
    """The new cell's whole circuit as one ladder."""
    ladders = [zarc_ladder(element) for element in zarc_elements(cell)]
    return Ladder(
        cell.parameters.series_resistance_mohm / 1000 + sum(ladder.series_ohm for ladder in ladders),
        tuple(ohm for ladder in ladders for ohm in ladder.branch_ohm),
        tuple(tau_s for ladder in ladders for tau_s in ladder.branch_tau_s),
    )


@lru_cache(maxsize=64)
def zarc_ladder(element: Zarc) -> Ladder:
    """A short ladder with the element's DC resistance, and its impedance within 2 % from 1 mHz to 1 Hz.

    Every pair costs time in each step of a simulation, so the sparsest grid of time constants that fits is taken.
    """
    if element.exponent == 1:
        return Ladder(0.0, (element.resistance_ohm,), (element.tau_s,))
    for pairs_per_decade in _PAIRS_PER_DECADE:
        ladder = _fitted_ladder(element, pairs_per_decade)
        error = np.abs(ladder.impedance_ohm(_FITTED_HZ) / element.impedance_ohm(_FITTED_HZ) - 1)
        if error.max() <= _LADDER_TOLERANCE:
            break
    return ladder


def _fitted_ladder(element: Zarc, pairs_per_decade: float) -> Ladder:
    """Non-negative least squares on the relative error. A pair with τ = 0 stands for all that is too fast to see."""
    from scipy.optimize import nnls

    first, last = np.log10(np.array(_FITTED_TAU_S) / element.tau_s) * pairs_per_decade
    grid_s = element.tau_s * 10 ** (np.arange(np.ceil(first), last) / pairs_per_decade)
    tau_s = np.unique([0.0, *grid_s, element.tau_s, max(10 * element.tau_s, _FITTED_TAU_S[1])])

    unit_element = Zarc(1.0, element.tau_s, element.exponent)
    relative = _unit_pairs(_FITTED_HZ, tau_s) / unit_element.impedance_ohm(_FITTED_HZ)[:, None]
    dc_weight = 1000.0
    rows = np.vstack([relative.real, relative.imag, np.full(len(tau_s), dc_weight)])
    wanted = np.concatenate([np.ones(len(_FITTED_HZ)), np.zeros(len(_FITTED_HZ)), [dc_weight]])
    shares, _ = nnls(rows, wanted, maxiter=100 * len(tau_s))

    ohm = element.resistance_ohm * shares / shares.sum()
    kept = (ohm > 0) & (tau_s > 0)
    return Ladder(float(ohm[0]), tuple(ohm[kept].tolist()), tuple(tau_s[kept].tolist()))


def _unit_pairs(frequency_hz: ArrayLike, tau_s: ArrayLike) -> NDArray[np.complex128]:
    """The impedance of 1 Ω RC pairs, by frequency and time constant."""
    return np.asarray(1 / (1 + 2j * np.pi * np.multiply.outer(frequency_hz, tau_s)), dtype=np.complex128)
