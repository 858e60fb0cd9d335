import numpy as np
import pytest

from simcore.base.errors import InputError
from simcore.readers.cycler import CellLogSettings, read_cell_log
from simcore.readers.profile import ProfileSettings

RATED = {"max_traction_kw": 2000, "max_braking_kw": 1000}


def log(powers, times=None):
    rows = zip(times or range(len(powers)), powers, strict=True)
    return "time_s,power_kw\n" + "".join(f"{time},{power}\n" for time, power in rows)


def marks(reading):
    return {doubt: at.tolist() for doubt, at in reading.data.marks.items()}


def skipped(reading):
    return [(str(item.reason), item.count, item.lines) for item in reading.skipped]


def noisy(count=400):
    return np.random.default_rng(1).normal(900, 60, count).round(1)


@pytest.mark.parametrize("code", [65535, -9999, 32767, -32768, 99999, 4294967295, "65535.0"])
def test_a_sentinel_is_asked_about_and_left_out(read, code):
    reading = read(log([900, 800, code, 700]))
    assert [(item.setting, item.guess) for item in reading.questions] == [("sentinels", "leave_out")]
    assert (reading.data.profile.step_s.tolist(), marks(reading)) == ([1, 2, 1], {"sentinel": [1]})
    assert skipped(reading) == [("a logger's code for no reading", 1, (4,))]


def test_a_kept_sentinel_is_marked_and_warned_of(read):
    reading = read(log([900, 9999, 700]), sentinels="keep")
    assert (reading.settled().profile.peak_traction_kw, marks(reading)) == (9999, {"sentinel": [1]})
    assert "9999 on line 3" in str(reading.warnings[0])


def test_a_code_among_values_of_its_size_is_real(samples):
    assert samples("time_s,power_w\n0,80000\n1,65535\n2,9999\n")[1] == [80, 65.535, 9.999]


def test_sentinels_in_voltage_and_current_sway_neither_unit_nor_sign(read):
    reading = read("time_s,voltage,current\n0,1000,900\n1,65535,900\n2,1000,-9999\n3,1000,800\n")
    assert [item.setting for item in reading.questions] == ["sentinels"]
    assert reading.data.profile.power_kw.tolist() == [900, 800]


@pytest.mark.parametrize("seed", range(5))
def test_leaving_sentinels_out_is_like_emptying_their_cells(samples, seed):
    random, powers = np.random.default_rng(seed), noisy().tolist()
    start = random.integers(350)
    bad = {0, *random.integers(400, size=20), *range(start, start + 40)}
    coded, emptied = ([fill if at in bad else kw for at, kw in enumerate(powers)] for fill in (-9999, ""))
    assert samples(log(coded), sentinels="leave_out") == samples(log(emptied))


def test_a_log_of_nothing_but_codes_gives_no_profile(read):
    assert read(log([65535, 65535]), sentinels="leave_out").data is None


@pytest.mark.parametrize(
    ("choice", "powers", "marked", "said"),
    [
        (None, [900, 2500, 800, -1500], [1, 3], "were kept"),
        ("clip", [900, 2000, 800, -1000], [1, 3], "were clipped"),
        ("leave_out", [900, 800], [0, 1], "(3, 5)"),
    ],
)
def test_spikes_are_kept_clipped_or_left_out(read, choice, powers, marked, said):
    reading = read(log([-900, -2500, -800, 1500]), sign="negative", spikes=choice, **RATED)
    profile = reading.settled().profile
    assert (profile.power_kw.tolist(), profile.duration_s, marks(reading)) == (powers, 4, {"spike": marked})
    assert said in str([*map(str, reading.warnings), *skipped(reading)])


def test_leaving_out_every_sample_as_a_spike_is_refused(guesses):
    assert guesses(log([3000, 4000]), spikes="leave_out", **RATED) == {"spikes": None}


