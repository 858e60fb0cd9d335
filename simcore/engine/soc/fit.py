"""A cell record from a log whose start and capacity are known."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from simcore.base.errors import InputError
from simcore.base.messages import Message, msg
from simcore.base.progress import Progress, no_progress
from simcore.engine.arrays import Floats
from simcore.engine.battery.cell import Cell, CellParameters
from simcore.engine.soc.completion import ratings, whole_table
from simcore.engine.soc.samples import checked, counted_share, gap_notes
from simcore.engine.soc.settings import FitSettings

_LEAST_SAMPLES = 50
_LEAST_SWING_C = 0.01
_LEAST_RANGE = 0.02
_MOST_OVERRUN = 0.1  # A cell may hold a little more than its rating.
_CELL_VOLTAGE_V = (0.5, 60.0)
_LEAST_OHM = 1e-6
_POOR_FIT = 0.005  # of the nominal voltage


@dataclass(frozen=True)
class Fit:
    cell: Cell
    modelled_v: Floats  # of the pack
    soc: Floats
    rmse_mv: float  # per cell, over every sample
    soc_range: tuple[float, float]
    notes: list[Message]


def fit_cell(
    time_s: ArrayLike,
    current_a: ArrayLike,
    voltage_v: ArrayLike,
    settings: FitSettings,
    name: str,
    progress: Progress = no_progress,
) -> Fit:
    """Fit an OCV table, a series resistance and one or two RC pairs to a pack's log that starts at rest."""
    if settings.capacity_ah is None:
        raise InputError(msg("A fit needs the capacity of one cell. Give capacity_ah."), "capacity_ah")
    if settings.soc_initial is None:
        raise InputError(msg("A fit needs the state of charge at the log's start. Give soc_initial."), "soc_initial")
    time, current, voltage = checked(time_s, current_a, voltage_v)
    cell_a, cell_v = current / settings.parallel_cells, voltage / settings.series_cells
    step_s = np.diff(time, prepend=time[0])
    soc = settings.soc_initial + counted_share(step_s, cell_a, settings.capacity_ah)
    _check_samples(cell_a / settings.capacity_ah, cell_v)
    low, high = _covered(soc)

    from simcore.engine.soc.regression import solve, unit_response_v, weights

    found = solve(step_s, cell_a, cell_v, soc, progress)
    _check_resistance(found.series_ohm + float(found.branch_ohm.sum()), cell_a, cell_v)
    ocv_soc, ocv_v = whole_table(found.ocv_soc, found.ocv_v, settings)
    modelled_v = np.interp(soc, ocv_soc, ocv_v) + found.series_ohm * cell_a
    values = {"series_resistance_mohm": 1000 * max(found.series_ohm, _LEAST_OHM)}
    for number, (ohm, tau_s) in enumerate(zip(found.branch_ohm, found.branch_tau_s, strict=True), start=1):
        modelled_v += ohm * unit_response_v(step_s, cell_a, tau_s)
        values |= {f"zarc{number}_resistance_mohm": 1000 * ohm, f"zarc{number}_tau_s": tau_s}
    square_mv = (1000 * (cell_v - modelled_v)) ** 2
    error_mv = float(np.sqrt(np.average(square_mv, weights=weights(soc) ** 2)))
    values |= {"fit_error_mv": error_mv, "fit_soc_min": round(low, 4), "fit_soc_max": round(high, 4)}

    rated, assumptions = ratings(ocv_soc, ocv_v, cell_v, settings.capacity_ah, settings)
    parameters = CellParameters.parse({key: f"{value:.5g}" for key, value in values.items()} | rated)
    source = str(msg("Fitted to a log from {low:.0f} to {high:.0f} % charge", low=100 * low, high=100 * high))
    cell = Cell(name, source, parameters, tuple(ocv_soc.tolist()), tuple(ocv_v.tolist()))
    notes = [*_notes(soc, error_mv, parameters), *gap_notes(step_s), *assumptions]
    progress(1)
    return Fit(cell, modelled_v * settings.series_cells, soc, float(np.sqrt(square_mv.mean())), (low, high), notes)


