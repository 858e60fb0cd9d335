from pathlib import Path

import pytest

from packyard.cli.inspect import FILE_KINDS
from simcore.pages.spreadsheets import FORMS
from tests.support.repairing import spare

MANUAL = Path(__file__).parents[3] / "docs" / "files.md"


@pytest.mark.parametrize("kind", FILE_KINDS, ids=lambda kind: kind.name)
def test_each_template_is_in_the_manual_and_reads_like_its_example(signed_in, shell, tmp_path, kind):
    assert kind.example in MANUAL.read_text(encoding="utf-8")
    client, file = signed_in("administrator"), tmp_path / "file"

    def figures(content):
        file.write_bytes(content)
        return {key: value for key, value in shell.json("inspect", kind.name, file).items() if key != "used"}

    clean = figures(kind.example.encode())
    for form in FORMS:
        assert figures(client.get(f"/uploads/new/{kind.name}/template/", {"export": form}).content) == clean, form


@pytest.mark.parametrize("form", FORMS)
def test_the_stock_reads_back_as_capacities(signed_in, shell, tmp_path, form):
    modules = [spare(3.655, serial="=1+1"), spare(4.2, shelf="A;1"), spare(0.17)]
    (tmp_path / "stock").write_bytes(signed_in("technician").get("/workshop/modules/", {"export": form}).content)
    read = shell.json("inspect", "capacities", tmp_path / "stock")["modules"]
    assert [(row["name"], row["capacity_ah"]) for row in read] == [(each.name, each.capacity_ah) for each in modules]


def test_csv_for_a_portuguese_excel_has_semicolons_and_decimal_commas(signed_in):
    spare(3.65, serial="-1.5")
    row = signed_in("technician").get("/workshop/modules/?export=csv-comma").text.splitlines()[1].split(";")
    assert (row[1], row[-1]) == ("3,65", "'-1.5")
