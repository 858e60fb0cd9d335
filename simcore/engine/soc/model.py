"""A cell and the doubts about it, as the numbers that the filter runs on."""

from typing import NamedTuple

import numpy as np

from simcore.engine.arrays import Floats
from simcore.engine.battery.cell import Cell
from simcore.engine.battery.circuit import cell_ladder
from simcore.engine.soc.samples import KNEE_SOC, KNEE_WIDTH
from simcore.engine.soc.settings import EstimateSettings

_UNFITTED_ERROR_MV = 10.0
_LEAST_ERROR_MV = 2.0  # No second log matches a fit more closely, however clean the first was.
_NOISE_SIGMA_V = 1e-3**0.5  # Far above a voltmeter's noise, because the model's errors last for many samples.
_POLARISATION_SIGMA_V = 0.0037
_BIAS_DRIFT_C = 2.5e-13


class Model(NamedTuple):
    """One cell. Fields named `sigma` are standard deviations, and those named `drift` are variances per second."""

    charge_as: float
    ocv_soc: Floats
    ocv_v: Floats
    series_ohm: float
    branch_ohm: Floats
    branch_tau_s: Floats
    fitted_from: float
    fitted_to: float
    error_v: float
    bias_sigma_a: float
    bias_drift: float
    wild_v: float  # a residual counts as no more than this, so that a dropout does not condemn the model
    noise_sigma_v: float
    branch_sigma_v: float
    soc_drift: float = 1e-9
    knee_soc: float = KNEE_SOC
    knee_width: float = KNEE_WIDTH


def filter_model(cell: Cell, settings: EstimateSettings) -> Model:
    given, ladder = cell.parameters, cell_ladder(cell)
    fit_error_mv = _UNFITTED_ERROR_MV if given.fit_error_mv is None else max(given.fit_error_mv, _LEAST_ERROR_MV)
    error_v = (settings.model_error_mv or fit_error_mv) / 1000
    bias_sigma_a = settings.bias_sigma_c * given.capacity_ah
    return Model(
        charge_as=3600 * given.capacity_ah,
        ocv_soc=np.array(cell.ocv_soc),
        ocv_v=np.array(cell.ocv_v),
        series_ohm=ladder.series_ohm,
        branch_ohm=np.array(ladder.branch_ohm, dtype=np.float64),
        branch_tau_s=np.array(ladder.branch_tau_s, dtype=np.float64),
        fitted_from=given.fit_soc_min or 0.0,
        fitted_to=given.fit_soc_max or 1.0,
        error_v=error_v,
        bias_sigma_a=bias_sigma_a,
        bias_drift=_BIAS_DRIFT_C * given.capacity_ah**2,
        wild_v=20 * error_v,
        noise_sigma_v=max(_NOISE_SIGMA_V, 3 * error_v),
        branch_sigma_v=_POLARISATION_SIGMA_V / max(len(ladder.branch_ohm), 1) ** 0.5,
    )
