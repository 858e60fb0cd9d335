"""Least squares for an OCV table and a circuit. Importing this module imports SciPy and numba.

Given the time constants, the voltage is linear in everything else, so only they are searched for.
"""

from dataclasses import dataclass
from itertools import combinations

import numpy as np
from scipy.optimize import minimize, nnls

from simcore.base.progress import Progress
from simcore.engine.arrays import Floats
from simcore.engine.soc.kalman import respond
from simcore.engine.soc.samples import KNEE_SOC, KNEE_WIDTH

_KNOTS = np.concatenate([np.arange(10, 100, 10), np.arange(100, 950, 25), np.arange(950, 1000, 10)]) / 1000
_MOST_ROWS = 50_000
_LONGEST_TAU_S = 600.0  # A slower pair cannot be told from the table.
_SECOND_PAIR_GAIN = 0.97  # A second pair must cut the error to this share.
_LEAST_SLOPE_V = 0.001
_SMOOTHING = 0.03  # Enough to bridge knots that no sample is near.


@dataclass(frozen=True)
class Solution:
    ocv_soc: Floats  # over the range that the log covers
    ocv_v: Floats
    series_ohm: float
    branch_ohm: Floats
    branch_tau_s: Floats


def weights(soc: Floats) -> Floats:
    """Samples count for less on the knee, and next to nothing outside the table."""
    knee = np.maximum(KNEE_SOC - soc, 0) / KNEE_WIDTH
    return np.where((soc < 0) | (soc > 1), 1e-4, 1 / (1 + knee**2))


def unit_response_v(step_s: Floats, current_a: Floats, tau_s: float) -> Floats:
    voltage_v = np.empty(len(step_s))
    respond(step_s, current_a, float(tau_s), voltage_v)
    return voltage_v


def solve(step_s: Floats, current_a: Floats, voltage_v: Floats, soc: Floats, progress: Progress) -> Solution:
    # Rows are drawn at random, since a stride could fall in step with a periodic load.
    rows = np.sort(np.random.default_rng(0).permutation(len(soc))[:_MOST_ROWS])
    low, high = max(soc.min(), 0), min(soc.max(), 1)
    knots = np.concatenate([[low], _KNOTS[(low + 0.005 < _KNOTS) & (high - 0.005 > _KNOTS)], [high]])
    weight = weights(soc[rows])
    # The table is its first voltage and a slope for each span, so that "it rises" is a bound on each unknown.
    ramps = np.clip(soc[rows, None] - knots[:-1], 0, np.diff(knots))
    table = np.column_stack([np.ones(len(rows)), ramps]) * weight[:, None]
    wanted = (voltage_v[rows] - _LEAST_SLOPE_V * ramps.sum(axis=1)) * weight
    basis = np.linalg.qr(table)[0]
    unexplained = wanted - basis @ (basis.T @ wanted)

    def circuit(log_tau: Floats) -> Floats:
        columns = [current_a, *(unit_response_v(step_s, current_a, tau_s) for tau_s in np.exp(log_tau))]
        return np.asarray(np.column_stack([column[rows] for column in columns]) * weight[:, None])

    def error(log_tau: Floats) -> float:
        columns = circuit(log_tau)
        return float(nnls(columns - basis @ (basis.T @ columns), unexplained)[1])

    shortest_s = float(np.clip(np.median(step_s), 0.1, _LONGEST_TAU_S / 4))
    longest_s = float(np.clip(step_s.sum() / 10, 4 * shortest_s, _LONGEST_TAU_S))
    grid = np.linspace(np.log(shortest_s), np.log(longest_s), 7)
    best = []
    for pairs in (1, 2):
        start = min((np.array(choice) for choice in combinations(grid[1:-1], pairs)), key=error)
        bounds = [(grid[0], grid[-1])] * pairs
        best.append(minimize(error, start, method="Nelder-Mead", bounds=bounds, options={"xatol": 0.01}))
        progress(0.45 * pairs)
    log_tau = np.sort(best[1].x if best[1].fun < _SECOND_PAIR_GAIN * best[0].fun else best[0].x)

    design = np.column_stack([table, circuit(log_tau)])
    bends = _SMOOTHING * np.diff(np.eye(design.shape[1])[1 : len(knots)], axis=0) * weights(knots[1:-1])[:, None]
    found = nnls(np.vstack([design, bends]), np.concatenate([wanted, np.zeros(len(bends))]), maxiter=10_000)[0]
    rises_v = (found[1 : len(knots)] + _LEAST_SLOPE_V) * np.diff(knots)
    ocv_v = np.cumsum([found[0], *rises_v])
    return Solution(knots, ocv_v, float(found[len(knots)]), found[len(knots) + 1 :], np.exp(log_tau))
