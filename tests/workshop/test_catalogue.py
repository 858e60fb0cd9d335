"""The catalogue's rules, which hold on its pages and in the API alike."""

import pytest

from tests.support.pages import as_filled, text_of
from workshop.models import FaultCode, Layout, ModuleType
from workshop.services import diagnosis, stock

PAGES = "/workshop/catalogue/"


@pytest.fixture
def admin(signed_in):
    return signed_in("administrator")


@pytest.fixture
def used_layout(db):
    return stock.add_pack("Pack", Layout.objects.get(key="prius-gen3"), None).layout


def submit(client, address, **changes):
    return client.post(address, as_filled(client.get(address).context["form"], **changes))


def add_layout(admin, blocks):
    return submit(admin, f"{PAGES}layouts/new/", name="Estima", key="estima", module_type=1, blocks=blocks)


@pytest.mark.parametrize(
    ("typed", "blocks"),
    [("14 x 2", [2] * 14), ("3×1", [1, 1, 1]), ("2, 2, 4, 4", [2, 2, 4, 4]), ("2 X 2; 4 2", [2, 2, 4, 2])],
)
def test_blocks_are_typed_as_a_product_or_a_list_and_survive_an_edit(admin, typed, blocks):
    add_layout(admin, typed)
    assert submit(admin, Layout.objects.get(key="estima").url("edit")).status_code == 302
    assert Layout.objects.get(key="estima").blocks == blocks


@pytest.mark.parametrize("typed", ["", ",", "14 x", "0 x 2", "2, 0", "-2", "2.5", "999 x 999", "two", "²"])
def test_blocks_that_make_no_pack_are_refused_and_stay_typed(admin, typed):
    form = add_layout(admin, typed).context["form"]
    assert (list(form.errors), form["blocks"].value()) == (["blocks"], typed)


def test_a_layout_in_use_may_only_be_split_differently(admin, api, used_layout):
    program, address = api("administrator"), f"/api/v1/layouts/{used_layout.pk}/"
    other_type = ModuleType.objects.get(key="8-cell").pk
    for key, typed, sent in [("blocks", "15 x 2", [2] * 15), ("module_type", other_type, other_type)]:
        assert list(submit(admin, used_layout.url("edit"), **{key: typed}).context["form"].errors) == [key]
        assert list(program.patch(address, {key: sent}).json()["fields"]) == [key]
    submit(admin, used_layout.url("edit"), blocks="7 x 4")
    assert program.get(address).json()["blocks"] == [4] * 7
    assert program.delete(address).status_code == admin.post(used_layout.url("delete")).status_code == 409


def test_a_type_keeps_its_cells_only_while_modules_use_it(admin, api, used_layout):
    used, unused, program = used_layout.module_type, ModuleType.objects.get(key="8-cell"), api("administrator")
    assert "keeps its 6 cells" in text_of(submit(admin, used.url("edit"), cells=7))
    assert list(program.patch(f"/api/v1/module-types/{used.pk}/", {"cells": 7}).json()["fields"]) == ["cells"]
    assert program.patch(f"/api/v1/module-types/{unused.pk}/", {"cells": 7}).json()["cells"] == 7


def test_a_new_code_is_stored_as_it_is_read_and_then_explained(admin, api):
    submit(admin, f"{PAGES}fault-codes/new/", name=" p3o4o", kind="weak-block", blocks="3", meaning="Block 3 is weak.")
    (fault,) = diagnosis.faults_in("P3040")
    assert (fault.blocks, str(fault.meaning)) == ((3,), "Block 3 is weak.")
    again = api("administrator").post("/api/v1/fault-codes/", {"name": "p3o40", "kind": "umbrella", "meaning": "Any"})
    assert "already exists" in again.json()["fields"]["name"][0]


@pytest.mark.parametrize(
    ("kind", "blocks"), [("weak-block", []), ("isolation", [3]), ("weak-block", [0]), ("weak-block", [20, 19])]
)
def test_only_a_weak_block_code_names_blocks_and_it_must(admin, api, kind, blocks):
    code = {"name": "P3040", "kind": kind, "meaning": "Something"}
    page = admin.post(f"{PAGES}fault-codes/new/", code | {"blocks": ", ".join(map(str, blocks))})
    answer = api("administrator").post("/api/v1/fault-codes/", code | {"blocks": blocks})
    assert list(page.context["form"].errors) == list(answer.json()["fields"]) == ["blocks"]


@pytest.mark.parametrize("model", [Layout, ModuleType, FaultCode])
def test_a_technician_reads_the_catalogue_but_cannot_change_it(signed_in, model):
    technician, record = signed_in("technician"), model.objects.first()
    for address in (model.list_url(), f"{model.list_url()}?export=csv", record.url("detail")):
        assert record.name in technician.get(address).text
    assert technician.post(record.url("edit")).status_code == technician.post(record.url("delete")).status_code == 403


def test_the_built_in_catalogue_meets_its_own_rules(db):
    for model in (Layout, ModuleType, FaultCode):
        assert model.objects.exists()
        for record in model.objects.all():
            record.full_clean()
