"""Whether to park, buy, hold or sell, at each sample of an estimate."""

from collections.abc import Mapping
from dataclasses import dataclass
from types import MappingProxyType

import numpy as np
from numpy.typing import ArrayLike, NDArray

from simcore.base.messages import Message, msg
from simcore.base.settings import Settings, setting
from simcore.engine.charging.road_settings import POLICY_GROUP, check_role_thresholds, role_threshold

OUTPUTS = ("park", "buy", "hold", "sell")
"""In order of rising charge."""
OUTPUT_NAMES: Mapping[str, Message] = MappingProxyType(
    {"park": msg("Park"), "buy": msg("Buy"), "hold": msg("Hold"), "sell": msg("Sell")}
)

_BAND_SIGMAS = 2


@dataclass(frozen=True, kw_only=True)
class DecisionSettings(Settings):
    reach_floor: float = role_threshold("reach_floor")
    buy_at: float = role_threshold("buy_at")
    sell_at: float = role_threshold("sell_at")
    hysteresis: float = setting(
        0.01,
        msg("Hysteresis"),
        msg("Parking, buying or selling goes on until the charge is this far back past its threshold."),
        minimum=0,
        maximum=0.2,
        percent=True,
        assumed=True,
        group=POLICY_GROUP,
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        check_role_thresholds(self.buy_at, self.sell_at)


@dataclass(frozen=True)
class Decisions:
    output: NDArray[np.int8]  # an index into OUTPUTS
    uncertain: NDArray[np.bool_]  # the ±2σ band straddles a threshold


def decide(soc: ArrayLike, sigma: ArrayLike, settings: DecisionSettings, previous: str | None = None) -> Decisions:
    """`previous` is the output at the sample before the first, where a log comes in batches."""
    charge = np.atleast_1d(np.asarray(soc, dtype=np.float64))
    plain = _plain_output(charge, settings)
    before = plain[:1] if previous is None else OUTPUTS.index(previous)
    output = _with_hysteresis(charge, settings, before)

    # The true charge lies within 0 to 1, so a band that reaches beyond casts no doubt there.
    half_band = _BAND_SIGMAS * np.asarray(sigma, dtype=np.float64)
    low, high = (_plain_output(np.clip(end, 0, 1), settings) for end in (charge - half_band, charge + half_band))
    return Decisions(output, low != high)


def _plain_output(soc: NDArray[np.float64], settings: DecisionSettings) -> NDArray[np.int8]:
    return _steps_passed(soc >= settings.reach_floor, soc > settings.buy_at, soc >= settings.sell_at)


def _steps_passed(
    drives: NDArray[np.bool_], has_enough: NDArray[np.bool_], sells: NDArray[np.bool_]
) -> NDArray[np.int8]:
    """A step counts only after those below it, so a floor above the other thresholds still parks the vehicle."""
    holds = drives & has_enough
    return np.add(drives, holds, dtype=np.int8) + (holds & sells)


def _with_hysteresis(
    soc: NDArray[np.float64], settings: DecisionSettings, before: NDArray[np.int8] | int
) -> NDArray[np.int8]:
    """An output is kept while it lies between the lowest and the highest that the sample allows.

    Only the way back towards holding is delayed, so that parking, buying and selling start where their settings say.
    """
    margin = settings.hysteresis
    drives, sells = soc >= min(settings.reach_floor + margin, 1.0), soc >= settings.sell_at
    lowest = _steps_passed(drives, (soc > settings.buy_at + margin) | sells, sells)
    highest = _steps_passed(soc >= settings.reach_floor, soc > settings.buy_at, soc >= settings.sell_at - margin)

    output = np.zeros(len(soc), dtype=np.int8)
    for step in range(1, len(OUTPUTS)):
        output += _latched(on=lowest >= step, off=highest < step, before=bool(np.any(before >= step)))
    return output


def _latched(*, on: NDArray[np.bool_], off: NDArray[np.bool_], before: bool) -> NDArray[np.bool_]:
    """Whether a switch was last turned on, at each sample."""
    turned = on | off
    return np.concatenate([[before], on[turned]])[np.cumsum(turned)]
