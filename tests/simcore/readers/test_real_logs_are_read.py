import pytest


@pytest.mark.parametrize(
    ("name", "settings", "expected"),
    [
        ("bmw_i3_TripA01.csv", {"sign": "negative"}, (1009, 1.6726, 0.3834)),
        ("bmw_i3_TripB11.csv", {"sign": "negative"}, (753.3, 2.0219, 0.2675)),
        (
            "scut_ebus_vehicle10.xlsx",
            {"time_format": "%m%d%H%M%S", "where": "charging_signal=3"},
            (248850, 1269.9, 316.8),
        ),
    ],
)
def test_measured_logs_give_their_energy(read, shared_data, name, settings, expected):
    profile = read(shared_data / "vehicle-logs" / name, **settings).settled().profile
    assert (profile.duration_s, profile.traction_kwh, profile.braking_kwh) == pytest.approx(expected, rel=0.003)


def test_the_car_asks_only_for_its_sign(guesses, shared_data):
    assert guesses(shared_data / "vehicle-logs/bmw_i3_TripA01.csv") == {"sign": "negative"}


def test_the_bus_asks_about_its_packed_time_and_points_out_its_charging(read, shared_data):
    reading = read(shared_data / "vehicle-logs/scut_ebus_vehicle10.xlsx")
    assert {item.setting: item.guess for item in reading.questions} == {"time_format": "%m%d%H%M%S", "sign": "positive"}
    assert "plug-in charging" in str(reading.warnings[-1])


def test_segments_give_the_same_cycle_as_its_samples(read, shared_data):
    folder = shared_data / "haul-cycles"
    segments = read(folder / "segments.csv", where="cycle=uphill").settled().profile
    sampled = read(folder / "uphill.csv").settled().profile
    assert (segments.duration_s, segments.traction_kwh) == pytest.approx((sampled.duration_s, sampled.traction_kwh))


@pytest.mark.parametrize(
    ("name", "first_column"),
    [
        ("cell-logs/Sample_data_biologic_CA1.txt", "Ns changes"),
        ("cell-logs/maccor_002.txt", "Rec"),
        ("cell-logs/sample_data_novonix.csv", "Date and Time"),
        ("workshop/zketech-discharge.csv", "Time(S)"),
        ("workshop/icharger-storage.txt", "Column 1"),
    ],
)
def test_an_instruments_table_is_found_under_its_preamble(read, shared_data, name, first_column):
    assert read(shared_data / name, power="none").columns[0] == first_column
