import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from simcore.base.errors import InputError
from simcore.engine.sizing.lap import Lap
from simcore.engine.sizing.packs import PackModel, Packs
from simcore.engine.sizing.settings import SizingSettings
from tests.simcore.engine.examples import LFP, haul_cycle, resampled, segments, study, telemetry

ROUNDING = 1e-9


@given(
    rows=st.lists(st.tuples(st.floats(0.05, 400), st.floats(-3000, 3000)), max_size=8),
    soc_min=st.floats(0, 0.45),
    soc_max=st.floats(0.5, 1),
    c_rate=st.floats(0.1, 30),
)
def test_no_step_passes_a_limit_or_loses_charge(rows, soc_min, soc_max, c_rate):
    settings = SizingSettings(soc_min=soc_min, soc_max=soc_max, c_rate=c_rate, converter_efficiency=1)
    lap = Lap.from_profile(segments((10, 500), *rows))
    cells, fade_percent = np.array([5, 2000, 41_000]), np.array([0.0, 29.0, 10.0])
    capacity_ah = 2.5 * (1 - fade_percent / 100)
    packs = Packs(PackModel(LFP, settings), cells, fade_percent, np.array([0.0, 0.5, 1.0]))

    soc, current_a, voltage_v = packs.trace(lap, 0, len(lap)).transpose(1, 0, 2)

    assert soc_min - ROUNDING <= soc.min() <= soc.max() <= soc_max + ROUNDING
    assert voltage_v[current_a > 0].min(initial=3) >= 2.0 - ROUNDING
    assert voltage_v[current_a < 0].max(initial=3) <= 3.6 + ROUNDING
    assert (np.abs(current_a) <= c_rate * capacity_ah + ROUNDING).all()
    assert soc[0] - packs.soc == pytest.approx(lap.step_s @ current_a / 3600 / capacity_ah, abs=ROUNDING)
    battery_kw, demand_kw = cells * current_a * voltage_v / 1000, lap.power_kw[:, None]
    assert (battery_kw <= np.maximum(demand_kw, 0) + 1e-6).all()
    assert (battery_kw >= np.minimum(demand_kw, 0) - 1e-6).all()


@pytest.mark.parametrize("profile", [haul_cycle("uphill"), haul_cycle("downhill"), telemetry(4, seed=1)])
def test_traction_is_engine_plus_battery_and_braking_is_battery_plus_grid(profile):
    result = study(profile, cells=15_600, horizon_months=1, detail=True)

    energy, power = result.detail["energy"], {key: np.array(kw) for key, kw in result.detail["power"].items()}
    assert energy["engine_kwh"] + energy["battery_out_kwh"] == pytest.approx(profile.traction_kwh)
    assert energy["battery_in_kwh"] + energy["grid_kwh"] == pytest.approx(profile.braking_kwh)
    assert 0.8 < energy["battery_out_kwh"] / energy["battery_in_kwh"] < 0.97**2
    assert power["engine_kw"] + power["battery_kw"] - power["grid_kw"] == pytest.approx(power["demand_kw"], abs=0.11)
    month_kwh = energy["battery_out_kwh"] * 600 * 3600 / profile.duration_s
    assert result.best.diesel_litres == pytest.approx(0.253 * month_kwh, rel=0.002)


# Steps shorter than a second follow the RC pair more closely, which moves the plain model's energy by 0.06 % too.
@pytest.mark.parametrize(("step_s", "tolerance"), [(1.0, 1e-12), (0.1, 1e-3)])
def test_the_result_does_not_depend_on_the_sampling(step_s, tolerance):
    table = haul_cycle("mixed")

    as_table, as_log = (study(profile, cells=19_500).best for profile in (table, resampled(table, step_s)))

    assert as_log.energy_value == pytest.approx(as_table.energy_value, rel=tolerance)
    assert as_log.replacement_months == as_table.replacement_months


@pytest.mark.parametrize(
    ("rows", "cause"),
    [([(60, 0), (60, -100)], "no traction"), ([(1e12, 100)], "too long"), ([(60, np.nan)], "missing value")],
)
def test_a_profile_that_cannot_be_sized_is_refused(rows, cause):
    with pytest.raises(InputError, match=cause):
        study(segments(*rows))
