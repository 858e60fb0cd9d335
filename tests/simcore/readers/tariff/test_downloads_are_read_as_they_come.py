import gzip
import io
import json
import zipfile

import pytest

from simcore.base.errors import InputError

AWATTAR = {"data": [{"start_timestamp": 1773442800000, "end_timestamp": 1773443700000, "marketprice": 80}]}
RATE = {
    "name": "Made up",
    "startdate": 1767268800,
    "energyratestructure": [[{"rate": 0.1, "adj": 0.02, "max": 500}, {"rate": 9}], [{"rate": 0.3}]],
    "energyweekdayschedule": [[0] * 17 + [1] * 7] * 12,
    "energyweekendschedule": [[0] * 24] * 12,
    "flatdemandstructure": [[{"rate": 4, "adj": 1}]],
    "flatdemandmonths": [0] * 12,
    "fixedchargefirstmeter": 20,
}


def zipped(text):
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        archive.writestr("prices.json", text)
    return stream.getvalue()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
@pytest.mark.parametrize("pack", [bytes, gzip.compress, zipped])
def test_json_in_any_encoding_and_packing(periods, encoding, pack):
    assert periods(pack(json.dumps(AWATTAR).encode(encoding))) == [("2026-03-13 23:00", 15, 0.08)]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (json.dumps(AWATTAR)[:-9], "cut short"),
        ({"data": []}, "no prices"),
        ({"data": [{"start_timestamp": 1773442800000, "marketprice": None}]}, "No period"),
        ({"items": [RATE | {"energyweekendschedule": [[2] * 24] * 12}]}, "energyweekendschedule"),
    ],
)
def test_json_without_prices_is_refused_with_the_cause(read, content, cause):
    with pytest.raises(InputError, match=cause):
        read(content)


def test_a_rate_with_no_dates_becomes_a_table_and_a_year(read, periods):
    assert [question.setting for question in read({"items": [RATE]}).questions] == ["timezone"]
    reading = read({"items": [RATE]}, timezone="America/New_York")
    week = reading.settled().week
    assert (week.weekday[0, 16], week.weekday[0, 17], week.demand_charge_per_kw) == pytest.approx((0.12, 0.3, 5))
    assert ["tiers" in str(reading.warnings[0]), "fixed charge" in str(reading.warnings[1])] == [True, True]
    year = {start: price for start, _, price in periods(RATE, timezone="America/New_York")}
    friday_at_four, friday_at_five, saturday = "2026-07-03 20:00", "2026-07-03 21:00", "2026-07-04 21:00"
    assert (len(year), year[friday_at_four], year[friday_at_five], year[saturday]) == (8760, 0.12, 0.3, 0.12)


def test_ccee_is_in_reais_by_the_clock_of_brasilia(read, periods):
    text = "MES_REFERENCIA;SUBMERCADO;PERIODO_COMERCIALIZACAO;DIA;HORA;PLD_HORA\n"
    text += "202602;SUL;48;2;23;61,5\n202602;NORTE;48;2;23;70\n"
    assert periods(text, series="sul") == [("2026-02-03 02:00", 60, 0.0615)]
    assert read(text, series="SUL").data.currency == "BRL"


@pytest.mark.parametrize(
    ("name", "series", "count", "hours", "currency", "first_price"),
    [
        ("awattar_at_2023-07-02_negative.json", None, 24, 24, "EUR", 0.01645),
        ("entsoe_2019_hourly.csv", None, 8760, 8760, "EUR", 0.02832),
        ("es_pvpc_2019-10-27_25h.json", "NOC", 25, 25, "EUR", 0.06595),
        ("marginalpdbc_20251026.1", "PT", 100, 25, "EUR", 0.10519),
        ("nordpool_se3_2024-11-05.json", None, 24, 24, "EUR", 0.02154),
        ("octopus_agile_2020-05-23_negative.json", None, 11, 5.5, "GBP", 0),
        ("smard_2024_hourly.csv", "Danemark 1", 8784, 8784, "EUR", 0.01699),
    ],
)
def test_real_downloads_have_no_holes(read, shared_data, name, series, count, hours, currency, first_price):
    reading = read(shared_data / "tariffs" / name, series=series)
    prices = reading.settled()
    assert (reading.rows, (prices.end_s - prices.start_s).sum() / 3600, prices.currency) == (count, hours, currency)
    assert prices.per_kwh[0] == pytest.approx(first_price)
    assert reading.warnings == ()
