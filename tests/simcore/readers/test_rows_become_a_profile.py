import subprocess
import sys
from pathlib import Path

import pytest

from simcore.readers.profile import ProfileSettings, read_profile

TRUCKS = "truck,time_s,power_kw\nCaminhão 1,0,100\nB,0,200\nCaminhão 1,10,300\nB,10,400\n"


def log(times, powers=None):
    powers = powers or range(100, 100 + len(times))
    return "time_s,power_kw\n" + "".join(f"{time},{power}\n" for time, power in zip(times, powers, strict=True))


def test_a_gap_is_cut_to_the_median_step_and_placed(read):
    data = read(log([0, 10, 20, 1020, 1030])).settled()
    assert data.profile.step_s.tolist() == [10] * 5
    assert (data.gaps, data.gap_starts_s.tolist(), data.gap_lengths_s.tolist()) == (1, [30], [1000])


@pytest.mark.parametrize(("step", "pause", "gaps"), [(1, 30, 0), (1, 31, 1), (10, 50, 0), (10, 51, 1)])
def test_a_gap_is_longer_than_both_thresholds(read, step, pause, gaps):
    assert read(log([0, step, 2 * step, 2 * step + pause])).data.gaps == gaps


def test_segments_have_no_gaps(samples):
    assert samples("duration_s,power_kw\n1,5\n1,6\n0,7\n9000,8\n") == ([1, 1, 9000], [5, 6, 8])


def test_even_one_lost_segment_is_warned_of(read):
    assert "1 row of 41" in str(read("duration_s,power_kw\n" + "60,5\n" * 40 + "900,N/A\n").warnings[0])


def test_more_braking_than_traction_asks_for_the_sign(read, guesses, samples):
    text = log([0, 10], [-900, 300])
    assert guesses(text) == {"sign": "negative"}
    assert samples(text, sign="negative")[1] == [900, -300]
    assert samples(text, sign="positive")[1] == [-900, 300]
    assert "exceeds traction" in str(read(text, sign="positive").warnings[0])


def test_a_log_that_is_nearly_even_is_not_guessed_to_be_reversed(guesses):
    assert guesses(log([0, 10], [-900, 890])) == {"sign": "positive"}


def test_time_that_goes_back_is_asked_about(guesses, samples):
    assert guesses(log([0, 20, 10, 30])) == {"backward_times": "sort"}
    assert samples(log([0, 20, 10, 30]), backward_times="sort")[1] == [100, 102, 101, 103]
    assert guesses(log([0, 10, 0, 10])) == {"backward_times": "continue"}
    assert samples(log([0, 10, 0, 10]), backward_times="continue") == ([10] * 4, [100, 101, 102, 103])


def test_a_row_logged_twice_is_skipped(read):
    reading = read(log([0, 10, 10, 20], [5, 6, 6, 7]))
    assert reading.settled().profile.duration_s == 30
    assert reading.skipped[0].lines == (3,)


def test_times_coarser_than_the_samples_are_asked_about(guesses, samples):
    text = log([0, 0, 60, 60, 60])
    assert guesses(text) == {"repeated_times": "spread"}
    assert samples(text, repeated_times="spread")[0] == [30, 30, 20, 20, 20]
    assert samples(text, repeated_times="last") == ([60, 60], [101, 104])


def test_one_sample_has_no_step(guesses):
    assert guesses(log([0])) == guesses(log([0, 1e-9])) == {"time": None}


def test_where_picks_rows_whatever_the_case_and_accents(samples):
    assert samples(TRUCKS, where="TRUCK = caminhao 1") == ([10, 10], [100, 300])
    assert samples(TRUCKS.replace("B", "3.0"), where="truck=3") == ([10, 10], [200, 400])


@pytest.mark.parametrize("where", ["truck", "lorry=B", "truck=C"])
def test_a_where_that_picks_nothing_is_a_question(guesses, where):
    assert guesses(TRUCKS, where=where)["where"] is None


def test_several_trucks_in_one_file_are_pointed_out(read):
    assert "truck=Caminhão 1" in str(read(TRUCKS).warnings[0])
    assert read(TRUCKS, where="truck=B").warnings == ()


@pytest.mark.parametrize(("minutes", "warnings"), [(5, 0), (40, 1)])
def test_long_steady_negative_power_is_pointed_out_as_charging(read, minutes, warnings):
    powers = [900] * 10 + [-60] * minutes
    reading = read(log(range(0, 60 * len(powers), 60), powers))
    assert ["plug-in charging" in str(warning) for warning in reading.warnings] == [True] * warnings


def test_progress_rises_to_the_end(tmp_path):
    (path := tmp_path / "upload").write_text(log([0, 1]))
    read_profile(path, ProfileSettings(), (shares := []).append)
    assert (shares, shares[-1]) == (sorted(shares), 1)


def test_importing_the_reader_loads_no_table_library():
    code = "import sys, simcore.readers.profile; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], cwd=Path(__file__).parents[3], text=True).split()
    assert {"polars", "python_calamine", "charset_normalizer"}.isdisjoint(loaded)
