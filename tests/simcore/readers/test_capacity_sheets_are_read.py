from datetime import timedelta

import pytest

from simcore.base.errors import InputError
from simcore.readers.capacities import CapacitySettings, read_capacities


@pytest.fixture
def sheet(tmp_path):
    def sheet(content, **settings):
        (path := tmp_path / "sheet").write_bytes(content.encode() if isinstance(content, str) else content)
        reading = read_capacities(path, CapacitySettings.parse(settings))
        if reading.data:
            assert read_capacities(path, CapacitySettings.parse(reading.used)).settled().modules == reading.data.modules
        return reading

    return sheet


def capacities(reading):
    return {module.name: round(module.capacity_ah, 2) for module in reading.settled().modules}


def warnings(reading):
    return " ".join(map(str, reading.warnings))


@pytest.mark.parametrize(
    "text",
    [
        "Module,Ah\n1,3.9\n2,1.3\n",
        "name,capacity_mah\n1,3900\n2,1300",
        "Oficina\n\nMódulo;Capacidade (%)\n1;60\n2;20\nMédia;40\n",
        "Modul;Kapazität\n;mAh\n1;3.900\n2;1.300\n",
        'Module,Capacity (mAh)\n1,"3,900"\n2,"1,300"\n',
        "Posición;Capacidad (Ah)\n1;3,900\n2;1,300\n",
        "Module,Capacity (% of nominal)\n1,60\n2,20\n",
        "Module,Capacity\n1,3.9 Ah\n2,1300mAh\n",
        "Module,Capacity\n1,60%\n2,20 %\n",
        "Module,Result\n1,3.9 Ah\n2,1.3 Ah\n",
        "1,3.9 Ah\n2,1.3 Ah\n",
        "#,Capacity (Ah),Notes\n1,3.9,fine\n2,1.3,swollen\n",
        "Block,Module,Nominal (Ah),Charge (Ah),Discharge (Ah),Capacity (%)\n1,1,6.5,7,3.9,60\n1,2,6.5,7,1.3,20\n",
        "Module,Mean current (A),Time (min)\n1,13,18\n2,-13,6\n",
        "Módulo;Corrente média (A);Tempo\n1;13,0;18:00\n2;13,0;06:00\n",
        "Modul;Strom (A);Entladezeit\n1;13;0:18:00\n2;13;0:06:00\n",
        "Módulo;Corriente (mA);Tiempo\n1;13000;18 min 0 s\n2;13000;6 min\n",
        "Module,Current (A),Time\n1,2.6,1h30\n2,2.6,30 min\n",
        "Module,Cycle 1 (Ah),Cycle 2 (Ah),Cycle 3 (Ah)\n1,3,3.5,3.9\n2,1.5,1.3,-\n",
        "Modul;Zyklus 2;Zyklus 1;Zyklus 3\n;Ah;Ah;Ah\n1;3,9;3,0;\n2;;1,3;\n",
        "Módulo;1º ciclo (mAh);2º ciclo (mAh)\n1;3000;3900\n2;1300;\n",
        "Module,Before (Ah),After (Ah)\n1,3,3.9\n2,1.3,\n",
        "Module,Cycle,Ah\n1,1,3\n1,2,3.9\n2,1,1.3\n",
        "Capacity (Ah)\n3.9\n1.3\n",
    ],
)
def test_every_form_gives_the_same_capacities(sheet, text):
    assert capacities(sheet(text)) == {"1": 3.9, "2": 1.3}


def test_a_workbook_s_numbers_and_durations_are_read(sheet, workbook):
    rows = [["Module", "Current (A)", "Time"], [7, 13.7, timedelta(minutes=13, seconds=27)]]
    assert capacities(sheet(workbook(Notes=[["Prius", 2010]], Tests=rows))) == {"7": 3.07}


def test_names_stay_as_written(sheet):
    assert list(capacities(sheet("Serial,Ah\n007,3\n1E5,3\nleft end,3\n"))) == ["007", "1E5", "left end"]


def test_percent_follows_the_nominal_capacity(sheet):
    assert capacities(sheet("Module,%\nA,50\n", nominal_ah=5)) == {"A": 2.5}


def test_the_first_cycle_and_the_optional_readings_are_kept(sheet):
    text = "Module,C1 (Ah),C2 (Ah),Rest voltage (V),End voltage (V),IR (Ω)\nA,3,3.9,7.8,6,0.012\nB,2,,,6,\n"
    first, second = sheet(text).settled().modules
    assert (first.first_capacity_ah, first.cycles, first.rest_voltage_v, first.resistance_mohm) == (3, 2, 7.8, 12)
    assert (second.first_capacity_ah, second.rest_voltage_v, second.resistance_mohm) == (None, None, None)


@pytest.mark.parametrize(
    ("text", "guess"),
    [
        ("Module,Capacity\nA,3.9\n", "Ah"),
        ("Module,Capacity\nA,60\n", "%"),
        ("Module,Cycle 1,Cycle 2\nA,3000,3900\n", "mAh"),
        ("Module,Capacity (%)\nA,0.6\n", "fraction"),
    ],
)
def test_a_doubtful_unit_is_a_question(sheet, text, guess):
    assert [(question.setting, question.guess) for question in sheet(text).questions] == [("capacity_unit", guess)]
    assert capacities(sheet(text, capacity_unit=guess)) == {"A": 3.9}


def test_more_than_a_module_can_hold_asks_whether_it_is_in_mah(sheet):
    assert capacities(sheet("Module,Ah\nA,8.45\n")) == {"A": 8.45}
    with pytest.raises(InputError, match=r"Line 3, “B”.*Is it in mAh"):
        sheet("Module,Ah\nA,3\nB,8.46\n").settled()
    assert capacities(sheet("Module,Ah\nA,3900\n", capacity_unit="mAh")) == {"A": 3.9}


@pytest.mark.parametrize("row", ["M2,3,dead", "M2,3.6.5,", "M2,-3,", "M2,3,3,65"])
def test_an_unreadable_row_is_named_and_no_earlier_cycle_stands_in(sheet, row):
    reading = sheet(f"Module,Cycle 1 (Ah),Cycle 2 (Ah)\n{row}\nM3,4,4.2\nM4,4,4\n")
    assert capacities(reading) == {"M3": 4.2, "M4": 4}
    assert "Line 2, “M2”" in warnings(reading)
    assert (len(reading.data.faults), [skipped.lines for skipped in reading.skipped]) == (1, [(2,)])


def test_an_untested_module_is_named_but_is_no_fault(sheet):
    reading = sheet("Module,Ah\nM1,0\nM2,\nM3,N/A\n")
    assert (capacities(reading), reading.data.faults) == ({"M1": 0}, ())
    assert "“M2”, “M3”" in warnings(reading)


def test_the_shell_lists_the_modules_in_columns(shell, tmp_path):
    (path := tmp_path / "sheet.csv").write_text("Module,mAh\nM1,3650\nM12,170\n")
    lines = [line.split() for line in shell.text("inspect", "capacities", path).splitlines()]
    assert lines[2:5] == [
        ["name", "line", "capacity_ah", "cycles"],
        ["M1", "2", "3.65", "1"],
        ["M12", "3", "0.17", "1"],
    ]
