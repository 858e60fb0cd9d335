"""The unscented Kalman filter, compiled. Importing this module imports numba.

The state is the SoC, the current sensor's bias and the voltage of each RC pair. The filter takes the model's error for
noise, which averages out, so its own variance is too small. It therefore also carries `lean`: how far each state would
have been moved by one lasting volt of error.
"""

import math

import numpy as np

from simcore.engine.arrays import Floats
from simcore.engine.compiled import kernel
from simcore.engine.soc.model import Model

SOC, BIAS, BRANCHES = range(3)

SPREAD = 3.0
"""n + λ of the scaled transform, so α² = 3 / n with κ = 0: the points keep their distance for any n."""
BETA = 2.0
OUTLIER_SIGMAS = 4.0
SEEN_S = 2.0
"""The current is taken as known for this much of a step."""
MEMORY_S = 10_000.0
"""The residual is judged over about this much of the latest log."""

_EXTRAPOLATION_WIDTH = 0.01
_LEAST_PIVOT = 1e-12
_WILD_SHARE = 0.15  # of the full cell's voltage
_WILD_SAMPLES = 200


@kernel
def _doubt(model: Model, soc: float) -> float:
    """How many times its usual error the model has at this SoC."""
    knee = max(model.knee_soc - soc, 0.0) / model.knee_width
    beyond = max(model.fitted_from - soc, soc - model.fitted_to, 0.0)
    return 1 + knee**2 + beyond / _EXTRAPOLATION_WIDTH


@kernel
def _ocv_v(model: Model, soc: float) -> float:
    """Sigma points stray outside 0 to 1, where the table goes on at its mean slope."""
    socs, volts = model.ocv_soc, model.ocv_v
    inside = min(max(soc, 0.0), 1.0)
    low, high = 0, len(socs) - 1
    while high - low > 1:
        middle = (low + high) // 2
        if socs[middle] <= inside:
            low = middle
        else:
            high = middle
    share = (inside - socs[low]) / (socs[high] - socs[low])
    return float(volts[low] + share * (volts[high] - volts[low]) + (soc - inside) * (volts[-1] - volts[0]))


@kernel
def _circuit_v(model: Model, state: Floats, current_a: float) -> float:
    voltage_v = _ocv_v(model, state[SOC]) + model.series_ohm * (current_a - state[BIAS])
    for index in range(BRANCHES, len(state)):
        voltage_v += state[index]
    return float(voltage_v)


@kernel
def _voltage_at(
    model: Model, state: Floats, root: Floats, column: int, reach: float, current_a: float, point: Floats
) -> float:
    """The voltage expected at one sigma point."""
    for row in range(len(state)):
        point[row] = state[row] + reach * root[row, column]
    return _circuit_v(model, point, current_a)


@kernel
def _mix(state: Floats, lean: Floats, covariance: Floats, index: int, kept: float, gain: float, amps: float) -> None:
    """Apply x[index] ← kept·x[index] + gain·(amps − bias), and carry the rest along."""
    state[index] = kept * state[index] + gain * (amps - state[BIAS])
    lean[index] = kept * lean[index] - gain * lean[BIAS]
    for other in range(len(state)):
        covariance[index, other] = kept * covariance[index, other] - gain * covariance[BIAS, other]
    for other in range(len(state)):
        covariance[other, index] = kept * covariance[other, index] - gain * covariance[other, BIAS]


@kernel
def _predict(
    model: Model, state: Floats, lean: Floats, covariance: Floats, step_s: float, current_a: float, jump_a: float
) -> None:
    """The step is linear in the state, so this is exactly what sigma points would give."""
    _mix(state, lean, covariance, SOC, 1.0, step_s / model.charge_as, current_a)
    for branch in range(len(model.branch_ohm)):
        index = BRANCHES + branch
        kept = math.exp(-step_s / model.branch_tau_s[branch])
        _mix(state, lean, covariance, index, kept, model.branch_ohm[branch] * (1 - kept), current_a)
        covariance[index, index] += model.branch_sigma_v**2 * (1 - kept**2)
    unseen = jump_a * max(step_s - SEEN_S, 0.0) / model.charge_as  # The current may have jumped at any moment.
    covariance[SOC, SOC] += model.soc_drift * step_s + unseen**2 / 3
    covariance[BIAS, BIAS] += model.bias_drift * step_s


@kernel
def _cholesky(covariance: Floats, root: Floats) -> None:
    for row in range(len(covariance)):
        for column in range(row + 1):
            rest = covariance[row, column]
            for inner in range(column):
                rest -= root[row, inner] * root[column, inner]
            if column < row:
                root[row, column] = rest / root[column, column]
            else:
                root[row, row] = math.sqrt(max(rest, _LEAST_PIVOT * covariance[row, row]))


