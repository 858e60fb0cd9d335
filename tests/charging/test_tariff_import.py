from datetime import datetime
from zoneinfo import ZoneInfo

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from charging import tariffs
from charging.models import Tariff
from simcore.uploads.models import Upload
from tests.support.pages import as_filled, text_of


def day(number, price=0.1, currency="EUR"):
    rows = "".join(f"2026-03-{number:02}T{hour:02}:00:00Z,{price + hour / 100:.2f}\n" for hour in range(24))
    return SimpleUploadedFile("spot.csv", f"start,price ({currency}/kWh)\n{rows}".encode())


@pytest.fixture
def confirm(engineer):
    def confirm(**details):
        upload = Upload.objects.first()
        page = engineer.get(upload.url("detail")).context
        sent = as_filled(page["mapping"]) | as_filled(page["details"], job=upload.job_id, confirm="", **details)
        return engineer.post(upload.url("detail"), sent, follow=True)

    return confirm


@pytest.fixture
def send(engineer, work, confirm):
    def send(file, query="", **details):
        engineer.post(reverse("upload-new", args=["tariff"]) + query, {"file": file})
        work()
        return confirm(**details)

    return send


@pytest.fixture
def spot(send):
    page = send(day(1), side="both", new_time_zone="Europe/Lisbon")
    return page.context["record"]


def test_the_next_day_extends_a_series_and_the_same_day_changes_nothing(send, spot):
    for number in (2, 2):
        assert "until 2026-03-03 00:00" in text_of(send(day(number), f"?tariff={spot.pk}"))
    assert (spot.currency, spot.prices.filter(side="buy").count(), spot.prices.count()) == ("EUR", 48, 96)


def test_the_next_file_is_for_selling_only_where_the_series_is(send):
    feed_in = send(day(1), side="sell", new_time_zone="Europe/Lisbon").context["record"]
    send(day(2), f"?tariff={feed_in.pk}")
    assert [price.side for price in feed_in.prices.all()] == ["sell"] * 48


def test_selling_prices_of_their_own_are_not_continued_with_buying_prices(send, spot):
    send(day(1, 0.01), tariff=spot.pk, side="sell", overlap="replace")
    send(day(2), f"?tariff={spot.pk}")
    assert [spot.prices.filter(side=side).count() for side in ("buy", "sell")] == [48, 24]


def test_other_prices_for_the_same_hours_are_asked_about(send, confirm, spot):
    assert "24 periods have other prices" in text_of(send(day(1, 0.5), tariff=spot.pk))
    assert spot.prices.filter(side="buy").first().per_kwh == 0.1
    confirm(tariff=spot.pk, overlap="replace")
    assert [spot.prices.filter(side=side).first().per_kwh for side in ("buy", "sell")] == [0.5, 0.1]


def test_another_currency_is_refused(send, spot):
    assert "never mixes currencies" in text_of(send(day(2, currency="GBP"), tariff=spot.pk))
    assert spot.prices.count() == 48


def test_deleting_a_tariff_deletes_its_uploads(engineer, spot):
    engineer.post(spot.url("delete"))
    assert (Tariff.objects.count(), Upload.objects.count()) == (0, 0)


def test_a_rate_from_openei_becomes_a_time_of_use_tariff(send, shared_data):
    with (shared_data / "tariffs/urdb_fpl_gsldt1.json").open("rb") as file:
        tariff = send(file, "?timezone=America/New_York").context["record"]
    zone = ZoneInfo("America/New_York")
    summer = tariffs.prices(tariff, "buy", datetime(2026, 7, 1, tzinfo=zone), datetime(2026, 7, 2, tzinfo=zone))
    assert (tariff.kind, tariff.currency) == ("time-of-use", "USD")
    assert [datetime.fromtimestamp(edge_s, zone).hour for edge_s in summer.edges_s] == [0, 12, 21, 0]


def test_the_api_imports_a_file_into_a_series(api, work, spot):
    client = api("engineer")
    sent = client.post("/api/v1/uploads/tariff/", {"file": day(2), "tariff": spot.pk}, format="multipart").json()
    work()
    assert client.get(f"/api/v1/uploads/tariff/{sent['id']}/").json()["record"] == spot.pk
    assert spot.prices.count() == 72
