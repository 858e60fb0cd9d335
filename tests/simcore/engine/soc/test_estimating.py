import json
import subprocess
import sys
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from simcore.base.errors import InputError
from simcore.engine.battery.cell import BUILT_IN_CELLS, DEFAULT_CELL
from simcore.engine.soc.estimate import estimate_soc
from simcore.engine.soc.settings import EstimateSettings
from simcore.engine.soc.simulate import STUDY_CELL, simulated_log

LFP = BUILT_IN_CELLS[DEFAULT_CELL]
LOG = simulated_log(STUDY_CELL, 0.9, 5000, seed=1)
TRIAL = EstimateSettings(soc_initial=0.5, reference_soc=0.9, current_bias_a=0.04)


def changed(cell, **values):
    return replace(cell, parameters=cell.parameters.with_values(values))


@pytest.mark.parametrize("guess", [None, 0, 0.5, 1])
def test_it_finds_the_charge_and_the_bias_from_any_start(guess):
    estimate = estimate_soc(*LOG, STUDY_CELL, replace(TRIAL, soc_initial=guess))
    assert estimate.figures()["max_error_percent"] < 0.3
    assert estimate.bias_a == pytest.approx(0.04, abs=0.005)
    assert estimate.fits
    assert not estimate.warnings


def test_counting_keeps_its_errors_and_the_filter_never_sees_the_reference():
    estimate = estimate_soc(*LOG, STUDY_CELL, TRIAL)
    np.testing.assert_allclose(estimate.counted_soc - estimate.reference_soc, -0.4 + 0.04 * LOG[0] / 7200)
    blind = estimate_soc(*LOG, STUDY_CELL, replace(TRIAL, reference_soc=None))
    np.testing.assert_array_equal(blind.soc, estimate.soc)
    assert "rmse_percent" not in blind.figures()


def test_errors_are_null_until_a_sample_qualifies():
    figures = estimate_soc(*(column[:600] for column in LOG), STUDY_CELL, TRIAL).figures()
    assert json.loads(json.dumps(figures, allow_nan=False))["rmse_percent"] is None


def test_a_pack_of_large_cells_gives_what_one_small_cell_gives():
    large = changed(STUDY_CELL, capacity_ah=100, series_resistance_mohm=71 / 50, zarc1_resistance_mohm=22.2 / 50)
    settings = replace(TRIAL, series_cells=96, parallel_cells=3, current_bias_a=0.04 * 150)
    pack, cell = estimate_soc(LOG[0], 150 * LOG[1], 96 * LOG[2], large, settings), estimate_soc(*LOG, STUDY_CELL, TRIAL)
    for name in ("soc", "sigma", "counted_soc", "reference_soc", "residual_v"):
        np.testing.assert_allclose(getattr(pack, name), getattr(cell, name), atol=1e-9)
    assert pack.bias_a == pytest.approx(150 * cell.bias_a)


@pytest.mark.parametrize("exponent", [1, 0.6])
@pytest.mark.parametrize("start", [1, 0.85, 0.55])
def test_the_band_holds_the_truth_on_a_flat_curve_with_a_voltmeter_that_is_off(exponent, start):
    cell = changed(LFP, zarc1_exponent=exponent)
    time_s, current_a, voltage_v = simulated_log(cell, start, 3500, seed=2)
    estimate = estimate_soc(time_s, current_a, voltage_v + 0.003, cell, replace(TRIAL, reference_soc=start))
    assert estimate.figures()["band_coverage_percent"] > 90
    assert estimate.fits


@pytest.mark.parametrize("cell", [STUDY_CELL, changed(STUDY_CELL, series_resistance_mohm=150)], ids=["fits", "misfit"])
@pytest.mark.parametrize("size", [1, 37])
def test_batches_give_what_the_whole_log_gives(cell, size):
    time_s, current_a, voltage_v = (column[:400].copy() for column in LOG)
    time_s += 1.8e9
    time_s[111:] += 5000
    time_s[200] = time_s[199]
    whole = estimate_soc(time_s, current_a, voltage_v, cell, TRIAL)
    state, parts = None, []
    for first, end in pairwise([*range(0, 400, size), 400]):
        batch = time_s[first:end], current_a[first:end], voltage_v[first:end]
        parts.append(estimate_soc(*batch, cell, TRIAL, state=state))
        state = json.loads(json.dumps(parts[-1].state))
    for name in ("soc", "sigma", "counted_soc", "reference_soc", "residual_v"):
        joined = np.concatenate([getattr(part, name) for part in parts])
        np.testing.assert_allclose(joined, getattr(whole, name), rtol=0, atol=1e-12)
    assert parts[-1].fits == whole.fits == (cell is STUDY_CELL)
    assert state["time_s"] == time_s[-1]


def test_it_finds_a_charge_that_happened_during_a_gap():
    later = simulated_log(STUDY_CELL, 0.95, 900, seed=3)
    state = estimate_soc(*LOG, STUDY_CELL, TRIAL).state
    estimate = estimate_soc(later[0] + 40_000, *later[1:], STUDY_CELL, TRIAL, state=state)
    assert estimate.soc[-1] == pytest.approx(0.95 + later[1].sum() / 7200, abs=0.005)
    assert "gap" in str(estimate.warnings[0])


def test_dropouts_of_the_voltage_do_not_move_it():
    voltage_v = LOG[2].copy()
    voltage_v[::500] = 0
    estimate = estimate_soc(LOG[0], LOG[1], voltage_v, STUDY_CELL, TRIAL)
    assert estimate.figures()["max_error_percent"] < 0.5
    assert estimate.fits


@pytest.mark.parametrize(("amps", "volts"), [(1, 96), (1, 0.5), (-1, 1), (2, 1)])
def test_it_warns_of_a_log_that_is_scaled_wrongly(amps, volts):
    estimate = estimate_soc(LOG[0], amps * LOG[1], volts * LOG[2], STUDY_CELL, EstimateSettings())
    assert not estimate.fits
    assert estimate.warnings


@pytest.mark.parametrize(
    ("log", "cause"),
    [(([], [], []), "at least one"), (([0, 1], [0, np.nan], [3, 3]), "missing"), (([1, 0], [0, 0], [3, 3]), "backw")],
)
def test_it_refuses_a_broken_log(log, cause):
    with pytest.raises(InputError, match=cause):
        estimate_soc(*log, STUDY_CELL, TRIAL)


def test_it_refuses_a_state_from_a_later_time_or_another_circuit():
    state = estimate_soc(*LOG, STUDY_CELL, TRIAL).state
    with pytest.raises(InputError, match="time order"):
        estimate_soc(*LOG, STUDY_CELL, TRIAL, state=state)
    with pytest.raises(InputError, match="another cell"):
        estimate_soc([6000], [0], [3.6], changed(STUDY_CELL, zarc1_resistance_mohm=0), TRIAL, state=state)


def test_importing_the_interface_loads_neither_numba_nor_scipy():
    code = "import sys, simcore.engine.soc.fit, simcore.engine.soc.estimate; print({'numba', 'scipy'} & {*sys.modules})"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
