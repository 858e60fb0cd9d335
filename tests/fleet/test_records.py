from fleet.models import Mine, Study, Truck, TruckModel
from simcore.models import Job, Report, Upload
from tests.support.fleet import make_study, make_truck
from tests.support.pages import as_filled, text_of


def test_a_mine_takes_its_rate_in_percent_and_keeps_what_was_typed(engineer):
    form = as_filled(engineer.get("/fleet/mines/new/").context["form"], name="North", yearly_rate="12,5")
    refused = engineer.post("/fleet/mines/new/", form | {"hours_per_day": "25"})
    assert "Enter 24 or less" in refused.text
    assert 'value="12,5"' in refused.text
    engineer.post("/fleet/mines/new/", form)
    assert (Mine.objects.get().yearly_rate, Mine.objects.get().created_by.username) == (0.125, "engineer")


def test_another_currency_asks_for_its_prices(engineer):
    form = as_filled(engineer.get("/fleet/mines/new/").context["form"], name="North", currency="USD")
    refused = engineer.post("/fleet/mines/new/", form | {"diesel_price_per_litre": "1.1"})
    assert refused.text.count("still the price in BRL") == 2
    engineer.post("/fleet/mines/new/", form | {"prices_are_right": "on"})
    assert Mine.objects.get().currency == "USD"


def test_prices_left_in_reais_are_pointed_out_in_another_currency(engineer):
    mine = make_truck(currency="USD", diesel_price_per_litre=1.2, converter_price_per_kw=80).mine
    assert "count as USD: pack price." in text_of(engineer.get(mine.get_absolute_url()))


def test_a_truck_model_can_be_copied_and_must_fit_one_string(engineer):
    form = as_filled(engineer.get("/fleet/truck-models/new/?copy=1").context["form"], name="Ours")
    assert "“Room for cells”" in text_of(engineer.post("/fleet/truck-models/new/", form | {"max_cells": "100"}))
    assert engineer.post("/fleet/truck-models/new/", form | {"engine_kw": "0"}).context["form"].has_error("engine_kw")
    assert "below the bus voltage" in engineer.post("/fleet/truck-models/new/", form | {"bus_voltage_v": "1800"}).text
    engineer.post("/fleet/truck-models/new/", form)
    assert TruckModel.objects.get(name="Ours").grid_kw == 2759


def test_a_mine_has_each_truck_once(engineer):
    truck = make_truck()
    response = engineer.post("/fleet/trucks/new/", {"name": truck.name, "mine": truck.mine_id, "model": truck.model_id})
    assert "already has a truck" in response.text
    assert Truck.objects.count() == 1


def test_what_a_report_rests_on_is_not_deleted_and_the_reason_is_given(engineer, work):
    study = make_study(work, cells=390)
    truck = study.profile.truck
    for record, dependant in [
        (study.profile, study),
        (truck, study.profile),
        (truck.mine, truck),
        (truck.model, truck),
    ]:
        response = engineer.post(record.url("delete"))
        assert response.status_code == 409
        assert f"“{dependant}”" in text_of(response)
        record.refresh_from_db()


def test_deleting_a_study_and_then_its_profile_leaves_nothing(engineer, work, django_capture_on_commit_callbacks):
    study = make_study(work, cells=390)
    upload = study.profile.upload
    with django_capture_on_commit_callbacks(execute=True):
        engineer.post(study.url("delete"))
        engineer.post(study.profile.url("delete"))
    assert not any(model.objects.exists() for model in (Study, Report, Upload, Job))
    assert not any(file.storage.exists(file.name) for file in (upload.file, upload.arrays))
