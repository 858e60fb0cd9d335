"""The state of charge along a log, with an honest band and a verdict on the model."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from simcore.base.errors import InputError
from simcore.base.messages import Message, msg
from simcore.base.progress import Progress, no_progress
from simcore.engine.arrays import Floats
from simcore.engine.battery.cell import Cell
from simcore.engine.soc.model import Model, filter_model
from simcore.engine.soc.samples import checked, counted_share, gap_notes
from simcore.engine.soc.settings import EstimateSettings
from simcore.engine.soc.simulate import STUDY_CELL, simulated_log

ENGINE_VERSION = "1.0"
"""Raise this with every change that moves a result."""

SETTLING_S = 600.0
"""Errors are measured from this long after the first sample."""

_NO_GUESS_SIGMA = 10.0
_LEAST_JUDGED_S = 60.0
_USUAL_RESIDUAL = 1.5  # times the model's error; the band widens beyond this
_MISFIT_RESIDUAL = 2.25
_MISFIT_BIAS_SIGMAS = 2.25
_TABLE_SIGMA = 0.005  # The table itself comes from counted charge, which no amount of filtering makes surer.


@dataclass(frozen=True)
class Estimate:
    elapsed_s: Floats  # since the first sample of the first batch
    soc: Floats
    sigma: Floats
    counted_soc: Floats
    reference_soc: Floats | None
    residual_v: Floats  # measured less modelled, per cell
    residual_mv: float | None  # its recent RMS where the model is trusted
    bias_a: float  # of the pack's sensor, at the last sample
    fits: bool
    warnings: list[Message]
    state: dict[str, Any]

    def figures(self) -> dict[str, float | None]:
        figures = {
            "final_soc": float(self.soc[-1]),
            "final_sigma": float(self.sigma[-1]),
            "residual_mv": self.residual_mv,
        }
        if self.reference_soc is None:
            return figures
        window = (self.elapsed_s > SETTLING_S) & (self.reference_soc >= 0) & (self.reference_soc <= 1)
        if not window.any():
            return figures | dict.fromkeys(
                ("rmse_percent", "mae_percent", "max_error_percent", "band_coverage_percent")
            )
        error = np.abs(self.soc - self.reference_soc)[window]
        return figures | {
            "rmse_percent": 100 * float(np.sqrt(np.mean(error**2))),
            "mae_percent": 100 * float(error.mean()),
            "max_error_percent": 100 * float(error.max()),
            "band_coverage_percent": 100 * float(np.mean(error <= 2 * self.sigma[window])),
        }


def warm_up() -> None:
    """Compile the filter, or load it from disk, so that the first estimate need not wait."""
    estimate_soc(*simulated_log(STUDY_CELL, 0.8, 2, seed=0), STUDY_CELL, EstimateSettings())


def estimate_soc(
    time_s: ArrayLike,
    current_a: ArrayLike,
    voltage_v: ArrayLike,
    cell: Cell,
    settings: EstimateSettings,
    progress: Progress = no_progress,
    state: Mapping[str, Any] | None = None,
) -> Estimate:
    """Filter a pack's log. With the `state` of an earlier estimate, go on as if the two logs were one."""
    from simcore.engine.soc.kalman import BIAS
    from simcore.engine.soc.tracker import Tracker

    time, current, voltage = checked(time_s, current_a, voltage_v)
    seen_a, cell_v = (current + settings.current_bias_a) / settings.parallel_cells, voltage / settings.series_cells
    model, capacity_ah = filter_model(cell, settings), cell.parameters.capacity_ah
    if state is None:
        guess = settings.soc_initial
        prior = (0.5, _NO_GUESS_SIGMA) if guess is None else (guess, settings.soc_initial_sigma)
        tracker = Tracker.start(model, *prior, seen_a[0], cell_v[0])
        state = {"first_time_s": float(time[0]), "time_s": time[0], "current_a": seen_a[0], "reference_change": 0.0}
        state["counted_soc"] = tracker.state[0] if guess is None else guess
    elif time[0] < state["time_s"]:
        raise InputError(msg("These samples start before the last one that was estimated. Send them in time order."))
    else:
        tracker = Tracker.from_json(model, state)

    step_s = np.diff(time, prepend=state["time_s"])
    samples = np.column_stack([step_s, seen_a, np.diff(seen_a, prepend=state["current_a"]), cell_v])
    soc, variance, residual_v, mean_square = tracker.follow(samples, progress).T
    counted_soc = state["counted_soc"] + counted_share(step_s, seen_a, capacity_ah)
    change = state["reference_change"] + counted_share(step_s, current / settings.parallel_cells, capacity_ah)

    bias_a, bias_sigma_a = float(tracker.state[BIAS]), float(tracker.covariance[BIAS, BIAS]) ** 0.5
    residual_mv = 1000 * float(mean_square[-1]) ** 0.5 if tracker.misfit[0] >= _LEAST_JUDGED_S else None
    misfits = _misfits(cell, model, settings, residual_mv, bias_a, bias_sigma_a, float(tracker.misfit[2]))
    return Estimate(
        elapsed_s=time - state["first_time_s"],
        soc=soc,
        sigma=np.sqrt(variance * np.maximum(1, mean_square / (_USUAL_RESIDUAL * model.error_v) ** 2) + _TABLE_SIGMA**2),
        counted_soc=counted_soc,
        reference_soc=None if settings.reference_soc is None else settings.reference_soc + change,
        residual_v=residual_v,
        residual_mv=residual_mv,
        bias_a=bias_a * settings.parallel_cells,
        fits=not misfits,
        warnings=[*misfits, *_range_notes(model, float(soc[-1])), *gap_notes(step_s)],
        state={
            "first_time_s": state["first_time_s"],
            "time_s": float(time[-1]),
            "current_a": float(seen_a[-1]),
            "counted_soc": float(counted_soc[-1]),
            "reference_change": float(change[-1]),
            **tracker.to_json(),
        },
    )


def _misfits(
    cell: Cell,
    model: Model,
    settings: EstimateSettings,
    residual_mv: float | None,
    bias_a: float,
    bias_sigma_a: float,
    wild_share: float,
) -> list[Message]:
    if wild_share > 0.5:
        return [
            msg(
                "The log's voltage is far from that of “{cell}”, so the estimate is of no use. "
                "Check the cell, the cells in series and in parallel, and that charging current is positive.",
                cell=cell.name,
            )
        ]
    found = []
    if residual_mv is not None and residual_mv > 1000 * _MISFIT_RESIDUAL * model.error_v:
        found.append(
            msg(
                "The model does not fit this log: it misses the voltage by {residual:.1f} mV a cell, where about "
                "{usual:.1f} mV is expected. Check the capacity, or fit the cell to a log at this temperature and age.",
                residual=residual_mv,
                usual=1000 * model.error_v,
            )
        )
    if abs(bias_a) - bias_sigma_a > _MISFIT_BIAS_SIGMAS * model.bias_sigma_a:
        found.append(
            msg(
                "The counted charge does not fit the voltage, unless the current is off by {bias:.3g} A. "
                "Check the cell's capacity, the cells in parallel and the current sensor.",
                bias=abs(bias_a) * settings.parallel_cells,
            )
        )
    return found


def _range_notes(model: Model, soc: float) -> list[Message]:
    if model.fitted_from - 0.02 <= soc <= model.fitted_to + 0.02:
        return []
    return [
        msg(
            "The estimate ends outside the {low:.0f} to {high:.0f} % that the cell was fitted on, so it is less sure. "
            "Fit the cell to a log that covers more.",
            low=100 * model.fitted_from,
            high=100 * model.fitted_to,
        )
    ]
