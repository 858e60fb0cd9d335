"""Made-up days, written from Python's own zone rules, must come back as the moments they were made from."""

from datetime import UTC, date, datetime, time, timedelta
from zoneinfo import ZoneInfo

import pytest

MADRID = ZoneInfo("Europe/Madrid")
each_day = pytest.mark.parametrize("day", [date(2026, 3, 29), date(2026, 6, 1), date(2026, 10, 25)])
each_length = pytest.mark.parametrize("minutes", [15, 30, 60])


def moments(day, minutes):
    first, last = (int(datetime.combine(day + timedelta(n), time(), MADRID).timestamp()) for n in (0, 1))
    return [datetime.fromtimestamp(unix_s, MADRID) for unix_s in range(first, last, minutes * 60)]


def expected(day, minutes):
    starts = moments(day, minutes)
    return [(f"{start.astimezone(UTC):%Y-%m-%d %H:%M}", minutes, at / 1000) for at, start in enumerate(starts)]


@each_day
@each_length
@pytest.mark.parametrize("order", [1, -1])
def test_local_times_in_either_order(periods, day, minutes, order):
    lines = [f"{start:%Y-%m-%d %H:%M},{at}\n" for at, start in enumerate(moments(day, minutes))]
    assert periods("time,EUR/MWh\n" + "".join(lines[::order]), timezone=MADRID.key) == expected(day, minutes)


@each_day
@each_length
@pytest.mark.parametrize(("clock", "pattern"), [(MADRID, "%d.%m.%Y %H:%M"), (UTC, "%d/%m/%Y %H:%M:%S (%Z)")])
def test_spans_that_end_by_the_old_time_or_the_new(periods, day, minutes, clock, pattern):
    text = "MTU (CET/CEST),Day-ahead Price [EUR/MWh]\n"
    for at, start in enumerate(moments(day, minutes)):
        end = (start.astimezone(clock) + timedelta(minutes=minutes)).astimezone(MADRID)
        text += f"{start:{pattern}} - {end:{pattern}},{at}\n"
    assert periods(text) == expected(day, minutes)


@each_day
@pytest.mark.parametrize("minutes", [15, 60])
def test_omie_counts_periods_from_midnight_in_spain(periods, day, minutes):
    lines = [f"{day:%Y;%m;%d};{at + 1};{at};999;\n" for at in range(len(moments(day, minutes)))]
    text = f"MARGINALPDBC;\n{''.join(lines)}*\n"
    assert periods(text, series="PT", timezone="Europe/Lisbon") == expected(day, minutes)


@each_day
@pytest.mark.parametrize("by_clock", [True, False])
def test_pvpc_hours_follow_the_clock_or_count_on(periods, day, by_clock):
    hours = [start.hour if by_clock else at for at, start in enumerate(moments(day, 60))]
    records = [
        {"Dia": f"{day:%d/%m/%Y}", "Hora": f"{hour:02}-{hour + 1:02}", "PCB": f"{at},00", "CYM": "1,00"}
        for at, hour in enumerate(hours)
    ]
    assert periods({"PVPC": records}, series="PCB") == expected(day, 60)


def test_a_price_in_the_skipped_hour_is_counted_and_warned_of(read):
    text = "time,EUR/MWh\n" + "".join(f"2026-03-29 0{hour}:00,50\n" for hour in range(5))
    reading = read(text, timezone=MADRID.key)
    assert (reading.rows, reading.skipped[0].lines) == (4, (4,))
    assert "time zone" in str(reading.warnings[0])
