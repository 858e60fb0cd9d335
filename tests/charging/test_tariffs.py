import random

import numpy as np
import pytest
from django.urls import reverse

from charging import series, tariff_display, tariffs
from charging.models import Depot, Tariff
from simcore.base.errors import InputError
from simcore.engine.charging.prices import Prices
from tests.support.pages import as_filled, assert_valid_plotly, text_of

pytestmark = pytest.mark.django_db
URL = "/api/v1/tariffs/"


@pytest.fixture
def spot():
    return Tariff.objects.create(name="Spot", kind="series", currency="EUR", time_zone="UTC")


def filled(response, **changes):
    rows = response.context["rows"]
    forms = [response.context["form"], rows.management_form, *rows]
    return {key: value for form in forms for key, value in as_filled(form).items()} | changes


def test_tarifa_branca_fills_the_form_and_then_saves(engineer):
    url = reverse("tariff-new")
    branca = {"peak_start": "17:30", "off_peak": "0,6", "intermediate": "0.9", "peak": "1.4"}
    sent = {f"branca-{key}": value for key, value in branca.items()}
    page = engineer.post(url, filled(engineer.get(url), name="Branca", kind="time-of-use", branca="", **sent))
    assert not Tariff.objects.exists()
    assert "17:30–20:30: 1.4" in engineer.post(reverse("tariff-week"), filled(page)).text

    saved = engineer.post(url, filled(page), follow=True)
    tariff = Tariff.objects.get(name="Branca")
    assert tariff.schedule == tariffs.branca_schedule("17:30", 0.6, 0.9, 1.4)
    assert_valid_plotly(saved.context["document"].charts[0])

    engineer.post(tariff.url("edit"), filled(engineer.get(tariff.url("edit")), **{"periods-1-DELETE": "on"}))
    assert [period["buy"] for period in Tariff.objects.get().schedule["periods"]] == [0.6, 1.4, 0.9]


@pytest.mark.parametrize(("end", "cause"), [("noon", "such as 18:30"), ("12:00", "No period covers 12:00")])
def test_a_refused_period_loses_nothing_typed(engineer, end, cause):
    url, row = reverse("tariff-new"), {"periods-0-buy": "0,77", "periods-0-end": end}
    page = engineer.post(url, filled(engineer.get(url), name="Mine", kind="time-of-use", **row))
    assert cause in text_of(page)
    assert row.items() <= filled(page).items()


def test_a_flat_tariff_needs_its_price(engineer):
    url = reverse("tariff-new")
    page = engineer.post(url, filled(engineer.get(url), name="Flat"))
    assert "needs a buying price" in text_of(page)
    assert "−0.0500" in text_of(engineer.post(url, filled(page, buy_price="-0.05"), follow=True))
    assert "Flat" in text_of(engineer.get(reverse("tariff-list")))


def test_currency_and_kind_are_fixed_once_in_use(engineer, api, spot):
    Depot.objects.create(name="Yard", tariff=spot, site_limit_kw=10)
    engineer.post(spot.url("edit"), filled(engineer.get(spot.url("edit")), name="Renamed", currency="USD"))
    assert Tariff.objects.values_list("name", "currency").get() == ("Renamed", "EUR")
    for field, value in {"currency": "USD", "kind": "flat"}.items():
        assert field in api("engineer").patch(f"{URL}{spot.pk}/", {field: value}).json()["fields"]


@pytest.mark.parametrize("overlap", ["keep", "replace"])
def test_merging_agrees_with_a_list_of_minutes(spot, overlap):
    rng, expected = random.Random(1), np.full(200, np.nan)
    for _ in range(25):
        edges = sorted(rng.sample(range(200), 8))
        periods = [(edges[at], edges[at + 1], rng.randint(-1, 1)) for at in rng.sample(range(7), 3)]
        in_seconds = [(60 * start, 60 * end, price) for start, end, price in periods]
        if differing := sum((abs(expected[start:end] - price) > 0).any() for start, end, price in periods):
            with pytest.raises(InputError, match=f"^{differing} period"):
                series.extend(spot, "buy", in_seconds)
        series.extend(spot, "buy", in_seconds, overlap if differing else "ask")
        for start, end, price in periods:
            expected[start:end][np.isnan(expected[start:end]) | (overlap == "replace")] = price
        stored = tariffs.joined(tariffs.steps(spot, "buy"))
        assert (np.diff(stored.edges_s) > 0).all()
        np.testing.assert_array_equal(stored.at(60.0 * np.arange(200)), expected)


def test_a_thinned_series_keeps_its_peak_and_its_hole():
    per_kwh = np.random.default_rng(0).random(35_000)
    per_kwh[[777, 20_000]] = 9, np.nan
    line = tariff_display.outline(Prices(900.0 * np.arange(35_001), per_kwh), "UTC")
    assert len(line["y"]) < 2100
    assert {9, None} <= set(line["y"])


def test_the_api_adds_dated_prices_and_invents_none(api, engineer, spot):
    client, url = api("engineer"), f"{URL}{spot.pk}/prices/"
    hours = [
        {"start": f"2026-03-01T0{hour}:00Z", "end": f"2026-03-01T0{hour + 1}:00Z", "per_kwh": 1} for hour in (0, 2)
    ]
    for faulty in ({"periods": hours * 2}, {"periods": hours, "currency": "USD"}, {"periods": []}):
        assert client.post(url, faulty).status_code == 400
    assert client.post(url, {"periods": hours}).status_code == 204
    found = client.get(url, {"start": "2026-03-01T00:30Z", "end": "2026-03-02T00:00Z"}).json()
    assert ([row["start"][11:16] for row in found["buy"]], found["sell"]) == (["00:30", "02:00"], None)
    assert client.get(url, {"start": "2026-03-01T00:30", "end": "2026-03-02T00:00Z"}).status_code == 400
    page = text_of(engineer.get(spot.url("detail")))
    assert "until 2026-03-01 03:00" in page
    assert "1 hole" in page


def test_the_api_checks_a_schedule_as_the_form_does(api):
    client, tariff = api("engineer"), {"name": "Night", "kind": "time-of-use"}
    refused = client.post(URL, tariff | {"schedule": {"periods": [{"buy": 1, "end": "12:00"}]}})
    assert "No period covers" in refused.json()["detail"]
    assert client.post(URL, tariff | {"schedule": {"periods": [{"buy": 1}]}}).status_code == 201
