import numpy as np
import pytest

from simcore.readers.cycler import CellLogSettings, read_cell_log

POWER_KW = [900, 1200, -300, 50]
FLEET = {"CA07": POWER_KW, "CA08": [10, 20, 30, 40]}


def table(header, rows):
    return "\n".join([header, *(",".join(map(str, row)) for row in rows)]) + "\n"


def fleet(header, cells):
    return table(header, [(t, *cells(truck), kw[t]) for t in range(4) for truck, kw in FLEET.items()])


@pytest.mark.parametrize("order", ["by time", "by tag", "newest first"])
@pytest.mark.parametrize("clock", ["2026-03-14 08:00:{:02}", "08:00:{:02}", "{}"])
def test_long_form_gives_the_same_profile_as_wide(samples, order, clock):
    random = np.random.default_rng(6)
    wide = [(clock.format(t), random.integers(700, 900), random.integers(-100, 900)) for t in range(30)]
    long = [
        (row[0], *cells) for row in wide for cells in (("CA07.Voltage", row[1], "V"), ("CA07.Current", row[2], "A"))
    ]
    long += [(clock.format(45), "CA07.Speed", 12, "km/h")]
    long = {"by time": long, "by tag": sorted(long, key=lambda row: row[1]), "newest first": long[::-1]}[order]
    expected = samples(table("Time (s),Voltage (V),Current (A)", wide))
    assert samples(table("Time (s),Tag,Value,Unit", long)) == expected


def test_tags_logged_at_different_moments_hold_their_last_value(samples):
    rows = [(0, "Voltage (V)", 1000), (3, "Voltage (V)", 500), *((t, "Current (A)", 100 + t) for t in (0, 2, 4))]
    assert samples(table("time_s,tag,value", rows)) == ([2, 1, 1, 1], [100, 102, 51, 52])


def test_tags_in_blocks_each_run_through_midnight(samples):
    rows = [(t, tag, 1000) for tag in ("Voltage (V)", "Current (A)") for t in ("23:59:59", "00:00:00", "00:00:01")]
    assert samples(table("time,tag,value", rows)) == ([1, 1, 1], [1000] * 3)


@pytest.mark.parametrize(
    ("text", "column"),
    [
        (fleet("time_s,tag,value", lambda truck: [f"{truck}.Power_kW"]), "Truck"),
        (fleet("time_s,tag,value", lambda truck: [f"Pit1/{truck}/Power (kW)"]), "Truck"),
        (fleet("time_s,Unit,tag,value", lambda truck: [truck, "Total power (kW)"]), "Unit"),
        (fleet("time_s,Caminhão,Sinal,Unidade,Valor", lambda truck: [truck, "Potência", "kW"]), "Caminhão"),
    ],
)
def test_several_trucks_are_asked_about_and_can_be_split(read, samples, text, column):
    reading = read(text)
    assert [question.setting for question in reading.questions] == ["where"]
    assert reading.splits == {column: ("CA07", "CA08")}
    for truck, power_kw in FLEET.items():
        assert samples(text, where=f"{column}={truck}")[1] == power_kw
        assert read(text, where=f"{column}={truck}").splits == {}
    assert read(text, where=f"{column}=CA09").data is None


def test_a_whole_tag_names_its_column_but_not_another_trucks(read, samples):
    text = fleet("time_s,tag,value", lambda truck: [f"{truck}.Power_kW"])
    assert samples(text, where="Truck=CA07", power="CA07.Power_kW")[1] == POWER_KW
    assert read(text, where="Truck=CA07", power="CA08.Power_kW").data is None


def test_numbered_motors_are_columns_and_not_trucks(read):
    reading = read(table("time_s,tag,value", [(t, f"Motor{n}.Power_kW", 9) for t in range(3) for n in (1, 2)]))
    assert reading.splits == {}
    assert [question.setting for question in reading.questions] == ["power"]


def test_skipped_rows_have_their_lines_in_the_file(read):
    rows = [[t, tag, 800, "Good"] for t in range(6) for tag in ("Voltage (V)", "Current (A)")]
    rows[3][2], rows[7][3], rows[8][0] = "I/O Timeout", "Bad", "soon"
    reading = read(table("time_s,tag,value,quality", rows))
    assert sorted(skipped.lines for skipped in reading.skipped) == [(5,), (9,), (10,)]


def test_a_tag_whose_unit_changes_is_read_in_each(samples):
    text = table("time_s,tag,value,unit", [(0, "Power", 900, "kW"), (1, "Power", 2, "MW")])
    assert samples(text)[1] == [900, 2000]


def test_time_that_goes_back_is_asked_about_as_in_a_wide_file(read):
    text = table("time_s,tag,value", [(t, "Power_kW", 100 + at) for at, t in enumerate([0, 1, 2, 0, 1, 2])])
    assert [question.setting for question in read(text).questions] == ["backward_times"]


def test_a_setting_says_or_denies_long_form(read, samples):
    text = table("time_s,what,how much", [(t, "Power_kW", kw) for t, kw in enumerate(POWER_KW)])
    assert read(text).data is None
    assert samples(text, table_form="long")[1] == POWER_KW
    assert read(text.replace("what,how much", "tag,value"), table_form="wide").columns == ("time_s", "tag", "value")


def test_a_wide_file_with_a_tag_column_stays_wide(samples):
    assert (
        samples(table("time_s,tag,value,power_kw", [(t, "x", 1, kw) for t, kw in enumerate(POWER_KW)]))[1] == POWER_KW
    )


def test_a_wide_file_is_split_by_truck_numbers(read):
    text = table("time_s,Truck No,Truck speed,power_kw", [(t, n, t, 5) for n in (7, 8) for t in range(3)])
    assert read(text).splits == {"Truck No": ("7", "8")}


def test_a_cell_log_in_long_form_is_the_wide_one(tmp_path):
    titles = ("Current (A)", "Voltage (V)", "Temperature (°C)")
    wide = [(t, -2.5, round(4 - t / 100, 2), 25 + t) for t in range(20)]
    long = [(row[0], title, row[at]) for at, title in enumerate(titles, 1) for row in wide]
    logs = []
    for text in (table("Time (s)," + ",".join(titles), wide), table("Time (s),Channel,Value", long)):
        (tmp_path / "log").write_text(text)
        logs.append(read_cell_log(tmp_path / "log", CellLogSettings(sign="positive")).settled())
    np.testing.assert_equal(vars(logs[1]), vars(logs[0]))


@pytest.mark.parametrize("truck", ["", "CA07."])
def test_numbered_parts_beside_the_power_do_not_split_a_truck(samples, truck):
    tags = ("Power_kW", "Engine1.Speed", "Engine2.Speed")
    rows = [(t, truck + tag, kw) for t, kw in enumerate(POWER_KW) for tag in tags]
    assert samples(table("time_s,tag,value", rows))[1] == POWER_KW
