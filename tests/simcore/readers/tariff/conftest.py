import json
from datetime import UTC, datetime

import pytest

from simcore.readers.tariff import TariffSettings, read_tariff


@pytest.fixture(scope="session")
def read(tmp_path_factory):
    """Read text, bytes, JSON or a path as prices. Every reading is also held to the promise that `used` makes."""
    upload = tmp_path_factory.mktemp("tariffs") / "upload"

    def read(content, **settings):
        if isinstance(content, dict | list):
            content = json.dumps(content)
        if isinstance(content, str | bytes):
            upload.write_bytes(content.encode() if isinstance(content, str) else content)
            content = upload
        reading = read_tariff(content, TariffSettings.parse(settings))
        if (prices := reading.data) is not None:
            again = read_tariff(content, TariffSettings.parse(reading.used)).settled()
            assert listed(again) == listed(prices)
            assert (prices.end_s > prices.start_s).all()
            assert (prices.start_s[1:] >= prices.end_s[:-1]).all()
        return reading

    return read


@pytest.fixture(scope="session")
def periods(read):
    """Each period's start in UTC, minutes and price per kWh, from a file that must raise no question."""
    return lambda content, **settings: listed(read(content, **settings).settled())


def listed(prices):
    return [
        (f"{datetime.fromtimestamp(start_s, UTC):%Y-%m-%d %H:%M}", (end_s - start_s) / 60, round(price, 8))
        for start_s, end_s, price in zip(prices.start_s, prices.end_s, prices.per_kwh.tolist(), strict=True)
    ]
