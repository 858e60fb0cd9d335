import pytest


def log(*cells, header="power_kw"):
    return f"time_s;{header}\n" + "".join(f"{10 * row};{cell}\n" for row, cell in enumerate(cells))


@pytest.mark.parametrize(
    ("cell", "kw"),
    [
        ("1.200,5", 1200.5),
        ("1,200.5", 1200.5),
        ("1\u202f200,5", 1200.5),
        ("1'200.5", 1200.5),
        ("1.200.000", 1_200_000),
        ("1,200,000", 1_200_000),
        ("−1 200", -1200),
        ("(500)", -500),
        ("500-", -500),
        ("1,2E+03", 1200),
        ("0,125", 0.125),
        ("900 kW", 900),
        ("1,2MW", 1200),
    ],
)
def test_a_number_that_shows_its_own_form_is_read(samples, cell, kw):
    assert samples(log(0, cell), sign="positive")[1] == [0, kw]


@pytest.mark.parametrize("cell", ["inf", "3.4e38", "1.2.3", "12,34.5", "5 kWh", "5 mW", "1 2", "#DIV/0!"])
def test_a_doubtful_cell_is_skipped_and_counted(read, cell):
    reading = read(log(10, cell, 20))
    assert reading.data.profile.power_kw.tolist() == [10, 20]
    assert [item.lines for item in reading.skipped] == [(3,)]


def test_a_number_with_two_readings_follows_its_column(samples):
    assert samples(log("1.200", "0,5"))[1] == [1200, 0.5]
    assert samples(log("1.200", "0.5"))[1] == [1.2, 0.5]


def test_a_number_with_two_readings_follows_the_other_columns(samples):
    assert samples("time_s;power_kw\n0,0;1.200\n0,5;900\n")[1] == [1200, 900]


def test_a_number_with_two_readings_and_no_hint_is_asked_about(guesses, samples):
    assert guesses(log("1.200", "900")) == {"decimal": "comma"}
    assert guesses('time_s,power_kw\n0,"1,200"\n10,900\n') == {"decimal": "point"}
    assert samples(log("1.200", "900"), decimal="point")[1] == [1.2, 900]


def test_a_sheets_own_numbers_have_one_reading(samples, workbook):
    rows = [["time_s", "power_kw"], [0, 1.234], [10, "1.200"], [20, "0,5"]]
    assert samples(workbook(Log=rows))[1] == [1.234, 1200, 0.5]


@pytest.mark.parametrize(
    ("header", "kw"),
    [
        ("POWER [W]", 0.1),
        ("power_mw", 100_000),
        ("Leistung in kW", 100),
        ("PowerKW", 100),
        ("power_k_w", 100),
        ("P/kW", 100),
        ("Potência (cv)", 73.549875),
        ("Power (hp)", 74.569987),
    ],
)
def test_the_header_gives_the_unit(samples, header, kw):
    assert samples(log(100, 100, header=header))[1] == [kw, kw]


@pytest.mark.parametrize("header", ["Power", "Power (0.1 kW)", "Power (mW)"])
def test_an_unclear_unit_is_asked_about(guesses, header):
    assert guesses(log(900, 100, header=header)) == {"power_unit": "kW"}


def test_the_guessed_unit_suits_a_truck(guesses):
    assert guesses(log(900_000, 0, header="Power")) == {"power_unit": "W"}
    assert guesses(log(0.9, 0, header="Power")) == {"power_unit": "MW"}


def test_a_given_unit_wins_over_the_header_with_a_warning(read):
    reading = read(log(900, 900), power_unit="W")
    assert reading.data.profile.peak_traction_kw == pytest.approx(0.9)
    assert "power_unit" in str(reading.warnings[0])


def test_volts_and_amperes_are_assumed_aloud(read):
    reading = read("time_s,voltage,current\n0,1000,900\n1,1000,900\n")
    assert reading.settled().profile.peak_traction_kw == 900
    assert ["voltage_unit" in str(reading.warnings[0]), "current_unit" in str(reading.warnings[1])] == [True, True]
    assert "power_unit" not in reading.used


def test_a_code_for_no_reading_is_pointed_out(read):
    assert "65535 on line 3" in str(read(log(900, 65535, 800)).questions[0].text)


def test_a_point_between_commas_is_decimal_unless_it_looks_like_thousands(guesses, samples):
    assert samples("time_s,power_kw\n0,900\n10,1.234\n")[1] == [900, 1.234]
    assert guesses("time_s,power_kw\n0,900\n10,1.200\n") == {"decimal": "comma"}


def test_a_scaled_unit_is_not_assumed(guesses):
    assert guesses("time_s,Voltage (0.1 V),Current (A)\n0,900,50\n1,900,50\n") == {"voltage_unit": "V"}
