import random
from datetime import date, datetime, timedelta
from zoneinfo import ZoneInfo

import holidays
import numpy as np
import pytest

from simcore.base.errors import InputError
from simcore.engine.charging.time_of_use import Period, Schedule, branca, clock, from_hourly

LISBON, SAO_PAULO = ZoneInfo("Europe/Lisbon"), ZoneInfo("America/Sao_Paulo")


def by_the_clock(periods, moment, is_holiday):
    weekend = {5: "saturday", 6: "sunday"}.get(moment.weekday())
    names = {"all", "rest", "holiday"} if is_holiday else {"all", "rest", weekend} if weekend else {"all", "working"}
    now = f"{moment:%H:%M}"
    for period in reversed(periods):
        first, last, start, end = period.first_month, period.last_month, period.start, period.end
        in_months = first <= moment.month <= last if first <= last else not last < moment.month < first
        in_hours = start <= now < end if start < end else not end <= now < start
        if in_months and in_hours and period.days in names:
            return period.buy
    return None


@pytest.mark.parametrize("name", ["Europe/Lisbon", "Australia/Lord_Howe", "Asia/Kathmandu"])
def test_random_schedules_agree_with_reading_the_clock(name):
    rng, zone, calendar = random.Random(name), ZoneInfo(name), holidays.country_holidays("PT")
    periods = [Period(-1)]
    for price in range(25):
        days = rng.choice(["all", "working", "rest", "saturday", "sunday", "holiday"])
        hours = clock(rng.randrange(1440)), clock(rng.randrange(1440))
        periods.append(Period(price, None, days, *hours, rng.randint(1, 12), rng.randint(1, 12)))
    start_s = datetime(2026, 2, 1, 3, 7, 11, tzinfo=zone).timestamp()
    prices = Schedule(tuple(periods), "PT", (date(2026, 6, 24),)).prices("buy", zone, start_s, start_s + 3e7)
    times_s = np.array([start_s + rng.randrange(30_000_000) for _ in range(3000)])
    moments = [datetime.fromtimestamp(time_s, zone) for time_s in times_s]
    expected = [by_the_clock(periods, at, at in calendar or at.date() == date(2026, 6, 24)) for at in moments]
    assert prices.at(times_s).tolist() == expected


@pytest.mark.parametrize(("month", "day", "night_hours"), [(3, 29, 6.5), (10, 25, 8.5), (6, 1, 7.5)])
def test_the_night_is_shorter_or_longer_when_the_clocks_change(month, day, night_hours):
    start = datetime(2026, month, day, tzinfo=LISBON)
    schedule = Schedule((Period(0), Period(1, start="22:30", end="06:00")))
    prices = schedule.prices("buy", LISBON, start.timestamp(), (start + timedelta(1)).timestamp())
    assert np.diff(prices.edges_s) @ prices.per_kwh / 3600 == night_hours


def test_tarifa_branca_can_start_on_the_half_hour_and_rests_on_its_holidays():
    def day(*when):
        start_s = datetime(*when, tzinfo=SAO_PAULO).timestamp()
        prices = branca("17:30", 1, 2, 3).prices("buy", SAO_PAULO, start_s, start_s + 86400)
        return list(zip((prices.edges_s[:-1] - start_s) / 3600, prices.per_kwh, strict=True))

    assert day(2026, 2, 16) == [(0, 1), (16.5, 2), (17.5, 3), (20.5, 2), (21.5, 1)]
    assert day(2026, 2, 17) == day(2026, 6, 4) == day(2026, 4, 3) == day(2026, 2, 21) == [(0, 1)]


def test_carnival_and_corpus_christi_fall_where_the_calendar_has_them():
    years = range(2000, 2100)
    found = Schedule((), carnival_and_corpus_christi=True).holidays(years)
    assert len(found) == 200
    assert found <= set(holidays.country_holidays("BR", years=years, categories=["optional"]))


def test_hourly_tables_become_periods_with_the_same_prices():
    weekday, weekend = np.ones((12, 24)), np.full((12, 24), 0.5)
    weekday[3:10, 12:21] = 2
    table = from_hourly(weekday, weekend).table("buy")
    assert (table[:, 0] == weekday.repeat(60, axis=1)).all()
    assert (table[:, 1:] == 0.5).all()


@pytest.mark.parametrize(
    ("schedule", "cause"),
    [
        ({"periods": [{"buy": 1, "days": "working"}]}, "00:00 on Saturdays"),
        ({"periods": [{"buy": 1}, {"buy": 1, "sell": 1}]}, "every period, or for none"),
        ({"periods": [{"buy": 1, "end": "24:01"}]}, "time of day"),
        ({"periods": [{"sell": 1}]}, "buy is missing"),
        ({"periods": [{"buy": 1}], "country": "XX"}, "No holidays"),
        ({"periods": [{"buy": 1}], "extra_holidays": ["25/1"]}, "not a date"),
    ],
)
def test_a_faulty_schedule_is_refused_with_its_cause(schedule, cause):
    with pytest.raises(InputError, match=cause):
        Schedule.from_json(schedule).check()