def _check_samples(rate_c: Floats, cell_v: Floats) -> None:
    if not rate_c.any():
        raise InputError(msg("The log's current is zero throughout. Use a log in which the cell is under load."))
    if len(rate_c) < _LEAST_SAMPLES:
        raise InputError(
            msg("A fit needs at least {least} samples, and the log has {has}.", least=_LEAST_SAMPLES, has=len(rate_c))
        )
    if np.ptp(rate_c) < max(_LEAST_SWING_C, 0.05 * np.abs(rate_c).max()):
        raise InputError(
            msg(
                "The log's current hardly changes for a cell of this capacity, so it shows no resistance. "
                "Check capacity_ah, or use a log with pulses, rests or a drive cycle."
            )
        )
    typical_v = float(np.median(cell_v))
    if not _CELL_VOLTAGE_V[0] <= typical_v <= _CELL_VOLTAGE_V[1]:
        raise InputError(
            msg("The log has about {volts:.3g} V for each cell. Check series_cells and the unit.", volts=typical_v),
            "series_cells",
        )


def _covered(soc: Floats) -> tuple[float, float]:
    low, high = float(soc.min()), float(soc.max())
    if low < -_MOST_OVERRUN or high > 1 + _MOST_OVERRUN:
        raise InputError(
            msg(
                "The counted state of charge runs from {low:.0f} to {high:.0f} %. "
                "Check capacity_ah, soc_initial and parallel_cells, and that charging current is positive.",
                low=100 * low,
                high=100 * high,
            ),
            "capacity_ah" if high - low > 1 + _MOST_OVERRUN else "soc_initial",
        )
    low, high = max(low, 0.0), min(high, 1.0)
    if high - low < _LEAST_RANGE:
        raise InputError(
            msg(
                "The log's current moves the state of charge by under {least:g} % between empty and full. "
                "Check capacity_ah and soc_initial, or use a longer log.",
                least=100 * _LEAST_RANGE,
            ),
            "capacity_ah",
        )
    return low, high


def _check_resistance(total_ohm: float, cell_a: Floats, cell_v: Floats) -> None:
    if total_ohm < _LEAST_OHM or np.diff(cell_a) @ np.diff(cell_v) <= 0:
        raise InputError(
            msg("The voltage does not rise with the current. Check the columns, and that charging current is positive.")
        )
    if total_ohm > 10:
        raise InputError(msg("The fitted resistance is over 10 Ω. Check the units of the current and the voltage."))


def _notes(soc: Floats, error_mv: float, parameters: CellParameters) -> list[Message]:
    notes = []
    low, high = 100 * float(soc.min()), 100 * float(soc.max())
    if error_mv > 1000 * _POOR_FIT * parameters.nominal_voltage_v:
        notes.append(
            msg(
                "The fit is poor: it misses the voltage by {error:.0f} mV a cell. "
                "Check the capacity and the start, and use a log at one temperature.",
                error=error_mv,
            )
        )
    if parameters.nominal_voltage_v > 5:
        notes.append(msg("At over 5 V this is more than one cell. Give series_cells to fit a single one."))
    if low > 1 or high < 99:
        notes.append(
            msg(
                "The log covers {low:.0f} to {high:.0f} % charge. Beyond that the voltage table is assumed.",
                low=max(low, 0),
                high=min(high, 100),
            )
        )
    if low < -1 or high > 101:
        notes.append(
            msg(
                "The counted state of charge runs from {low:.0f} to {high:.0f} %, so the capacity or the start is a "
                "little off. Samples outside 0 to 100 % were left out of the fit.",
                low=low,
                high=high,
            )
        )
    if low < 10:
        notes.append(
            msg(
                "A nearly empty cell does not follow this circuit, so those samples count for less. "
                "Weighted so, the error is {error:.1f} mV a cell.",
                error=error_mv,
            )
        )
    return notes