@kernel
def _update(
    model: Model,
    state: Floats,
    lean: Floats,
    covariance: Floats,
    current_a: float,
    voltage_v: float,
    root: Floats,
    work: Floats,
) -> None:
    """Sums are taken about the centre point. No term is then negative, which keeps the covariance positive definite."""
    size, reach, weight = len(state), math.sqrt(SPREAD), 1 / (2 * SPREAD)
    point, cross, lean_in_roots = work[0], work[1], work[2]
    scale = _doubt(model, state[SOC])
    _cholesky(covariance, root)
    centre_v = _voltage_at(model, state, root, 0, 0.0, current_a, point)
    shift_v = variance = lean_v = 0.0
    for row in range(size):
        cross[row], lean_in_roots[row] = 0.0, lean[row]
    for column in range(size):
        up_v = _voltage_at(model, state, root, column, reach, current_a, point) - centre_v
        down_v = _voltage_at(model, state, root, column, -reach, current_a, point) - centre_v
        shift_v += weight * (up_v + down_v)
        variance += weight * (up_v**2 + down_v**2)
        along = lean_in_roots[column] / root[column, column]  # Forward substitution, a column at a time.
        lean_v += along * (up_v - down_v) / (2 * reach)
        for row in range(column, size):
            lean_in_roots[row] -= along * root[row, column]
            cross[row] += weight * reach * root[row, column] * (up_v - down_v)
    variance += (BETA - SPREAD / size) * shift_v**2 + (model.noise_sigma_v * scale) ** 2

    surprise_v = voltage_v - centre_v - shift_v
    variance = max(variance, (surprise_v / OUTLIER_SIGMAS) ** 2)  # One wild sample must not move the estimate far.
    for row in range(size):
        state[row] += cross[row] * surprise_v / variance
        lean[row] += cross[row] * (scale - lean_v) / variance
        for column in range(row + 1):
            covariance[row, column] -= cross[row] * cross[column] / variance
            covariance[column, row] = covariance[row, column]
    state[SOC] = min(max(state[SOC], 0.0), 1.0)


@kernel
def _judge(model: Model, misfit: Floats, step_s: float, scale: float, residual_v: float) -> None:
    """`misfit` holds the seconds judged, the squared residual summed over them, and the recent share of wild samples.

    The share shows a model so wrong that it holds the SoC where no residual is judged.
    """
    judged_s = step_s / scale**2
    kept = math.exp(-judged_s / MEMORY_S)
    misfit[0] = kept * misfit[0] + judged_s
    misfit[1] = kept * misfit[1] + judged_s * min(abs(residual_v), model.wild_v) ** 2
    wild = abs(residual_v) > max(model.wild_v, _WILD_SHARE * model.ocv_v[-1])
    misfit[2] += (wild - misfit[2]) / _WILD_SAMPLES


@kernel
def run(
    model: Model,
    state: Floats,
    lean: Floats,
    covariance: Floats,
    misfit: Floats,
    samples: Floats,
    trace: Floats,
    root: Floats,
    work: Floats,
) -> None:
    """Advance `state`, `lean`, `covariance` and `misfit` in place.

    A row of `samples` is the step, the current, its jump since the last sample and the voltage. A row of `trace` gets
    the SoC, its variance with the lasting error, the residual and the residual's running mean square.
    """
    for index in range(len(samples)):
        step_s, current_a, voltage_v = samples[index, 0], samples[index, 1], samples[index, 3]
        _predict(model, state, lean, covariance, step_s, current_a, samples[index, 2])
        _update(model, state, lean, covariance, current_a, voltage_v, root, work)
        residual_v = voltage_v - _circuit_v(model, state, current_a)
        _judge(model, misfit, step_s, _doubt(model, state[SOC]), residual_v)
        trace[index, 0] = state[SOC]
        trace[index, 1] = covariance[SOC, SOC] + (lean[SOC] * model.error_v) ** 2
        trace[index, 2] = residual_v
        trace[index, 3] = misfit[1] / misfit[0] if misfit[0] > 0 else 0.0


@kernel
def respond(step_s: Floats, current_a: Floats, tau_s: float, voltage_v: Floats) -> None:
    """Fill `voltage_v` with that of a 1 Ω RC pair that starts at rest."""
    last_v = 0.0
    for index in range(len(step_s)):
        last_v += (current_a[index] - last_v) * -np.expm1(-step_s[index] / tau_s)
        voltage_v[index] = last_v
