import csv
import io

import openpyxl
import pytest

from fleet.models import Mine
from tests.support.fleet import make_profile, make_study, make_truck

LISTS = [f"/fleet/{name}/" for name in ("mines", "trucks", "truck-models", "profiles", "studies")] + [
    "/cells/",
    "/reports/",
]


def names(response):
    return [row.record.name for row in response.context["table"].paginated_rows]


def test_a_list_searches_filters_sorts_and_pages(engineer):
    for number in range(30):
        make_truck(f"CA-{number:02}", mine="North" if number < 27 else "South")
    south = Mine.objects.get(name="South")
    assert names(engineer.get("/fleet/trucks/?q=south+28")) == ["CA-28"]
    assert names(engineer.get(f"/fleet/trucks/?mine={south.pk}&sort=-name")) == ["CA-29", "CA-28", "CA-27"]
    assert names(engineer.get("/fleet/trucks/?page=2")) == [f"CA-{number}" for number in range(25, 30)]
    assert len(engineer.get("/fleet/trucks/?q=north&export=csv").text.splitlines()) == 1 + 27


def test_exports_keep_numbers_as_numbers_and_names_as_text(engineer):
    make_truck(mine="=1+1", temperature_c=-5)
    sheet = openpyxl.load_workbook(io.BytesIO(engineer.get("/fleet/mines/?export=xlsx").content)).active
    assert (sheet["A2"].value, sheet["A2"].data_type, sheet["G2"].value) == ("=1+1", "s", -5)
    row = list(csv.reader(io.StringIO(engineer.get("/fleet/mines/?export=csv").text)))[1]
    assert (row[0], float(row[6])) == ("'=1+1", -5)


def test_every_list_sorts_by_every_column_and_exports_in_few_queries(engineer, work, django_assert_max_num_queries):
    for number in range(4):
        make_study(work, make_profile(work, make_truck(mine=f"Mine {number}")), cells=390)
    for address in LISTS:
        for column in engineer.get(address).context["table"].columns:
            with django_assert_max_num_queries(8):
                assert engineer.get(address, {"sort": column.name}).status_code == 200
        assert engineer.get(address, {"export": "xlsx"}).content.startswith(b"PK")


@pytest.mark.parametrize("query", ["page=99", "page=x", "sort=nothing", "mine=x", "q=%00", "mine=99999999999999999999"])
def test_an_odd_address_breaks_nothing(engineer, query):
    make_truck()
    assert engineer.get(f"/fleet/trucks/?{query}").status_code == 200


@pytest.mark.parametrize("query", ["conceicao", "CONCEIÇÃO", "(norte"])
def test_a_search_minds_neither_case_nor_accents(engineer, query):
    make_truck(mine="Conceição (Norte)")
    make_truck(mine="Araxá")
    assert names(engineer.get("/fleet/mines/", {"q": query})) == ["Conceição (Norte)"]
