import pytest

from simcore.cells.services import default_cell
from simcore.engine.battery.cell import BUILT_IN_CELLS, DEFAULT_CELL
from simcore.models import LibraryCell
from tests.support.pages import as_filled, text_of


def copy_with(client, **changes):
    form = client.get(f"/cells/new/?copy={default_cell().pk}").context["form"]
    return client.post("/cells/new/", as_filled(form, name="Ours", **changes), follow=True)


def test_a_copy_keeps_every_figure_and_is_plotted(engineer):
    charts = copy_with(engineer).context["document"].charts
    ours, built_in = LibraryCell.objects.get(name="Ours").cell, BUILT_IN_CELLS[DEFAULT_CELL]
    assert (ours.parameters, ours.ocv_soc, ours.ocv_v) == (built_in.parameters, built_in.ocv_soc, built_in.ocv_v)
    real_mohm = charts[1].traces[0]["x"]
    assert (real_mohm[0], real_mohm[-1]) == pytest.approx((9.95 + 8.45, 9.95), abs=0.01)


@pytest.mark.parametrize(
    "ocv", ["0\t2.5\n50\t3.3\n100\t3.5", "SoC;V\r\n100;3,5\r\n50;3,3\r\n0;2,5\r\n", "0 % 2,5 V\n50, 3.3\n\n100,3.5"]
)
def test_an_ocv_table_is_read_however_it_is_pasted(engineer, ocv):
    copy_with(engineer, ocv=ocv)
    cell = LibraryCell.objects.get(name="Ours")
    assert (cell.ocv_soc, cell.ocv_v) == ([0, 0.5, 1], [2.5, 3.3, 3.5])


def test_a_bad_table_is_named_and_what_was_typed_is_kept(engineer):
    response = copy_with(engineer, ocv="0 2.5\nhalf 3.3\n100 3.5", capacity_ah="3,1")
    assert "Line 2" in text_of(response)
    assert 'value="3,1"' in response.text
    assert "must rise" in text_of(copy_with(engineer, ocv="0 3.5\n100 2.5"))


def test_a_built_in_cell_can_be_neither_changed_nor_deleted(engineer, api):
    cell = default_cell()
    assert "built in" in text_of(engineer.post(cell.url("edit"), {"name": "Changed"}, follow=True))
    assert engineer.post(cell.url("delete")).status_code == 409
    assert api("engineer").patch(f"/api/v1/cells/{cell.pk}/", {"name": "Changed"}).status_code == 409
    assert default_cell().name == cell.name


def test_the_api_takes_a_downloaded_cell_file(engineer, api):
    file = engineer.get(default_cell().url("file")).json() | {"name": "Ours"}
    assert api("engineer").post("/api/v1/cells/", file).json()["ocv_v"] == file["ocv_v"]
    refusal = api("engineer").post("/api/v1/cells/", file | {"name": "Other", "ocv_v": [3, 3.1]})
    assert "equally long" in refusal.json()["detail"]
