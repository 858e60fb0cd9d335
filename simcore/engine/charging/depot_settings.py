"""The settings of a depot's schedule."""

from dataclasses import dataclass

from simcore.base.errors import InputError
from simcore.base.messages import msg
from simcore.base.settings import Settings, setting

_BATTERIES = msg("Batteries")
_SOLVING = msg("Steps and solving")


@dataclass(frozen=True, kw_only=True)
class DepotSettings(Settings):
    site_limit_kw: float | None = setting(
        None,
        msg("Site’s limit"),
        msg("What the connection carries at any instant, in either direction."),
        unit="kW",
        minimum=0,
        maximum=1e6,
    )
    demand_charge_per_kw: float = setting(
        0.0,
        msg("Demand charge"),
        msg("Paid once, on the highest mean import of any step. Of a monthly charge, give this plan’s share."),
        unit="{currency}/kW",
        minimum=0,
        maximum=1e9,
    )
    efficiency: float = setting(
        0.92,
        msg("Efficiency"),
        msg("The share of the energy that gets from the plug to the battery, and again on the way back."),
        minimum=0.1,
        maximum=1,
        percent=True,
        assumed=True,
        group=_BATTERIES,
    )
    min_soc: float = setting(
        0.2,
        msg("Never discharge below"),
        msg("For vehicles that give no floor of their own."),
        minimum=0,
        maximum=1,
        percent=True,
        group=_BATTERIES,
    )
    max_soc: float = setting(
        1.0,
        msg("Never charge above"),
        msg("For vehicles that give no ceiling of their own."),
        minimum=0,
        maximum=1,
        percent=True,
        group=_BATTERIES,
    )
    step_minutes: int = setting(
        60,
        msg("Step"),
        msg("The period over which the meter averages demand. A list of prices has one for each step."),
        unit="min",
        minimum=1,
        maximum=1440,
        group=_SOLVING,
    )
    time_limit_s: float = setting(
        10.0,
        msg("Time limit"),
        msg("After this long the best plan so far is returned, with how far from the cheapest it can be."),
        unit="s",
        minimum=0,
        maximum=600,
        group=_SOLVING,
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.min_soc > self.max_soc:
            raise InputError(msg("min_soc must not be above max_soc."), "min_soc")
