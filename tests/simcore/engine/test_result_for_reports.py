import json

import numpy as np
import pytest

from simcore.base.profile import PowerProfile
from simcore.engine.sizing.detail import traced_months
from tests.simcore.engine.examples import LFP, cell_with, haul_cycle, segments, study, telemetry


@pytest.mark.parametrize(
    ("profile", "values"),
    [
        (telemetry(6, seed=1), {"horizon_months": 240}),
        (segments((0.5, 1)), {"cells": 1, "horizon_months": 1}),
        (segments((600, 900)), {"soc_initial": 0, "pack_price_per_kwh": 0, "converter_price_per_kw": 0}),
        (haul_cycle("downhill"), {"ageing_rate": 100, "temperature_c": 70, "soc_min": 0}),
        (haul_cycle("downhill"), {"ageing_rate": 0}),
    ],
)
def test_the_result_is_small_plain_finite_json(profile, values):
    result = study(profile, detail=True, **values).to_json()

    assert json.loads(json.dumps(result, allow_nan=False)) == result
    detail = result["detail"]
    assert len(json.dumps(detail)) < 600_000
    assert {len(series) for series in detail["months"].values()} == {values.get("horizon_months", 60)}
    assert len(detail["power"]["time_s"]) <= 1500
    times_s = detail["traces"]["time_s"]
    assert times_s == sorted(set(times_s))
    assert {len(month["voltage_v"]) for month in detail["traces"]["months"]} == {len(times_s)}


def test_a_one_second_peak_survives_thinning_in_every_month():
    power_kw = np.tile(np.repeat([50.0, -80.0], 600), 20)
    power_kw[12_345] = 700

    detail = study(PowerProfile(np.ones(len(power_kw)), power_kw), cells=39_000, detail=True).detail

    assert max(detail["power"]["battery_kw"]) == 700
    assert min(max(month["current_a"]) for month in detail["traces"]["months"]) > 700_000 / 1404


def test_traces_show_the_pack_ageing_and_being_renewed():
    result = study(haul_cycle("mixed"), cells=19_500, detail=True)

    months, last = result.detail["traces"]["months"], result.best.replacement_months[0]
    new, worn, renewed = months[0], months[last - 1], months[last]
    assert max(new["current_a"]) == pytest.approx(4 * 2.5 * 50)
    assert max(worn["current_a"]) == pytest.approx(500 * (1 - worn["fade_percent"] / 100), abs=0.1)
    assert (renewed["fade_percent"], renewed["current_a"]) == (0, new["current_a"])


def test_long_horizons_trace_both_ends_and_either_side_of_replacements():
    months = traced_months(np.isin(np.arange(1, 241), [77, 154, 231]))

    assert len(months) == 60
    assert {1, 77, 78, 154, 155, 231, 232, 240} <= set(months)
    assert np.diff(months).max() <= 6


def test_the_histogram_counts_one_cycle_for_each_simple_lap():
    histogram = study(segments((600, 900), (300, -300)), cells=39_000, detail=True).detail["rainflow"]

    (filled,) = np.flatnonzero(histogram["cycles_per_month"])
    assert histogram["cycles_per_month"][filled] == pytest.approx(600 * 3600 / 900)
    # 97 % of 25 kWh, into 39,000 cells at about 3.2 V, is 0.194 Ah of 2.5.
    assert histogram["depth_edges_percent"][filled : filled + 2] == [7.5, 8]


@pytest.mark.parametrize(
    ("words", "profile", "cell", "values"),
    [
        ("is repeated", haul_cycle("uphill"), LFP, {}),
        ("light for a haul truck", segments((40_000, 20)), LFP, {}),
        ("laws measured on LFP", None, cell_with(capacity_ah=3), {}),
        ("no account of the current", None, LFP, {"c_rate": 4}),
        ("high state of charge", None, LFP, {"soc_min": 0.5}),
        ("high state of charge", segments((300, 500), (300, -900)), LFP, {}),
        ("with caution", None, LFP, {"temperature_c": -5}),
        ("worn out by month", None, LFP, {"ageing_rate": 5}),
        ("overstated", None, LFP, {"credit": "stored"}),
    ],
)
def test_a_note_appears_only_where_it_applies(words, profile, cell, values):
    shift, usual = telemetry(9, seed=2, idle_noise_kw=0), {"cells": 19_500, "c_rate": 1.5}

    notes = study(profile or shift, cell, **{**usual, **values}).notes

    assert any(words in str(note) for note in notes)
    assert study(shift, **usual).notes == ()
