import json

import pytest

from simcore.base.errors import InputError
from simcore.engine.battery.cell import Cell
from tests.simcore.engine.examples import LFP, cell_with

RATINGS = {key: value for key, value in LFP.parameters.to_json().items() if not key.startswith("zarc")}


def test_a_cell_survives_its_file():
    cell = cell_with(zarc2_resistance_mohm=3, zarc2_exponent=0.7)

    assert Cell.from_json(json.loads(json.dumps(cell.to_json()))) == cell


def test_the_built_in_cell_holds_its_rated_energy():
    assert LFP.energy_wh == pytest.approx(8.25)


def test_a_fitted_table_may_be_uneven_and_dip_slightly():
    cell = Cell.from_json({**LFP.to_json(), "ocv_soc": [0, 0.02, 0.5, 0.55, 1], "ocv_v": [2.5, 3.0, 3.3, 3.29, 3.5]})

    assert cell.ocv_soc == (0, 0.02, 0.5, 0.55, 1)


def test_a_file_without_zarc_elements_does_not_inherit_the_built_in_one():
    assert Cell.from_json({**LFP.to_json(), "parameters": RATINGS}).parameters.zarc1_resistance_mohm == 0


@pytest.mark.parametrize(
    ("change", "named", "setting"),
    [
        ({"format_version": 2}, "format_version", "format_version"),
        ({"name": " "}, "name", "name"),
        ({"parameters": []}, "parameters", "parameters"),
        ({"parameters": {}}, "capacity_ah", "capacity_ah"),
        ({"parameters": {**RATINGS, "mass_g": -1}}, "mass_g", "mass_g"),
        ({"parameters": {**RATINGS, "colour": "red"}}, "colour", "colour"),
        ({"parameters": {**RATINGS, "max_voltage_v": 3}}, "max_voltage_v", "nominal_voltage_v"),
        ({"parameters": {**RATINGS, "zarc1_resistance_mohm": 5}}, "zarc1_tau_s", "zarc1_tau_s"),
        ({"ocv_soc": list(range(0, 101, 5))}, "ocv_soc", "ocv"),
        ({"ocv_soc": [0, 1]}, "ocv_soc", "ocv"),
        ({"ocv_v": None}, "ocv_v", "ocv"),
        ({"ocv_v": [float("nan")] * 21}, "ocv_v", "ocv"),
        ({"ocv_v": LFP.ocv_v[::-1]}, "ocv_v", "ocv"),
        ({"ocv_v": [1000 * volts for volts in LFP.ocv_v]}, "ocv_v", "ocv"),
    ],
)
def test_a_bad_file_is_refused_by_field(change, named, setting):
    with pytest.raises(InputError, match=named) as refusal:
        Cell.from_json({**LFP.to_json(), **change})

    assert refusal.value.setting == setting
