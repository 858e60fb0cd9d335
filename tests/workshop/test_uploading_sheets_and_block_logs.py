import pytest

from simcore.models import Upload
from tests.support.block_logs import as_csv, drive
from tests.support.fleet import log_file
from tests.support.pages import as_filled, assert_valid_plotly, text_of
from workshop.models import BlockLog, Layout, Module, ModuleTest, ModuleType, Sheet
from workshop.services import repairs, stock
from workshop.uploads.block_log import describe_ranking


def open_repair(layout="prius-gen3"):
    return repairs.open_repair(stock.add_pack("Pack", Layout.objects.get(key=layout), None), None)


def six_cell():
    return ModuleType.objects.get(key="6-cell")


@pytest.fixture
def confirm(signed_in, work):
    """Upload a file and confirm its preview. Gives the refusal's page as text, or None once it is saved."""
    client = signed_in("technician")

    def confirm(kind, text, **query):
        assert "made-up example" in text_of(client.get(f"/uploads/new/{kind}/"))
        address = client.post(f"/uploads/new/{kind}/", {"file": log_file(text)}, query_params=query).url
        work()
        shown = client.get(address).context
        values = as_filled(shown["mapping"]) | as_filled(shown["details"], job=shown["upload"].job_id, confirm="")
        page = client.post(address, values)
        if page.status_code != 302:
            return text_of(page)
        assert Upload.objects.first().is_confirmed
        return None

    return confirm


def test_a_repair_s_sheet_names_modules_by_position_label_or_serial(confirm):
    repair = open_repair()
    repair.pack.modules.filter(position=21).update(serial="K9X")
    label = repair.pack.modules.get(position=20).name
    text = f"Module,Cycle 1 (Ah),Cycle 2 (Ah)\n7,3,3.2\nM8,2,\nMódulo 09,4,\n{label},5,\nk9x,1,\n"
    assert confirm("capacities", text, repair=repair.pk) is None
    tested = repair.pack.modules.exclude(capacity_ah=None).values_list("position", "capacity_ah")
    assert dict(tested) == {7: 3.2, 8: 2, 9: 4, 20: 5, 21: 1}
    assert repair.tests.filter(upload=Sheet.objects.get(repair=repair).upload).count() == 5
    assert repair.tests.get(procedure="exercise").first_capacity_ah == 3


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("29,3,7", "positions run from 1 to 28"),
        ("M1,3,7", "same module as on line 2"),
        ("SPARE,3,7", "not in this pack"),
        ("3,dead,7", "is no capacity"),
        ("3,3,78", "cannot be the rest voltage"),
    ],
)
def test_one_bad_row_is_named_and_nothing_is_saved(confirm, row, cause):
    stock.add_module(six_cell(), None, "SPARE")
    page = confirm("capacities", f"Module,Ah,OCV (V)\n1,3,7.8\n2,4,7.8\n{row}\n", repair=open_repair().pk)
    assert all(part in page for part in ("Line 4", cause, "Nothing was saved"))
    assert not ModuleTest.objects.exists()
    assert not Module.objects.exclude(capacity_ah=None).exists()


def test_a_shelf_sheet_adds_the_modules_that_are_new(confirm):
    stock.add_module(six_cell(), None, "A1")
    assert confirm("capacities", "Serial,mAh\na1,4100\nA2,3900\n", module_type=six_cell().pk) is None
    assert list(Module.objects.values_list("serial", "place", "capacity_ah")) == [
        ("A1", "stock", 4.1),
        ("A2", "stock", 3.9),
    ]


@pytest.mark.parametrize(("name", "cause"), [("LEXUS", "another type"), ("M-99999", "No module has this label")])
def test_a_refused_shelf_sheet_adds_no_module(confirm, name, cause):
    stock.add_module(ModuleType.objects.get(key="8-cell"), None, "LEXUS")
    assert cause in confirm("capacities", f"Serial,Ah\nNEW,4\n{name},4\n", module_type=six_cell().pk)
    assert Module.objects.count() == 1


def test_a_sheet_is_for_either_an_open_repair_or_the_shelf(confirm):
    repair, text = open_repair(), "Module,Ah\n1,3\n"
    assert "Choose either" in confirm("capacities", text)
    assert "Choose either" in confirm("capacities", text, repair=repair.pk, module_type=six_cell().pk)
    repairs.cancel(repair, None)
    assert "still open" in confirm("capacities", text, repair=repair.pk)


def test_percentages_of_another_nominal_capacity_are_refused(confirm):
    small = ModuleType.objects.create(key="small", name="Small", cells=6, nominal_ah=4)
    assert "hold 4 Ah when new" in confirm("capacities", "Module,%\nA,50\n", module_type=small.pk)
    assert confirm("capacities", "Module,%\nA,50\n", module_type=six_cell().pk) is None
    assert Module.objects.get().capacity_ah == 3.25


def test_a_block_log_is_ranked_by_a_layout_that_the_workshop_added(confirm):
    Layout.objects.create(key="own", name="Own", module_type=six_cell(), blocks=[2, 3, 3, 4, 2])
    text = as_csv(*drive([12, 18, 18, 24, 12], {5: 0.4, 4: 0.25}, rows=3000))
    assert confirm("block-log", text, repair=open_repair("own").pk) is None
    summary = BlockLog.objects.get().summary
    assert (summary["weakest_blocks"][:2], summary["rows"]) == ([5, 4], 3000)
    assert len(summary["current_a"]) < 1000
    document = describe_ranking(summary)
    assert document.figures[0].text == "5"
    for chart in document.charts:
        assert_valid_plotly(chart)


def test_another_car_s_block_log_is_refused(confirm):
    assert "The log has 14 blocks" in confirm("block-log", as_csv(*drive()), repair=open_repair("prius-c").pk)
    assert not BlockLog.objects.exists()


def test_a_log_at_idle_names_no_block(confirm):
    assert confirm("block-log", as_csv(*drive(swing_a=1)), repair=open_repair().pk) is None
    assert describe_ranking(BlockLog.objects.get().summary).figures[0].remark == "this log cannot tell"


@pytest.mark.parametrize(("name", "spread_v"), [("prius-c-blocks-0.csv", 0.110), ("prius-c-blocks-4.csv", 0.116)])
def test_real_logs_become_evidence(confirm, shared_data, name, spread_v):
    text = (shared_data / "workshop" / name).read_text()
    assert confirm("block-log", text, repair=open_repair("prius-c").pk) is None
    summary = BlockLog.objects.get().summary
    assert (summary["weakest_blocks"][0], summary["mean_spread_v"]) == (6, pytest.approx(spread_v, abs=0.001))
    assert "Blocks 5 and 6" in describe_ranking(summary).notes[0].text


@pytest.mark.parametrize(
    ("kind", "text"), [("capacities", "Module,Ah\n1,3\n"), ("block-log", as_csv(*drive(rows=30)))], ids=["sheet", "log"]
)
def test_by_api_a_clear_file_confirms_itself(api, work, kind, text):
    client, address = api("technician"), f"/api/v1/uploads/{kind}/"
    assert client.post(address, {"file": log_file(text)}, format="multipart").status_code == 400
    assert (
        client.post(address, {"file": log_file(text), "repair": open_repair().pk}, format="multipart").status_code
        == 202
    )
    work()
    assert Upload.objects.get().record.repair.is_open
