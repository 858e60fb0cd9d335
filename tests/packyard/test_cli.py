import json

import pytest

from simcore.engine.battery.cell import BUILT_IN_CELLS, DEFAULT_CELL
from tests.support.fleet import LAP, make_study


@pytest.fixture
def lap(tmp_path):
    (tmp_path / "lap.csv").write_text(LAP)
    return tmp_path / "lap.csv"


def test_inspect_says_what_it_read(shell, lap):
    result = shell.json("inspect", "profile", lap)
    assert (result["duration_s"], result["traction_kwh"], result["gaps"]) == (600, 75, 0)
    assert "power=power_kw" in shell.text("inspect", "profile", lap)


def test_size_gives_the_same_result_as_a_study_on_the_site(shell, lap, work):
    result = shell.json("size", lap, "--set", "diesel_price_per_litre=7.91", "--set", "yearly_rate=0.15")
    assert result["candidates"] == make_study(work).report.result["candidates"]


def test_the_summary_gives_the_answer_either_way(shell, lap):
    assert shell.text("size", lap, "--cells", 3900).startswith("3,900 cells save")
    assert "Diesel would have to cost" in shell.text("size", lap, "--set", "energy_price=0.01")


def test_a_setting_wins_over_the_preset(shell, lap):
    settings = shell.json("size", lap, "--preset", "reference", "--cells", 390, "--set", "hours_per_day=8")["settings"]
    assert (settings["hours_per_day"], settings["credit"]) == (8, "stored")


def test_a_cell_file_may_be_saved_as_utf_16(shell, lap, tmp_path):
    cell = BUILT_IN_CELLS[DEFAULT_CELL].to_json()
    cell["parameters"]["capacity_ah"] = 5
    (tmp_path / "cell.json").write_text(json.dumps(cell), encoding="utf-16")
    best = shell.json("size", lap, "--cells", 1000, "--set", f"cell={tmp_path / 'cell.json'}")["best"]
    assert best["capacity_kwh"] == pytest.approx(16.5)


@pytest.mark.parametrize(
    ("words", "named"),
    [
        (["--set", "energy_prize=2"], "energy_price"),
        (["--set", "c_rate"], "KEY=VALUE"),
        (["--set", "cell=unobtainium"], "lfp-26650"),
        (["--set", "power=watts"], "watts"),
        (["--cells", "0"], "cells"),
    ],
)
def test_bad_input_is_named(shell, lap, words, named):
    assert named in shell.refusal("size", lap, *words)


def test_a_missing_file_or_a_folder_is_named(shell, tmp_path):
    assert "nowhere.csv" in shell.refusal("size", tmp_path / "nowhere.csv")
    assert "Cannot read" in shell.refusal("inspect", "profile", tmp_path)
