import io
from datetime import datetime
from zoneinfo import ZoneInfo

import polars as pl
import pytest

from simcore.base.errors import InputError

TWO_HOURS = [("2026-03-13 23:00", 60, 0.1), ("2026-03-14 00:00", 60, -0.025)]
BERLIN = {"timezone": "Europe/Berlin"}


@pytest.mark.parametrize(
    "text",
    [
        "time,price (EUR/MWh)\n2026-03-14T00:00+01:00,100\n2026-03-14T01:00+01:00,-25\n",
        "start,price_eur_per_kwh\n2026-03-14T00:00:00Z,-0.025\n2026-03-13T23:00:00Z,0.1\n",
        "time,c/kWh\n2026-03-13 20:00 -0300,10\n2026-03-13 21:00 -0300,-2.5\n",
        "timestamp,Price p/kWh\n1773442800,10\n1773446400,-2.5\n",
        "timestamp,EUR/MWh\n1773442800000,100\n1773446400000,-25\n",
        "Time (UTC),Time (local),Price [€/MWh]\n2026-03-13 23:00,2026-03-14 00:00,100\n"
        "2026-03-14 00:00,2026-03-14 01:00,-25\n",
        '"MTU (CET/CEST)","Area","Sequence","Day-ahead Price (EUR/MWh)","Intraday Price (EUR/MWh)"\n'
        '"14/03/2026 00:00:00 - 14/03/2026 01:00:00","BZN|FR","Without Sequence","100.00",""\n'
        '"14/03/2026 01:00:00 - 14/03/2026 02:00:00","BZN|FR","Without Sequence","-25.00",""\n',
        "Start date;End date;Austria [€/MWh] Original resolutions\n"
        "Mar 14, 2026 12:00 AM;Mar 14, 2026 1:00 AM;100.00\nMar 14, 2026 1:00 AM;Mar 14, 2026 2:00 AM;-25.00\n",
        "Datum;Anfang;Ende;Polen [€/MWh] Originalauflösungen\n14.03.2026;00:00;01:00;100\n14.03.2026;01:00;02:00;-25\n",
    ],
)
def test_a_file_that_states_its_zone_and_unit_needs_no_settings(periods, text):
    assert periods(text) == TWO_HOURS


@pytest.mark.parametrize(
    "text",
    [
        "Data;Hora;Preço (€/kWh)\n14/03/2026;00:00;0,10\n14/03/2026;01:00;-0,025\n",
        "Fecha;Hora;Precio €/MWh\n14/03/2026;00-01;100\n14/03/2026;01-02;-25\n",
        "Date,Time,Price (ct/kWh)\n2026-03-14,00:00-01:00,10\n2026-03-14,01:00-02:00,-2.5\n",
        "Date,Hour,Price ($/MWh)\n2026-03-14,1,100\n2026-03-14,2,-25\n",
        "Date,Hour,Price ($/MWh)\n20260314,0,100\n20260314,1,-25\n",
        "time,price per kWh\n46095,€0.10\n46095.0416667,-€0.025\n",
        "time,rate per kWh\n2026-03-14 00:00,10p\n2026-03-14 01:00,-2.5p\n",
        "Zeit;Preis\n;ct/kWh\n14.03.2026 00:00;10\n14.03.2026 01:00;-2,5\n",
        "Prices in EUR/MWh\n\ntime,price\n2026-03-14 00:00,100\n2026-03-14 01:00,-25\n",
        "time,band,price,unit\n2026-03-14 00:00,peak,100,EUR/MWh\n2026-03-14 01:00,low,-25,EUR/MWh\n",
        "from,to,Use (kWh),Price/kWh\n2026-03-14 00:00,2026-03-14 00:59,3,0.1\n"
        "2026-03-14 01:00,2026-03-14 01:59,4,-0.025\n",
    ],
)
def test_local_times_need_a_zone(read, periods, text):
    assert [question.setting for question in read(text).questions] == ["timezone"]
    assert periods(text, **BERLIN) == TWO_HOURS


