import datetime as dt

import pytest


def log(*times, header="Time"):
    return f"{header};power_kw\n" + "".join(f"{time};{100 + row}\n" for row, time in enumerate(times))


@pytest.mark.parametrize(
    "times",
    [
        ("23:59:50", "0:00:00", "00:00:10"),
        ("47:59:50", "48:00:00", "48:00:10"),
        ("11:59:50 AM", "12:00:00 PM", "12:00:10 PM"),
        ("0 days 23:59:50", "1 days 00:00:00", "1 days 00:00:10"),
        ("59:40.0", "59:50.0", "60:00.0"),
        ("1773475200", "1773475210", "1773475220"),
        ("1773475200000000000", "1773475210000000000", "1773475220000000000"),
        ("46095,5", "46095,50011574", "46095,50023148"),
        ("20260314235950", "20260315000000", "20260315000010"),
        ("20260314T235950Z", "20260315T000000Z", "20260315T000010Z"),
        ("2026-10-25T02:59:50+02:00", "2026-10-25T02:00:00+01:00", "2026-10-25T01:00:10Z"),
        ("2026-03-14 23:59:50.000", "2026-03-15", "2026-03-15 00:00:10"),
        ("14.03.2026 23:59:50,5", "15.03.2026 00:00:00,5", "15.03.2026 00:00:10,5"),
        ("3/14/26 11:59:50 PM", "3/15/26 12:00:00 AM", "3/15/26 12:00:10 AM"),
        ("31-dez-2025 23:59:50", "01-jan-2026 00:00:00", "01-jan-2026 00:00:10"),
        ("31. März 2026 23:59:50", "1. April 2026 00:00:00", "1. April 2026 00:00:10"),
        ("Sat, 31 Oct 2026 23:59:50 GMT", "Sun, 01 Nov 2026 00:00:00 GMT", "Sun, 01 Nov 2026 00:00:10 GMT"),
        ("March 14, 2026 23:59:50", "March 15, 2026 00:00:00", "March 15, 2026 00:00:10"),
        ("03/04/2026 08:00:00", "03/04/2026 08:00:10", "03/04/2026 08:00:20"),
        ("03/04/2026 23:59:50", "04/04/2026 00:00:00", "04/04/2026 00:00:10"),
        ("04/03/2026 23:59:50", "04/04/2026 00:00:00", "04/04/2026 00:00:10"),
    ],
    ids=lambda times: times[0],
)
def test_ten_second_steps_are_found_in_either_order(read, times):
    for ordered, powers in ((times, [100, 101, 102]), (times[::-1], [102, 101, 100])):
        data = read(log(*ordered)).settled()
        assert (data.profile.step_s.tolist(), data.profile.power_kw.tolist(), data.gaps) == ([10] * 3, powers, 0)


@pytest.mark.parametrize("date", ["14/03/2026", "2026-03-14 00:00:00", "46095", "20260314"])
def test_date_and_time_may_be_apart(read, date):
    later = date.replace("14", "15").replace("46095", "46096")
    rows = [f"{date};08:00:00", f"{date};08:00:10", f"{date};08:00:20", f"{later};08:00:30"]
    assert read(log(*rows, header="Data;Hora")).settled().gap_lengths_s.tolist() == [86410]


def test_a_sheets_elapsed_time_runs_past_a_day(samples, workbook):
    rows = [[dt.timedelta(seconds=86390 + 10 * row), 5] for row in range(3)]
    assert samples(workbook(Log=[["Time", "Power (kW)"], *rows]))[0] == [10, 10, 10]


def test_day_or_month_first_is_asked_when_it_matters(read):
    text = log("01/02/2026 08:00:00", "01/02/2026 08:00:10", "01/02/2026 08:00:20", "02/02/2026 08:00:20")
    (question,) = read(text).questions
    assert (question.setting, question.options) == ("time_format", ("%d/%m/%Y %H:%M:%S", "%m/%d/%Y %H:%M:%S"))
    assert read(text, time_format=question.options[1]).settled().gap_lengths_s.tolist() == [31 * 86400]


def test_one_late_date_settles_the_order_for_all(read):
    times = [f"02/01/2026 08:{minute:02}:00" for minute in range(60)]
    assert read(log(*times, "02/13/2026 08:00:00")).used["time_format"] == "%m/%d/%Y %H:%M:%S"


def test_a_clock_in_two_parts_is_asked_about_unless_the_header_tells(guesses, samples):
    assert guesses(log("08:00", "08:01")) == {"time_format": "%H:%M"}
    assert samples(log("08:00", "08:01"), time_format="%M:%S")[0] == [1, 1]
    assert samples(log("08:00", "08:01", header="Time (hh:mm)"))[0] == [60, 60]


@pytest.mark.parametrize(
    ("times", "pattern"),
    [
        ((507002940, 507002950, 507003000), "%m%d%H%M%S"),
        ((1231235940, 1231235950, 101000000), "%m%d%H%M%S"),
        ((85940, 85950, 90000), "%H%M%S"),
    ],
)
def test_packed_digits_are_never_taken_for_seconds(read, times, pattern):
    reading = read(log(*times))
    assert [(item.setting, item.guess) for item in reading.questions] == [("time_format", pattern)]
    assert reading.data.profile.step_s.tolist() == [10, 10, 10]


def test_a_given_unit_says_that_digits_are_a_count(samples):
    assert samples(log(507002950, 507003000), time_unit="s")[0] == [50, 50]


def test_plain_numbers_are_seconds_only_when_they_tick_like_a_logger(read, guesses):
    assert "time_unit" in str(read(log(0, 1, 2)).warnings[0])
    assert guesses(log(0, 1000, 2000)) == {"time_unit": "ms"}
    assert "time_unit" in guesses(log(0, 0.1667, 0.3333))


@pytest.mark.parametrize("settings", [{}, {"time_format": "%Y-%m-%d"}, {"time_format": "%Q %H"}])
def test_time_that_is_not_understood_is_a_question(guesses, settings):
    assert guesses(log("dawn", "noon"), **settings) == {"time_format": None}


def test_the_format_of_the_date_alone_settles_two_columns(read):
    rows = ["01/02/2026;08:00:00", "01/02/2026;08:00:10", "01/02/2026;08:00:20", "02/02/2026;08:00:20"]
    assert read(log(*rows, header="Date;Time"), time_format="%d/%m/%Y").settled().gap_lengths_s.tolist() == [86400]
