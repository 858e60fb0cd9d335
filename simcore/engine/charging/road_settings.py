"""The settings of road plans: when a vehicle buys or sells, what wear costs, and how it travels."""

from collections.abc import Mapping
from dataclasses import dataclass
from types import MappingProxyType
from typing import Any

from simcore.base.errors import InputError
from simcore.base.messages import Message, msg
from simcore.base.settings import Settings, setting
from simcore.engine.charging.wear import CYCLES, EXPONENT

POLICY_KEYS = ("reach_floor", "buy_at", "target", "sell_at", "sell_reach", "sell_floor")
REFERENCE_POLICY: Mapping[str, float] = MappingProxyType({"reach_floor": 0.5})
"""Where the study's policy differs from the defaults."""

POLICY_GROUP, _WEAR, _TRAVEL = msg("When to buy and sell"), msg("Battery wear"), msg("Travel")

_ROLE_THRESHOLDS = {
    "reach_floor": (
        0.1,
        msg("Never drive below"),
        msg("A vehicle with less charge stays parked. The study uses 50 %."),
    ),
    "buy_at": (0.7, msg("Buy at or below"), msg("A vehicle with no more charge than this buys.")),
    "sell_at": (0.9, msg("Sell at or above"), msg("A vehicle with this much charge may sell.")),
}


def _charge_level(default: float, label: Message, explanation: Message) -> Any:
    return setting(default, label, explanation, minimum=0, maximum=1, percent=True, group=POLICY_GROUP)


def role_threshold(key: str) -> Any:
    """Declare a threshold between roles. The decisions along a log have the same ones."""
    return _charge_level(*_ROLE_THRESHOLDS[key])


def check_role_thresholds(buy_at: float, sell_at: float) -> None:
    if sell_at <= buy_at:
        raise InputError(msg("sell_at must be above buy_at, or a vehicle would both buy and sell."), "sell_at")


@dataclass(frozen=True, kw_only=True)
class RoadSettings(Settings):
    window_h: float = setting(
        2.0,
        msg("Time window"),
        msg("In a group plan, every vehicle’s time at its station must fit in this. The drive does not count."),
        unit="h",
        minimum=0.01,
        maximum=48,
    )
    reach_floor: float = role_threshold("reach_floor")
    buy_at: float = role_threshold("buy_at")
    target: float = _charge_level(0.8, msg("Charge to at least"), msg("A buyer leaves with this charge or more."))
    sell_at: float = role_threshold("sell_at")
    sell_reach: float = _charge_level(
        0.8, msg("A seller arrives with at least"), msg("This limits how far a vehicle drives to sell.")
    )
    sell_floor: float = _charge_level(0.5, msg("Never sell below"), msg("A sale leaves at least this charge."))
    wear: str = setting(
        "cycle",
        msg("Wear is counted"),
        msg("The study’s formula makes a sale’s wear thirty to sixty times too small. Use it only to compare."),
        choices={"cycle": msg("as a cycle’s share of the battery"), "published": msg("as the study published it")},
        group=_WEAR,
    )
    wear_cycles: float = setting(
        CYCLES,
        msg("Life in full cycles"),
        msg("A battery lasts this many cycles × depth^−exponent. Some sources use 694."),
        minimum=1,
        maximum=1e6,
        group=_WEAR,
    )
    wear_exponent: float = setting(
        EXPONENT,
        msg("Exponent of depth"),
        msg("At 1, every kWh wears the battery alike. Below that, a deep cycle costs less per kWh."),
        minimum=0.1,
        maximum=1,  # the plans rely on wear being concave
        group=_WEAR,
    )
    return_trip: bool = setting(
        False,
        msg("Count the trip back"),
        msg("For stations that are not on the way: this doubles the trip’s energy."),
        group=_TRAVEL,
    )
    speed_kmh: float = setting(
        80.0,
        msg("Speed"),
        msg("This sets the time of arrival, and so the price."),
        unit="km/h",
        minimum=1,
        maximum=300,
        group=_TRAVEL,
    )
    road_factor: float = setting(
        1.3,
        msg("Road factor"),
        msg("For places given by coordinates: the distance by road over that in a straight line."),
        minimum=1,
        maximum=10,
        assumed=True,
        group=_TRAVEL,
    )
    time_limit_s: float = setting(
        10.0,
        msg("Time limit"),
        msg("After this long, a group plan is the best one found so far, with its proven gap."),
        unit="s",
        minimum=0.001,
        maximum=600,
        group=msg("Solver"),
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        check_role_thresholds(self.buy_at, self.sell_at)
        for key in ("buy_at", "reach_floor"):
            if self.target < getattr(self, key):
                text = msg("target must be at least {key}, or a buyer would have nothing to buy.", key=key)
                raise InputError(text, "target")
