"""What a fit and an estimate can be told."""

from dataclasses import dataclass
from typing import Any

from simcore.base.messages import Message, msg
from simcore.base.settings import Settings, setting

_RATINGS = msg("Ratings, for sizing")
_TRIAL = msg("Trying the filter out")
_TUNING = msg("Filter tuning")


def _series_cells() -> Any:
    explanation = msg("The log's voltage is divided by this. 1 for a single cell.")
    return setting(1, msg("Cells in series"), explanation, minimum=1, maximum=10_000)


def _parallel_cells() -> Any:
    explanation = msg("The log's current is divided by this. 1 for a single cell.")
    return setting(1, msg("Cells in parallel"), explanation, minimum=1, maximum=100_000)


def _soc(label: Message, explanation: Message, group: Message | None = None) -> Any:
    return setting(None, label, explanation, minimum=0, maximum=1, percent=True, group=group)


def _voltage_limit(label: Message) -> Any:
    explanation = msg("Of one cell, from its data sheet. Left empty, it is assumed from the log.")
    return setting(None, label, explanation, unit="V", minimum=0.1, maximum=100, group=_RATINGS)


@dataclass(frozen=True, kw_only=True)
class FitSettings(Settings):
    capacity_ah: float | None = setting(
        None, msg("Capacity"), msg("The charge that one cell holds."), unit="Ah", minimum=0.01, maximum=10_000
    )
    soc_initial: float | None = _soc(
        msg("State of charge at the start"), msg("The fit counts charge from here, so it must be known.")
    )
    series_cells: int = _series_cells()
    parallel_cells: int = _parallel_cells()
    mass_g: float | None = setting(
        None,
        msg("Mass"),
        msg("One bare cell. Left empty, it is assumed from the cell's energy."),
        unit="g",
        minimum=0.1,
        maximum=1e6,
        group=_RATINGS,
    )
    min_voltage_v: float | None = _voltage_limit(msg("Lowest voltage"))
    max_voltage_v: float | None = _voltage_limit(msg("Highest voltage"))


@dataclass(frozen=True, kw_only=True)
class EstimateSettings(Settings):
    soc_initial: float | None = _soc(
        msg("State of charge at the start"), msg("A guess will do. Left empty, it is read from the first voltage.")
    )
    series_cells: int = _series_cells()
    parallel_cells: int = _parallel_cells()
    reference_soc: float | None = _soc(
        msg("True state of charge at the start"),
        msg("Errors are measured against the charge counted from here. The filter never sees it."),
        _TRIAL,
    )
    current_bias_a: float = setting(
        0.0,
        msg("Added sensor bias"),
        msg("Added to the log's current before the filter sees it."),
        unit="A",
        minimum=-10_000,
        maximum=10_000,
        group=_TRIAL,
    )
    soc_initial_sigma: float = setting(
        0.3,
        msg("Doubt about the start"),
        msg("The standard deviation of the starting state of charge."),
        minimum=0.001,
        maximum=0.5,
        percent=True,
        group=_TUNING,
    )
    bias_sigma_c: float = setting(
        0.015,
        msg("Doubt about the sensor's bias"),
        msg("Its standard deviation, in amperes per ampere-hour of capacity."),
        unit="C",
        minimum=1e-6,
        maximum=0.5,
        group=_TUNING,
    )
    model_error_mv: float | None = setting(
        None,
        msg("Voltage error of the model"),
        msg("For one cell. Higher values widen the band and warn later. Left empty, it comes from the cell's fit."),
        unit="mV",
        minimum=0.1,
        maximum=1000,
        group=_TUNING,
    )
