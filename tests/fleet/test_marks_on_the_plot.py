import json

from charging.uploads import cell_log
from fleet import profiles
from simcore.readers.cycler import CellLogSettings, read_cell_log
from simcore.readers.profile import ProfileSettings, read_profile


def marks_drawn(kind, summary):
    (chart,) = kind.describe(json.loads(json.dumps(summary))).charts
    return {trace["name"]: (trace["x"], trace["y"]) for trace in chart.traces if trace["mode"] == "markers"}


def test_a_power_logs_marks_are_drawn_and_a_summary_may_have_none(tmp_path):
    (path := tmp_path / "log").write_text("time_s,power_kw\n0,900\n60,800\n120,65535\n180,2500\n240,700\n9000,600\n")
    summary = profiles.digest(read_profile(path, ProfileSettings(max_traction_kw=2000)).data).summary
    gap = {"Gap, cut out": ([5], [0])}
    assert marks_drawn(profiles, summary) == gap | {
        "Code for no reading": ([1], [800]),
        "Beyond the ratings": ([3], [2500]),
    }
    del summary["marks"], summary["gaps_cut"]
    assert marks_drawn(profiles, summary) == gap


def test_a_battery_logs_marks_are_drawn_and_a_summary_may_have_none(tmp_path):
    (path := tmp_path / "log").write_text("time_s,current_a,voltage_v\n0,1,3.5\n10,1,3.6\n20,1,65535\n30,1,3.8\n")
    summary = cell_log.digest(read_cell_log(path, CellLogSettings()).data).summary
    assert marks_drawn(cell_log, summary) == {"Code for no reading": ([10], [3.6])}
    del summary["sentinels"]
    assert marks_drawn(cell_log, summary) == {}
