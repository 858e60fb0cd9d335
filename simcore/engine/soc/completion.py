"""What a cell record needs and a log does not show: the rest of the OCV table, and the ratings."""

import math

import numpy as np

from simcore.base.errors import InputError
from simcore.base.messages import Message, msg
from simcore.engine.arrays import Floats
from simcore.engine.soc.settings import FitSettings

_TREND_SPAN = 0.1
_KNEE_SOC = 0.05
_EMPTY_SHARE = 0.8  # of the voltage at the knee
_MOST_EXTENSION = 0.2  # of the voltage at the end of the fitted part
_ENERGY_WH_PER_KG = 150.0


def whole_table(soc: Floats, ocv_v: Floats, settings: FitSettings) -> tuple[Floats, Floats]:
    """Carry each end's trend on to 0 and 1, within the voltage limits, and fall away in the last 5 %."""
    points = dict(zip(soc.round(6).tolist(), ocv_v.tolist(), strict=True))
    low, high, span = min(points), max(points), min(_TREND_SPAN, soc[-1] - soc[0])
    if high < 1:
        slope_v = (ocv_v[-1] - np.interp(high - span, soc, ocv_v)) / span
        ceiling_v = settings.max_voltage_v or (1 + _MOST_EXTENSION) * ocv_v[-1]
        points[1.0] = max(ocv_v[-1], min(ocv_v[-1] + slope_v * (1 - high), ceiling_v))
    if low > 0:
        slope_v = (np.interp(low + span, soc, ocv_v) - ocv_v[0]) / span
        knee = min(low, _KNEE_SOC)
        floor_v = min(ocv_v[0], settings.min_voltage_v or 0)
        knee_v = max(ocv_v[0] - min(slope_v * (low - knee), _MOST_EXTENSION * ocv_v[0]), floor_v)
        points[knee] = knee_v
        points[0.0] = max(knee_v * (1 - (1 - _EMPTY_SHARE) * knee / _KNEE_SOC), floor_v)
    socs, volts = np.array(sorted(points.items())).T
    return socs, volts.round(5)


def ratings(
    ocv_soc: Floats, ocv_v: Floats, cell_v: Floats, capacity_ah: float, settings: FitSettings
) -> tuple[dict[str, float], list[Message]]:
    """The cell's ratings, and a note for each that had to be assumed."""
    nominal_v = round(float(np.interp(np.linspace(0, 1, 201), ocv_soc, ocv_v).mean()), 3)
    seen_low_v, seen_high_v = np.clip([cell_v.min(), cell_v.max()], 0.6 * nominal_v, 1.25 * nominal_v)
    low_v = settings.min_voltage_v or math.floor(20 * min(seen_low_v, ocv_v[0], 0.9 * nominal_v)) / 20
    high_v = settings.max_voltage_v or math.ceil(20 * max(seen_high_v, ocv_v[-1], 1.05 * nominal_v)) / 20
    mass_g = settings.mass_g or max(round(1000 * capacity_ah * nominal_v / _ENERGY_WH_PER_KG, 1), 0.1)
    if not low_v < nominal_v < high_v:
        key = "min_voltage_v" if low_v >= nominal_v else "max_voltage_v"
        raise InputError(
            msg(
                "The cell averages {nominal:.2f} V, which must lie between its limits. Check {key} and series_cells.",
                nominal=nominal_v,
                key=key,
            ),
            key,
        )
    notes = []
    if settings.mass_g is None:
        notes.append(
            msg(
                "The mass is assumed to be {mass:g} g, at {density:g} Wh/kg. Sizing uses it, so check the data sheet.",
                mass=mass_g,
                density=_ENERGY_WH_PER_KG,
            )
        )
    if settings.min_voltage_v is None:
        notes.append(
            msg("The lowest voltage is assumed to be {low:g} V. Sizing uses it, so check the data sheet.", low=low_v)
        )
    if settings.max_voltage_v is None:
        notes.append(
            msg("The highest voltage is assumed to be {top:g} V. Sizing uses it, so check the data sheet.", top=high_v)
        )
    values = {"capacity_ah": capacity_ah, "nominal_voltage_v": nominal_v, "mass_g": mass_g}
    return values | {"min_voltage_v": low_v, "max_voltage_v": high_v}, notes
