from dataclasses import replace

import numpy as np
import pytest

from simcore.base.errors import InputError
from simcore.base.profile import PowerProfile
from simcore.engine.battery.cell import BUILT_IN_CELLS, DEFAULT_CELL, Cell
from simcore.engine.sizing.settings import SizingSettings
from simcore.engine.sizing.study import size_battery
from simcore.engine.soc.fit import fit_cell
from simcore.engine.soc.settings import FitSettings
from simcore.engine.soc.simulate import STUDY_CELL, simulated_log

LOG = simulated_log(STUDY_CELL, 0.9, 5000, seed=1)
KNOWN = FitSettings(capacity_ah=2, soc_initial=0.9)
TWO_PAIRS = replace(
    STUDY_CELL,
    parameters=STUDY_CELL.parameters.with_values({"zarc1_tau_s": 5, "zarc2_resistance_mohm": 30, "zarc2_tau_s": 80}),
)


@pytest.mark.parametrize("cell", [STUDY_CELL, TWO_PAIRS, BUILT_IN_CELLS[DEFAULT_CELL]], ids=["one", "two", "LFP"])
def test_it_recovers_a_simulated_cell_from_a_pack_log(cell):
    log = simulated_log(cell, 0.9, 5400, seed=2, series_cells=96, parallel_cells=40)
    settings = replace(KNOWN, capacity_ah=cell.parameters.capacity_ah, series_cells=96, parallel_cells=40)
    fit = fit_cell(*log, settings, "Fitted")
    for key, true in cell.parameters.to_json().items():
        if key.startswith(("series", "zarc")):
            assert getattr(fit.cell.parameters, key) == pytest.approx(true, rel=0.06), key
    soc = np.linspace(0.2, 0.88, 50)
    found_v, true_v = (np.interp(soc, each.ocv_soc, each.ocv_v) for each in (fit.cell, cell))
    np.testing.assert_allclose(found_v, true_v, atol=0.002)
    assert fit.rmse_mv == pytest.approx(2, abs=0.15)
    assert np.std(fit.modelled_v - log[2]) == pytest.approx(96 * fit.rmse_mv / 1000, rel=0.01)
    assert fit.soc_range == pytest.approx((0.15, 0.9), abs=0.01)
    assert Cell.from_json(fit.cell.to_json()) == fit.cell


@pytest.mark.parametrize("cell", [STUDY_CELL, BUILT_IN_CELLS[DEFAULT_CELL]], ids=["NMC", "LFP"])
@pytest.mark.parametrize("start", [1, 0.6, 0.3, 0.08])
def test_a_short_log_still_gives_a_whole_rising_table_within_the_limits(cell, start):
    settings = FitSettings(capacity_ah=cell.parameters.capacity_ah, soc_initial=start)
    fit = fit_cell(*simulated_log(cell, start, 600, seed=3), settings, "Short")
    assert (np.diff(fit.cell.ocv_v) >= 0).all()
    assert fit.cell.parameters.min_voltage_v <= fit.cell.ocv_v[0]
    assert fit.cell.ocv_v[-1] <= fit.cell.parameters.max_voltage_v < 4.5
    assert any("table is assumed" in str(note) for note in fit.notes)


def test_ratings_are_kept_when_given_and_said_to_be_assumed_when_not():
    ratings = {"mass_g": 45, "min_voltage_v": 3, "max_voltage_v": 4.1}
    given, assumed = (fit_cell(*LOG, settings, "Cell") for settings in (KNOWN.with_values(ratings), KNOWN))
    assert ratings.items() <= given.cell.parameters.to_json().items()
    assert (given.cell.ocv_v[0], given.cell.ocv_v[-1]) == (3, 4.1)
    assert [sum("data sheet" in str(note) for note in fit.notes) for fit in (given, assumed)] == [0, 3]


@pytest.mark.parametrize(
    ("values", "setting"),
    [
        ({"capacity_ah": None}, "capacity_ah"),
        ({"soc_initial": None}, "soc_initial"),
        ({"capacity_ah": 1}, "capacity_ah"),
        ({"capacity_ah": 200}, "capacity_ah"),
        ({"soc_initial": 0.3}, "soc_initial"),
        ({"series_cells": 96}, "series_cells"),
        ({"max_voltage_v": 3}, "max_voltage_v"),
    ],
)
def test_it_names_the_setting_that_cannot_be_right(values, setting):
    with pytest.raises(InputError, match=setting) as refusal:
        fit_cell(*LOG, KNOWN.with_values(values), "Cell")
    assert refusal.value.setting == setting


@pytest.mark.parametrize(
    ("current_a", "cause"),
    [(0 * LOG[1], "current is zero"), (0 * LOG[1] + 1, "current hardly changes"), (-LOG[1], "current is positive")],
)
def test_it_refuses_a_current_that_shows_no_circuit(current_a, cause):
    with pytest.raises(InputError, match=cause):
        fit_cell(LOG[0], current_a, LOG[2], replace(KNOWN, soc_initial=0.1), "Cell")


def test_sizing_gets_the_same_costs_from_the_fitted_cell_as_from_the_true_one():
    ratings = FitSettings(capacity_ah=2, soc_initial=1, mass_g=45, min_voltage_v=2.5, max_voltage_v=4.2)
    fitted = fit_cell(*simulated_log(STUDY_CELL, 1, 7000, seed=4), ratings, "Fitted").cell
    true = replace(
        STUDY_CELL, parameters=replace(STUDY_CELL.parameters, nominal_voltage_v=fitted.parameters.nominal_voltage_v)
    )
    profile = PowerProfile(np.array([60.0, 60.0]), np.array([10.0, -5.0]))
    found, wanted = (
        size_battery(profile, cell, SizingSettings(cells=3900, horizon_months=1)) for cell in (fitted, true)
    )
    assert found.best.total_cost == pytest.approx(wanted.best.total_cost, rel=0.001)
    assert found.best.energy_value == pytest.approx(wanted.best.energy_value, rel=0.01)
    assert found.best.energy_value > 0