def test_typed_dates_are_local_unless_they_carry_a_zone(periods, workbook):
    times, prices = [datetime.fromisoformat(f"2026-03-14T0{hour}:00") for hour in (0, 1)], [100, -25]
    assert periods(workbook(a=[["time", "EUR/MWh"], *zip(times, prices, strict=True)]), **BERLIN) == TWO_HOURS
    zoned = [time.replace(tzinfo=ZoneInfo("Europe/Berlin")) for time in times]
    for column in (times, zoned):
        pl.DataFrame({"time": column, "EUR/MWh": prices}).write_parquet(stream := io.BytesIO())
        assert periods(stream.getvalue(), **BERLIN) == TWO_HOURS


def test_an_unstated_unit_and_the_order_within_one_day_are_asked(read, periods):
    text = "time,price\n03/04/2026 00:00,12\n03/04/2026 01:00,14\n"
    assert {question.setting for question in read(text, timezone="UTC").questions} == {"time_format", "price_unit"}
    answers = {"timezone": "utc", "price_unit": "p/kWh", "time_format": "%m/%d/%Y %H:%M"}
    assert periods(text, **answers)[0] == ("2026-03-04 00:00", 60, 0.12)


@pytest.mark.parametrize(
    "text",
    [
        "time,SE3 [EUR/MWh],SE4 [EUR/MWh]\n2026-03-13T23:00Z,1,100\n2026-03-14T00:00Z,2,-25\n",
        "time,area,EUR/MWh\n2026-03-13T23:00Z,SE3,1\n2026-03-13T23:00Z,SE4,100\n"
        "2026-03-14T00:00Z,SE3,2\n2026-03-14T00:00Z,se4,-25\n",
    ],
)
def test_several_series_are_offered(read, periods, text):
    for settings in ({}, {"series": "SE9"}):
        assert [(item.setting, item.options) for item in read(text, **settings).questions] == [
            ("series", ("SE3", "SE4"))
        ]
    assert periods(text, series="se4") == TWO_HOURS


def test_no_price_stretches_over_an_empty_or_absent_period(read, periods):
    cells = {0: 1, 1: "n/e", 2: 3, 3: 4, 6: 7, 7: "-"}
    text = "time,price/kWh\n" + "".join(f"2026-03-14T0{hour}:00Z,{cell}\n" for hour, cell in cells.items())
    assert [item[1:] for item in periods(text)] == [(60, 1), (60, 3), (60, 4), (60, 7)]
    reading = read(text)
    assert [(str(item.reason), item.lines) for item in reading.skipped] == [("no price", (3, 7))]
    assert "3 h in 2 holes" in str(reading.warnings[0])


def test_the_period_may_change_within_a_file(periods):
    clocks = ["00:00", "01:00", "02:00", "02:15", "02:30", "02:45", "03:30"]
    text = "time,price/kWh\n" + "".join(f"2026-03-14T{clock}Z,1\n" for clock in clocks)
    assert [minutes for _, minutes, _ in periods(text)] == [60, 60, 15, 15, 15, 15, 15]


def test_two_prices_for_one_time_are_never_picked_between(read, periods):
    text = "time,EUR/MWh\n2026-03-13T23:00Z,100\n2026-03-14T00:00Z,-25\n2026-03-14T00:00Z,{}\n"
    assert periods(text.format(-25)) == TWO_HOURS
    with pytest.raises(InputError, match="Lines 3 and 4 give different prices"):
        read(text.format(30)).settled()


def test_times_without_dates_and_unknown_zones_are_refused(read):
    with pytest.raises(InputError, match="date and time"):
        read("time,price/kWh\n00:00,1\n01:00,2\n", **BERLIN).settled()
    with pytest.raises(InputError, match="not a time zone"):
        read("", timezone="Europe/Nowhere")
