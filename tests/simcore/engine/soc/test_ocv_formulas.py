import numpy as np
import pytest

from simcore.engine.battery.cell import BUILT_IN_CELLS, DEFAULT_CELL
from simcore.engine.soc.formulas import OCV_FORMULAS

NOMINAL_V = {"lmo": 3.9, "nmc": 3.7, "nmc-lmo": 3.75, "lfp": 3.3, "lto": 2.4}


@pytest.mark.parametrize("key", OCV_FORMULAS)
def test_the_voltage_rises_with_charge_about_the_chemistrys_nominal_voltage(key):
    voltage_v = OCV_FORMULAS[key].voltage_v(np.linspace(0, 1, 1001))

    assert (np.diff(voltage_v) > 0).all()
    assert voltage_v.mean() == pytest.approx(NOMINAL_V[key], abs=0.05)
    assert 0.55 * NOMINAL_V[key] < voltage_v[0] < voltage_v[-1] < 1.15 * NOMINAL_V[key]


@pytest.mark.parametrize("key", OCV_FORMULAS)
def test_beyond_empty_and_full_the_voltage_stays_at_that_ends(key):
    formula = OCV_FORMULAS[key]

    with np.errstate(all="raise"):
        assert formula.voltage_v([-5, -1e-9, 1e-300]) == pytest.approx([float(formula.voltage_v(0))] * 3)
        assert formula.voltage_v([1, 1 + 1e-9, 1e6]) == pytest.approx([formula.a + formula.c + formula.d] * 3)


def test_the_lfp_formula_follows_the_measured_lfp_cell():
    cell = BUILT_IN_CELLS[DEFAULT_CELL]

    assert OCV_FORMULAS["lfp"].voltage_v(cell.ocv_soc[1:-2]) == pytest.approx(cell.ocv_v[1:-2], abs=0.03)
