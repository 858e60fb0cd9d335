import pytest


def log(header):
    count = header.count(",")
    return f"{header}\n" + "".join(f"{time}" + "".join(f",{900 - n}" for n in range(count)) + "\n" for time in (0, 10))


def sources(reading):
    assert reading.questions == ()
    return [reading.used[key] for key in ("power", "voltage", "current", "traction", "braking") if key in reading.used]


@pytest.mark.parametrize(
    ("header", "expected"),
    [
        ("t (s),Heater power (kW),Engine power (kW),DC bus power (kW),Power (%)", ["DC bus power (kW)"]),
        ("Zeit [s],Heizleistung [kW],Batteriespannung [V],Strom [A]", ["Batteriespannung [V]", "Strom [A]"]),
        ("Tempo (s),Tensão da célula (V),Tensão (V),Corrente (A)", ["Tensão (V)", "Corrente (A)"]),
        ("Tiempo (s),Tracción (kW),Frenado (kW)", ["Tracción (kW)", "Frenado (kW)"]),
        ("Seconds,Traction power (kW),Brake pressure (bar)", ["Traction power (kW)"]),
        ("time_s,dc_bus_v,dc_bus_a,fan_kw", ["dc_bus_v", "dc_bus_a"]),
    ],
)
def test_look_alikes_are_passed_over(read, header, expected):
    assert sources(read(log(header))) == expected


@pytest.mark.parametrize("name", ["Heater power (kW)", "Retard power (kW)", "Energy (kWh)", "Power (%)"])
def test_a_look_alike_alone_is_not_guessed(guesses, name):
    assert guesses(log(f"time_s,{name}")) == {"power": None}


def test_two_likely_columns_are_asked_about(guesses):
    assert guesses(log("time_s,Power 1 (kW),Power 2 (kW)")) == {"power": "Power 1 (kW)"}
    assert guesses(log("time_s,Wiper power (kW),Voltage (V),Current (A)")) == {"power": "Wiper power (kW)"}


def test_a_given_column_wins_over_another_way_to_power(read):
    reading = read(log("time_s,power_kw,Tensão (V),Corrente (A)"), voltage="TENSAO (v)")
    assert sources(reading) == ["Tensão (V)", "Corrente (A)"]


def test_two_given_ways_to_power_are_asked_about(guesses):
    assert guesses(log("time_s,power_kw,u,i"), power="power_kw", voltage="u", current="i") == {"power": None}


def test_all_questions_come_at_once_with_the_preview(read):
    reading = read("when,Power\ndawn,900\nnoon,800\n", time="clock", where="when=dusk")
    assert [question.setting for question in reading.questions] == ["time", "where", "power_unit"]
    assert reading.questions[1].options == ("when=dawn", "when=noon")
    assert (reading.data, reading.columns, reading.head[0]) == (None, ("when", "Power"), ("dawn", "900"))


def test_two_clocks_are_asked_about_only_when_they_disagree(read, guesses):
    text = "timestamp,time_s,power_kw\n2026-03-14T08:00:00,0,5\n2026-03-14T08:00:10,{},5\n"
    assert read(text.format(10)).settled().profile.duration_s == 20
    assert guesses(text.format(99)) == {"time": "timestamp"}


def test_segments_may_list_their_start(samples):
    assert samples("time_s,duration_s,power_kw\n0,5,9\n5,5,0\n10,900,9\n910,7,0\n")[0] == [5, 5, 900, 7]


def test_a_duration_that_only_rises_may_be_the_time(guesses):
    assert guesses("duration_s,power_kw\n" + "".join(f"{time},5\n" for time in range(9))) == {"time": "duration_s"}


@pytest.mark.parametrize(
    "rows", ["0,900,0\n1,0,300", "0,900,0\n1,0,-300", "0,900,\n1,,300", "0,-900,0\n1,0,300", "0,900,0\n1,-300,300"]
)
def test_traction_and_braking_apart_need_no_sign(samples, rows):
    assert samples(f"time_s,traction_kw,braking_kw\n{rows}\n")[1] == [900, -300]


def test_traction_and_braking_keep_their_own_units(samples):
    assert samples("time_s,Traction (MW),Braking (kW)\n0,0.9,0\n1,0,300\n")[1] == [900, -300]


def test_braking_in_its_own_column_is_not_lost_beside_a_plain_power_column(read, samples):
    text = "time_s,Power (kW),Retard power (kW)\n0,900,0\n1,{},300\n"
    reading = read(text.format(0))
    assert [(question.setting, question.guess) for question in reading.questions] == [("traction", "Power (kW)")]
    assert reading.data.profile.power_kw.tolist() == [900, -300]
    assert samples(text.format(-280))[1] == [900, -280]
