import pytest

from workshop.models import Layout, Module, ModuleTest


@pytest.fixture
def client(api):
    return api("technician")


@pytest.fixture
def post(client):
    def posted(route, **body):
        response = client.post(f"/api/v1/{route}/", body)
        assert response.status_code in (200, 201), response.json()
        return response.json()

    return posted


@pytest.fixture
def get(client):
    return lambda route, **query: client.get(f"/api/v1/{route}/", query).json()


@pytest.fixture
def pack(post):
    car = post("cars", name="abc1d23", customer=post("customers", name="Ana")["id"])
    return post("packs", name="Pack", layout=Layout.objects.get(key="prius-gen3").pk, car=car["id"])


@pytest.fixture
def spare(post):
    module = post("modules", module_type=Layout.objects.get(key="prius-gen3").module_type_id, serial="A7")
    post("module-tests", module=module["id"], capacity_ah=4.1)
    return module["id"]


@pytest.fixture
def repair(post, pack, spare):
    """Its route, once module 25 has been found weak."""
    opened = post("repairs", pack=pack["id"], scanner_text="P0A80 P3023")
    for position, capacity_ah in {25: 2.6, 26: 3.9, 3: 3.65, 14: 4.2}.items():
        post("module-tests", module=pack["modules"][position - 1]["id"], capacity_ah=capacity_ah)
    return f"repairs/{opened['id']}"


def test_a_program_goes_from_codes_to_the_customers_report(get, post, pack, spare, repair):
    advice = get(f"{repair}/advice")
    assert (advice["verdict"], advice["replace"], type(advice["headline"])) == ("replace-modules", [25], str)
    weak = pack["modules"][24]["id"]
    assert post(f"{repair}/accept", digest=advice["digest"])["swaps"] == [{"position": 25, "old": weak, "new": spare}]
    post(f"{repair}/swap", scrapped=[25])
    assert get(f"packs/{pack['id']}")["modules"][24]["id"] == spare
    assert get(f"modules/{weak}")["place"] == "scrapped"
    assert [move["place"] for move in get(f"modules/{spare}/moves")["results"]] == ["installed", "reserved", "stock"]
    finished = post(f"{repair}/finish", road_test_km=20, price=900)
    assert (finished["stage"], finished["codes_returned"]) == ("finished", False)
    assert get(f"reports/{finished['report']}")["result"]
    assert post("repairs", pack=pack["id"], comeback=True)["comeback_of"] == finished["id"]


def test_a_rebuild_plan_says_how_many_modules_it_lacks(get, repair):
    plan = get(f"{repair}/rebuild")
    assert (plan["lacking"], type(plan["headline"])) == (28 - 4, str)  # three sound ones of its own, and the spare
    assert list(get(f"{repair}/rebuild", choice="cheapest")["fields"]) == ["choice"]


def test_advice_that_has_changed_cannot_be_accepted(client, get, repair):
    digest = get(f"{repair}/advice")["digest"]
    assert client.patch(f"/api/v1/{repair}/", {"scanner_text": "P0AA6"}).json()["scanner_text"] == "P0AA6"
    assert "has changed" in client.post(f"/api/v1/{repair}/accept/", {"digest": digest}).json()["detail"]


@pytest.mark.parametrize(("step", "stage"), [("reconsider", "diagnosing"), ("cancel", "cancelled")])
def test_an_overruling_reserves_stock_until_it_is_taken_back(get, post, repair, spare, step, stage):
    post(f"{repair}/overrule", verdict="replace-modules", note="Swollen", swaps=[{"position": 26, "module": spare}])
    assert get(f"modules/{spare}")["place"] == "reserved"
    assert (post(f"{repair}/{step}")["stage"], get(f"modules/{spare}")["place"]) == (stage, "stock")


@pytest.mark.parametrize(
    ("step", "body", "said"),
    [
        ("overrule", {"verdict": "worn", "note": "Why", "swaps": [{"position": 1, "module": None}] * 2}, "once"),
        ("overrule", {"verdict": "worn", "note": "Why", "swaps": [{"position": 29, "module": None}]}, "position 29"),
        ("finish", {"road_test_km": "nan"}, "road_test_km"),
        ("finish", {"road_test_km": 20, "returned_text": "none"}, "no code"),
        ("finish", {"road_test_km": 20}, "Diagnosing"),
        ("swap", {"scrapped": []}, "Diagnosing"),
    ],
)
def test_a_wrong_step_is_refused_with_its_cause(client, get, repair, step, body, said):
    assert said in client.post(f"/api/v1/{repair}/{step}/", body).json()["detail"]
    assert get(repair)["stage"] == "diagnosing"


def test_a_pack_has_one_open_repair_and_is_taken_apart_only_after_it(client, get, post, pack, repair):
    assert "already has an open repair" in client.post("/api/v1/repairs/", {"pack": pack["id"]}).json()["detail"]
    assert client.post(f"/api/v1/packs/{pack['id']}/take-apart/").status_code == 400
    post(f"{repair}/cancel")
    assert post(f"packs/{pack['id']}/take-apart", shelf="B2")["modules"] == []
    found = get("modules", place="stock", came_in=pack["id"], capacity_ah__gte=3.9)["results"]
    assert [(module["capacity_ah"], module["shelf"]) for module in found] == [(4.2, "B2"), (3.9, "B2")]
    assert client.patch(f"/api/v1/packs/{pack['id']}/", {"car": pack["car"]}).status_code == 400


def test_only_a_modules_serial_and_shelf_change(client, post, pack, spare):
    address = f"/api/v1/modules/{pack['modules'][0]['id']}/"
    for wrong in ({"serial": "a7"}, {"module_type": Layout.objects.get(key="rx400h").module_type_id}):
        assert client.patch(address, wrong).json()["fields"].keys() == wrong.keys()
    changed = client.patch(address, {"serial": "B1", "place": "stock"}).json()
    assert (changed["serial"], changed["place"]) == ("B1", "installed")
    assert client.post(f"{address}scrap/").status_code == 400
    assert [post(f"modules/{spare}/{step}")["place"] for step in ("scrap", "restock")] == ["scrapped", "stock"]


def test_a_wrong_test_is_invalidated_and_never_changed(client, post, spare):
    route = f"module-tests/{post('module-tests', module=spare, capacity_ah=1.4)['id']}"
    assert client.patch(f"/api/v1/{route}/").status_code == client.delete(f"/api/v1/{route}/").status_code == 405
    assert post(f"{route}/invalidate", reason="{Wrong} module")["invalid_reason"] == "{Wrong} module"
    assert Module.objects.get(pk=spare).capacity_ah == 4.1


@pytest.mark.parametrize(
    "wrong",
    [{"capacity_ah": 4100}, {"first_capacity_ah": 4100}, {"rest_voltage_v": "nan"}, {"tested_at": "2999-01-01T00:00Z"}],
)
def test_an_unbelievable_test_is_refused(client, spare, wrong):
    answer = client.post("/api/v1/module-tests/", {"module": spare, "capacity_ah": 4} | wrong).json()
    assert (answer["fields"].keys(), ModuleTest.objects.count()) == (wrong.keys(), 1)
