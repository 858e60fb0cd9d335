"""Small made-up logs in each instrument's form, then real ones against the instrument's own count."""

import pytest

from simcore.base.errors import InputError
from simcore.readers.cycler import CellLogSettings, read_cell_log
from tests.support.bench_logs import as_csv, cycle, discharge, rest

PLAIN = "time_s,current_a,voltage_v\n"


@pytest.fixture
def read(tmp_path):
    """Each reading must come out the same, with no question, from the settings that it says it used."""

    def read(content, **settings):
        path = content
        if isinstance(content, str):
            (path := tmp_path / "log").write_text(content, encoding="utf-8")
        reading = read_cell_log(path, CellLogSettings.parse(settings))
        if reading.data:
            again = read_cell_log(path, CellLogSettings.parse(reading.used)).settled()
            assert again.current_a.tolist() == reading.data.current_a.tolist()
            assert again.time_s.tolist() == reading.data.time_s.tolist()
        return reading

    return read


FORMS = {
    "Basytec": "~Resultfile from Basytec\n~\n~Time[h]\tDataSet\tt-Step[h]\tt-Set[h]\tLine\tCommand\tU[V]\tI[A]\t"
    "Ah-Step\tT1[°C]\n0\t1\t0\t0\t2\tCharge\t3.5\t2\t0\t25\n0.5\t2\t0\t0\t3\tDischarge\t3.3\t-1\t0\t25\n"
    "1\t3\t0\t0\t4\tPause\t3.4\t0\t0\t25\n",
    "Maccor": "Rec#\tStep\tTest (Min)\tStep (Min)\tAmp-hr\tAmps\tVolts\tState\n1\t1\t0\t0\t0\t2\t3.5\tC\n"
    "2\t2\t30\t0\t0\t1\t3.3\tD\n3\t3\t60\t0\t0\t0\t3.4\tR\n",
    "Neware": "Step Type,Time,Total Time,Current(mA),Voltage(mV)\nCC_Chg,0:00:00,0:00:00,2000,3500\n"
    "CC_DChg,0:00:00,0:30:00,1000,3300\nRest,0:00:00,1:00:00,0,3400\n",
    "BioLogic": "mode\tNs\ttime/s\tcontrol/mA\tEwe/V\t<I>/mA\n1\t0\t0\t5\t3,5\t2000\n1\t1\t1800\t5\t3,3\t-1000\n"
    "3\t2\t3600\t0\t3,4\t0\n",
    "Battery Data Format": "Test Time / s,Voltage / V,Current / A\n0,3.5,2\n1800,3.3,-1\n3600,3.4,0\n",
    "iCharger": "$1;1;0;1;0;200;12000;3500;0;380;250;3500;0;9\n$1;128;5;31;30;9\n"
    "$1;2;1800000;1;0;-100;12000;3300;0;380;250;3300;0;9\n$1;2;3600000;1;0;0;12000;3400;0;380;250;3400;0;9\n",
    "newest first, in Portuguese": "Tempo (min);Corrente (A);Tensão (V)\n60;0;3,4\n30;-1;3,3\n0;2;3,5\n",
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_reads_alike(read, form):
    log = read(FORMS[form]).settled()
    assert [*log.time_s, *log.current_a, *log.voltage_v] == pytest.approx([0, 1800, 3600, 2, -1, 0, 3.5, 3.3, 3.4])
    assert log.temperature_c is None or log.temperature_c.tolist() == [25] * 3


@pytest.mark.parametrize(("form", "steps"), [("Basytec", "3-4"), ("BioLogic", "1, 2"), ("Maccor", "2,3")])
def test_steps_can_be_chosen(read, form, steps):
    log = read(FORMS[form], steps=steps).settled()
    assert (log.duration_s, log.charged_ah, log.discharged_ah) == (1800, 0, 0.5)
    assert read(FORMS[form], steps="9").data is None
    with pytest.raises(InputError, match="such as 7,8"):
        read(FORMS[form], steps="last")


def test_an_ichargers_second_channel_is_asked_about_and_a_zero_is_no_probe(read):
    first = FORMS["iCharger"].replace(";250;", ";0;")
    reading = read(first + first.replace("$1", "$2"))
    assert (reading.questions[0].guess, reading.rows, reading.data.temperature_c) == ("Channel=$1", 3, None)


@pytest.mark.parametrize(
    ("times", "expected"),
    [
        ([0, 10, 20, 0, 10, 20, 30], [0, 10, 20, 20, 30, 40, 50]),
        ([10, 20, 30, 10, 20, 30, 40], [0, 10, 20, 30, 40, 50, 60]),
        ([100, 110, 120, 0, 130, 140, 150], [0, 10, 20, 30, 30, 40, 50]),
        ([0, 10, 20, 9999, 40, 50, 60], [0, 10, 20, 40, 40, 50, 60]),
        ([5000, 5010, 5020, 1430, 1440, 1450, 1460], [0, 10, 20, 30, 40, 50, 60]),
    ],
)
def test_time_runs_on_through_restarts_and_stray_rows(read, times, expected):
    reading = read(PLAIN + "".join(f"{time},1,3.5\n" for time in times))
    assert reading.settled().time_s.tolist() == expected
    assert "Time goes back" in str(reading.warnings[0])


@pytest.mark.parametrize(("sign", "change"), [("negative", lambda current: -current), ("unsigned", abs)])
def test_a_sign_that_the_voltage_contradicts_is_asked_about(read, sign, change):
    stretches = cycle(2)
    for stretch in stretches:
        stretch[0] = change(stretch[0])
    reading = read(as_csv(stretches))
    assert [(question.setting, question.guess) for question in reading.questions] == [("sign", sign)]
    assert (reading.data.charged_ah, reading.data.discharged_ah) == pytest.approx((2.5, 2))


@pytest.mark.parametrize(
    ("modes", "stretches", "charged_ah"), [("D", [discharge(2), rest()], 0), ("CD", cycle(2), 2.5)]
)
def test_zketechs_list_of_steps_settles_the_direction(read, modes, stretches, charged_ah):
    preamble = "*Step,Mode,Capacity,Energy\n" + "".join(f"*1-{at},{mode}-CC,1,1\n" for at, mode in enumerate(modes))
    log = read(preamble + as_csv(stretches).replace(",-", ",")).settled()
    assert (log.charged_ah, log.discharged_ah) == pytest.approx((charged_ah, 2))


def test_a_lost_temperature_costs_no_row(read):
    log = read("Time (s),I (A),U (V),Temp (°F)\n0,1,3.5,77\n1,1,3.5,\n2,1,3.5,-196.6\n3,1,3.5,86\n").settled()
    assert log.temperature_c.tolist() == pytest.approx([25, 25, 25, 30])


@pytest.mark.parametrize(
    ("name", "charged_ah", "discharged_ah"),
    [
        ("cell-logs/arbin_example.csv", 1.26443, 2.14527),
        ("cell-logs/maccor_002.txt", 0.0047187, 0.0045049),
        ("cell-logs/neware_uio.csv", 0.0177688, 0.0207441),
        ("cell-logs/Sample_data_biologic_CA1.txt", 0, 0.0323714),
        ("cell-logs/sample_data_novonix.csv", 1.70653, 0),
        ("workshop/zketech-discharge.csv", 0, 20.814),
    ],
)
def test_real_logs_agree_with_the_instruments_own_count(read, shared_data, name, charged_ah, discharged_ah):
    log = read(shared_data / name).settled()
    assert (log.charged_ah, log.discharged_ah) == pytest.approx((charged_ah, discharged_ah), rel=0.01)


def test_a_real_icharger_log_agrees_with_its_count_which_is_net(read, shared_data):
    log = read(shared_data / "workshop/icharger-storage.txt").settled()
    assert log.charged_ah - log.discharged_ah == pytest.approx(0.464, rel=0.01)
