"""The accuracy table in docs/soc-method.md. `pytest -s` on this file prints its figures."""

from dataclasses import replace
from functools import cache
from itertools import product

import pytest

from simcore.engine.soc.estimate import estimate_soc
from simcore.engine.soc.fit import fit_cell
from simcore.engine.soc.settings import EstimateSettings, FitSettings
from simcore.readers.cycler import CellLogSettings, read_cell_log

STARTS = (None, *(tenth / 10 for tenth in range(11)))
BIASES_A = (-0.1, -0.05, -0.02, 0, 0.02, 0.05, 0.1)


@cache
def drive(folder, name):
    (path,) = (folder / "cell-logs").glob(f"*_SP20-2_{name}_80SOC.xls")
    log = read_cell_log(path, CellLogSettings.parse({"steps": "7,8"})).settled()
    return log.time_s, log.current_a, log.voltage_v


@cache
def fitted(folder, name):
    return fit_cell(*drive(folder, name), FitSettings(capacity_ah=2, soc_initial=0.8), name).cell


@pytest.mark.parametrize(
    ("name", "fitted_on", "published_rmse", "published_mae"),
    [("FUDS", "DST", 0.4217, 0.369), ("US06", "DST", 0.4797, 0.426), ("45C_FUDS", "45C_DST", 0.4217, 0.369)],
)
def test_it_beats_the_published_errors_with_an_honest_band(shared_data, name, fitted_on, published_rmse, published_mae):
    log, cell = drive(shared_data, name), fitted(shared_data, fitted_on)
    rows = {}
    for start, bias_a in product(STARTS, BIASES_A):
        settings = EstimateSettings(soc_initial=start, reference_soc=0.8, current_bias_a=bias_a)
        estimate = estimate_soc(*log, cell, settings)
        band = 200 * float(estimate.sigma[estimate.elapsed_s > 600].max())
        row = rows[start, bias_a] = estimate.figures() | {"band": band}
        assert row["rmse_percent"] < published_rmse
        assert row["mae_percent"] < published_mae
        assert row["band_coverage_percent"] >= 90
        assert band < 2
        assert abs(bias_a) > 0.05 or not estimate.warnings
    worst = {key: (min if "coverage" in key else max)(each[key] for each in rows.values()) for key in row}
    for case, figures in {"0.5, +50 mA": rows[0.5, 0.05], "1, -50 mA": rows[1, -0.05], "worst": worst}.items():
        print(name, case, {key: round(value, 3) for key, value in figures.items()})


@pytest.mark.parametrize(
    ("name", "capacity_ah"), [("45C_DST", 2), ("45C_FUDS", 2), *product(("FUDS", "US06"), (1, 1.6, 2.4, 4))]
)
def test_it_warns_of_another_temperature_or_a_wrong_capacity(shared_data, name, capacity_ah):
    cell = fitted(shared_data, "DST")
    cell = replace(cell, parameters=replace(cell.parameters, capacity_ah=capacity_ah))
    estimate = estimate_soc(*drive(shared_data, name), cell, EstimateSettings(soc_initial=0.5))
    assert not estimate.fits
    assert "does not fit" in str(estimate.warnings[0])
