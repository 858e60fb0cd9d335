import pytest

from simcore.base.errors import InputError
from simcore.engine.sizing.settings import SizingSettings


def test_diesel_price_and_yearly_rate_set_the_values_in_effect():
    settings = SizingSettings.parse({"diesel_price_per_litre": 6, "litres_per_kwh": 0.25, "yearly_rate": 0.1})

    assert settings.energy_price == pytest.approx(1.5)
    assert (1 + settings.monthly_rate) ** 12 == pytest.approx(1.1)
    assert SizingSettings.parse(settings.to_json()) == settings


def test_prices_per_kwh_and_month_can_be_read_per_litre_and_year():
    settings = SizingSettings(energy_price=2.53, monthly_rate=0.01)

    assert settings.effective_diesel_price_per_litre == pytest.approx(10)
    assert settings.effective_yearly_rate == pytest.approx(0.126825, abs=1e-6)


def test_a_later_energy_price_replaces_the_diesel_price():
    assert SizingSettings(diesel_price_per_litre=6).with_values({"energy_price": 3}).energy_price == 3


@pytest.mark.parametrize(
    ("values", "named"),
    [
        ({"soc_min": 0.9, "soc_max": 0.5}, "soc_min.*soc_max"),
        ({"max_cells": 389}, "max_cells.*series_cells"),
        ({"series_cells": 1}, "max_cells.*series_cells.*bayes"),
        ({"energy_price": 1, "diesel_price_per_litre": 5}, "diesel_price_per_litre.*energy_price"),
    ],
)
def test_settings_that_clash_are_both_named(values, named):
    with pytest.raises(InputError, match=named):
        SizingSettings.parse(values)
