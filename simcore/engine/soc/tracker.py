"""The filter's memory between samples: how it starts, how it crosses a gap, and how it is stored."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, Self

import numpy as np

from simcore.base.errors import InputError
from simcore.base.messages import msg
from simcore.base.progress import Progress
from simcore.engine.arrays import Floats
from simcore.engine.soc import kalman
from simcore.engine.soc.kalman import BIAS, BRANCHES, SOC
from simcore.engine.soc.model import Model
from simcore.engine.soc.samples import GAP_S

_STORED = ("state", "lean", "covariance", "misfit")
_CHUNK = 20_000
_GRID = np.linspace(0, 1, 1001)
_RESISTANCE_SIGMA = 0.2
_UNSEEN_RATE_C = 0.3  # what may have flowed before the log, or during a gap


@dataclass
class Tracker:
    model: Model
    state: Floats
    lean: Floats
    covariance: Floats
    misfit: Floats

    @classmethod
    def start(cls, model: Model, soc: float, sigma: float, current_a: float, voltage_v: float) -> Self:
        size = BRANCHES + len(model.branch_ohm)
        tracker = cls(model, np.zeros(size), np.zeros(size), np.zeros((size, size)), np.zeros(3))
        tracker.state[SOC] = soc
        tracker.covariance[BIAS, BIAS] = model.bias_sigma_a**2
        tracker._settle(sigma**2, current_a, voltage_v)
        return tracker

    @classmethod
    def from_json(cls, model: Model, data: Mapping[str, Any]) -> Self:
        arrays = [np.array(data[key], dtype=np.float64) for key in _STORED]
        size = BRANCHES + len(model.branch_ohm)
        if [array.shape for array in arrays] != [(size,), (size,), (size, size), (3,)]:
            raise InputError(msg("The stored estimate was made with another cell. Start a new estimate."), "cell")
        return cls(model, *arrays)

    def to_json(self) -> dict[str, Any]:
        return {key: getattr(self, key).tolist() for key in _STORED}

    def follow(self, samples: Floats, progress: Progress) -> Floats:
        """The trace of these samples, both as `kalman.run` has them."""
        count, size = len(samples), len(self.state)
        trace, root, work = np.empty((count, 4)), np.zeros((size, size)), np.empty((3, size))
        gaps = np.flatnonzero(samples[:, 0] > GAP_S).tolist()
        for first, end in pairwise(sorted({*range(0, count, _CHUNK), *gaps, count})):
            part = samples[first:end].copy()
            step_s, current_a, _, voltage_v = part[0]
            if step_s > GAP_S:
                self._settle(self.covariance[SOC, SOC] + (_UNSEEN_RATE_C * step_s / 3600) ** 2, current_a, voltage_v)
                part[0, 0] = 0
            kalman.run(
                self.model, self.state, self.lean, self.covariance, self.misfit, part, trace[first:end], root, work
            )
            progress(end / count)
        return trace

    def _settle(self, soc_variance: float, current_a: float, voltage_v: float) -> None:
        """Forget the RC pairs, and weigh the SoC against one voltage over the whole table.

        A few sigma points across a wide, bent curve can leave the filter sure of a wrong SoC.
        """
        model = self.model
        branch_sigma_v = model.branch_ohm * max(abs(current_a), _UNSEEN_RATE_C * model.charge_as / 3600)
        sigma_v = model.noise_sigma_v + branch_sigma_v.sum() + _RESISTANCE_SIGMA * model.series_ohm * abs(current_a)
        off_v = np.interp(_GRID, model.ocv_soc, model.ocv_v) + model.series_ohm * current_a - voltage_v
        # A voltage that fits nowhere leaves the guess as it was.
        log_odds = -np.minimum((off_v / sigma_v) ** 2, 200) / 2 - (_GRID - self.state[SOC]) ** 2 / (2 * soc_variance)
        odds = np.exp(log_odds - log_odds.max())
        soc = float(np.average(_GRID, weights=odds))

        variances = np.empty(len(self.state))
        variances[SOC] = np.average((_GRID - soc) ** 2, weights=odds) + _GRID[1] ** 2
        variances[BIAS] = self.covariance[BIAS, BIAS]
        variances[BRANCHES:] = branch_sigma_v**2 + model.branch_sigma_v**2
        self.state[SOC], self.state[BRANCHES:], self.lean[BRANCHES:] = soc, 0, 0
        self.covariance = np.diag(variances)