def test_a_frozen_run_is_kept_with_a_warning_or_cut_out(read):
    powers = noisy()
    powers[100:220] = 910.5
    kept, cut = read(log(powers)), read(log(powers), frozen="leave_out")
    assert (kept.settled().profile.duration_s, marks(kept)) == (400, {"frozen": list(range(101, 220))})
    assert "stands still for 2 min" in str(kept.warnings[0])
    assert (cut.settled().profile.duration_s, marks(cut), cut.warnings) == (281, {"frozen": [100]}, ())
    assert skipped(cut) == [("a frozen reading", 119, (103, 104, 105, 106, 107))]


def test_a_frozen_current_shows_through_a_varying_voltage(read):
    amperes = noisy()
    amperes[100:220] = 910.5
    rows = "".join(f"{time},{1000 + time % 7},{value}\n" for time, value in enumerate(amperes))
    assert list(marks(read("time_s,voltage_v,current_a\n" + rows))) == ["frozen"]


def test_steady_segments_ramps_and_standing_still_are_not_frozen(read):
    ramped = np.interp(range(900), [0, 100, 300, 400, 600, 700, 900], [0, 900, 900, 2000, 2000, -500, -500])
    for powers in (ramped, np.repeat([500, 1800, 900, -700], 200), [*noisy(), *[0] * 200, *-noisy(50)]):
        assert marks(read(log(powers))) == {}


def test_repeated_and_backward_times_are_marked(read):
    assert marks(read(log([1, 2, 2, 3], [0, 1, 1, 2]))) == {"repeated_time": [1]}
    assert marks(read(log([10, 30, 20, 40, 50], [0, 2, 1, 3, 4]))) == {"backward_time": [1]}


def test_a_gap_is_cut_unless_it_is_to_be_kept(read):
    text = log([100, 200, 300, 400], [0, 1, 101, 102])
    cut, kept = read(text).settled(), read(text, gaps="keep").settled()
    assert [(item.profile.duration_s, item.gaps, item.gaps_cut) for item in (cut, kept)] == [
        (4, 1, True),
        (103, 1, False),
    ]


def test_a_time_range_is_on_the_axis_with_gaps_cut(read):
    reading = read(log([10, 20, 30, 40, 50, 60], [0, 1, 101, 102, 103, 104]), from_s=2, to_s=4.5)
    profile = reading.settled().profile
    assert (profile.step_s.tolist(), profile.power_kw.tolist(), reading.rows) == ([1, 1, 0.5], [30, 40, 50], 3)
    assert skipped(reading) == [("outside the chosen time range", 3, (2, 3, 7))]


def test_a_range_that_is_empty_or_misses_the_log_is_refused(guesses):
    assert guesses(log([10, 20]), from_s=50) == {"from_s": None}
    with pytest.raises(InputError, match="range is empty"):
        ProfileSettings(from_s=5, to_s=5)


@pytest.fixture
def read_cell(tmp_path):
    (path := tmp_path / "log").write_text(
        "time_s,current_a,voltage_v\n0,1,3.5\n10,-9999,3.6\n20,1,3.7\n30,1,65535\n40,1,3.9\n50,1,4.0\n"
    )
    return lambda **settings: read_cell_log(path, CellLogSettings.parse(settings))


def test_a_cyclers_sentinels_are_asked_about_and_left_out(read_cell):
    reading = read_cell()
    assert [(item.setting, item.guess) for item in reading.questions] == [("sentinels", "leave_out")]
    assert (reading.data.charged_ah, reading.data.sentinels.tolist()) == (pytest.approx(50 / 3600), [0, 1])
    assert skipped(reading) == [("a logger's code for no reading", 2, (3, 5))]


def test_a_cyclers_log_is_cut_to_a_time_range(read_cell):
    reading = read_cell(sentinels="leave_out", from_s=20, to_s=45)
    assert (reading.settled().time_s.tolist(), reading.data.voltage_v.tolist()) == ([0, 20], [3.7, 3.9])
    assert skipped(reading)[-1] == ("outside the chosen time range", 2, (2, 7))
    assert read_cell(from_s=49).data is None
