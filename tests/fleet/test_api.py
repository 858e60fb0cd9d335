import pytest
from drf_spectacular.drainage import GENERATOR_STATS

from fleet.models import Mine, Study
from simcore.models import Upload
from tests.support.fleet import log_file, make_profile, make_truck

UPLOADS = "/api/v1/uploads/profile/"


@pytest.fixture
def client(api):
    return api("engineer")


def test_a_program_goes_from_a_new_mine_to_a_result(client, work):
    mine = client.post("/api/v1/mines/", {"name": "North", **Mine.default_settings(), "hours_per_day": 10}).json()
    truck = client.post("/api/v1/trucks/", {"name": "CA-07", "mine": mine["id"], "model": 1}).json()
    upload = client.post(UPLOADS, {"file": log_file(), "truck": truck["id"]}, format="multipart")
    assert (upload.status_code, upload.json()["state"]) == (202, "reading")
    work()
    profile = client.get(f"{UPLOADS}{upload.json()['id']}/").json()["record"]
    study = client.post(
        "/api/v1/studies/", {"profile": profile, "settings": {"energy_price": 3, "monthly_rate": 0}}
    ).json()
    assert (study["job"]["status"], study["report"]) == ("queued", None)
    work()
    report_id = client.get(f"/api/v1/studies/{study['id']}/").json()["report"]
    result = client.get(f"/api/v1/reports/{report_id}/").json()["result"]
    assert result["best"]["baseline_cost"] == pytest.approx(3 * 75 * 6 * 10 * 30 * 60)
    assert result["notes"]
    assert all(isinstance(note, str) for note in result["notes"])
    assert client.get(f"/api/v1/reports/{report_id}/xlsx/").content.startswith(b"PK")
    assert client.delete(f"/api/v1/profiles/{profile}/").status_code == 409


def test_an_ambiguous_file_waits_for_an_answer(client, work):
    file = log_file("time_s,power\n0,3600\n1,0\n")
    address = (
        f"{UPLOADS}{client.post(UPLOADS, {'file': file, 'truck': make_truck().pk}, format='multipart').json()['id']}/"
    )
    work()
    upload = client.get(address).json()
    assert (upload["state"], upload["reading"]["questions"][0]["setting"]) == ("unconfirmed", "power_unit")
    client.post(f"{address}answer/", {"power_unit": "kW"})
    work()
    assert client.get(f"/api/v1/profiles/{client.get(address).json()['record']}/").json()["traction_kwh"] == 1
    assert client.post(f"{address}answer/", {"power_unit": "W"}).status_code == 400


@pytest.mark.parametrize("wrong", [{"sign": "up"}, {"sing": "negative"}, {"truck": 999}])
def test_a_refused_upload_keeps_nothing(client, wrong):
    response = client.post(UPLOADS, {"file": log_file(), "truck": make_truck().pk} | wrong, format="multipart")
    assert (response.status_code, response.json()["fields"].keys()) == (400, wrong.keys())
    assert not Upload.objects.exists()


@pytest.mark.parametrize(
    ("settings", "named"),
    [({"energy_prize": 2}, "energy_prize"), ({"c_rate": -1}, "c_rate"), ({"soc_min": 1}, "soc_max"), ([1], "object")],
)
def test_bad_settings_are_named(client, work, settings, named):
    response = client.post("/api/v1/studies/", {"profile": make_profile(work).pk, "settings": settings})
    assert (response.status_code, named in response.json()["detail"]) == (400, True)
    assert not Study.objects.exists()


def test_a_study_can_be_cancelled_and_retried(client, work):
    job = client.post("/api/v1/studies/", {"profile": make_profile(work).pk}).json()["job"]["id"]
    assert client.post(f"/api/v1/jobs/{job}/cancel/").json()["status"] == "cancelled"
    assert client.post(f"/api/v1/jobs/{job}/retry/").json()["status"] == "queued"


def test_the_schema_derives_from_the_declared_settings(client):
    schemas = client.get("/api/v1/schema/").json()["components"]["schemas"]
    c_rate = schemas["StudyRequest"]["properties"]["settings"]["properties"]["c_rate"]
    assert (c_rate["default"], c_rate["maximum"]) == (4, 100)
    assert schemas["ProfileUploadRequest"]["properties"]["sign"]
    assert not GENERATOR_STATS, "the schema was generated with warnings"


def test_a_database_rule_is_refused_in_its_own_words(client):
    response = client.patch("/api/v1/truck-models/1/", {"bus_voltage_v": 1800})
    assert (response.status_code, "below the bus voltage" in response.json()["detail"]) == (400, True)


def test_not_a_number_is_refused(client):
    assert client.patch("/api/v1/truck-models/1/", {"engine_kw": "nan"}).status_code == 400
