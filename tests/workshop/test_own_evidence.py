import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from simcore.base.messages import msg
from tests.support.pages import assert_valid_plotly, text_of
from tests.support.small_packs import repair_with, spare
from workshop import evidence
from workshop.services import repairs, testing

pytestmark = pytest.mark.django_db

OWN = [3.0, 5.0, 6.0, 6.0, 6.0, 6.0, 6.0, 9.0]


def decided(repair, swaps=None):
    repairs.overrule(repair, "replace-modules", swaps or {}, "Because", None)
    return repair


def finished(repair, swaps=None, returned=""):
    decided(repair, swaps)
    if swaps:
        repairs.record_swap(repair, (), None)
    repairs.finish(repair, {"road_test_km": 20, "returned_text": returned}, None)
    return repair


def test_a_code_goes_to_the_weakest_module_of_its_block_and_the_partner_is_left_out():
    decided(repair_with(OWN, "P0A80 P3011"))
    repair_with(OWN, "P3011")  # not decided
    found = evidence.codes()
    assert found.of_nominal == [(0.3, True), *[(0.6, False)] * 5, (0.9, False)]
    assert found.of_reference == [(0.5, True), *[(1, False)] * 5, (1.5, False)]
    assert (found.repairs, found.left_out) == (1, 1)


@pytest.mark.parametrize(
    ("own", "codes", "counted", "left_out"),
    [(OWN, "P0A80", 0, 8), (OWN, "P3011 P0A1F", 0, 8), ([3.0, None, *OWN[2:]], "P3011", 6, 1), (OWN, "", 8, 0)],
)
def test_no_module_is_blamed_on_a_guess(own, codes, counted, left_out):
    decided(repair_with(own, codes))
    found = evidence.codes()
    assert ([hit for _, hit in found.of_nominal], found.left_out) == ([False] * counted, left_out)


def test_a_band_includes_its_upper_end():
    bands = evidence.in_bands([(0, True), (2.6 / 6.5, True), (0.41, False), (0.45, True), (1.2, False)], [0.47, 0.4])
    assert [(band.high, band.count, band.hits) for band in bands] == [(0.4, 2, 2), (0.47, 2, 1), (None, 1, 0)]


def test_comebacks_go_by_the_weakest_module_after_the_swap_as_it_was_then():
    fitted = spare(4.5)
    back = finished(repair_with(OWN), {1: fitted})
    repairs.open_repair(back.pack, None, comeback=True)
    testing.record(fitted, 1.0, None)
    finished(repair_with([3.0, None, *OWN[2:]]), {1: spare(7.0)}, returned="P0A80")
    moved = repair_with(OWN)
    finished(moved, {1: moved.pack.modules.get(position=2), 2: spare(7.0)})
    finished(repair_with(OWN))  # swapped nothing
    finished(repair_with([None] * 8), {1: spare(None)})
    found = evidence.comebacks()
    assert sorted(found.of_nominal) == [(0.45, True), (0.5, False), (0.6, True)]
    assert (found.with_untested, found.left_out) == (1, 1)
    assert evidence.one_line() == "This workshop has finished 5 repairs. Comebacks so far: 2."


def test_a_gain_counts_from_the_first_cycle_or_else_the_previous_valid_test(signed_in):
    module = spare(3.0)
    testing.record(module, 9.0, None, invalid_reason=msg("Withdrawn."))
    testing.record(module, 3.5, None, procedure="exercise")
    testing.record(module, 5.0, None, procedure="reconditioning", first_capacity_ah=3.75)
    testing.record(spare(None), 5.75, None, procedure="exercise", first_capacity_ah=6.0)
    testing.record(spare(None), 5.0, None, procedure="exercise")
    document = signed_in("manager").get(reverse("evidence")).context["treatments"]
    assert [figure.value for figure in document.figures] == [0.125, 1.25]
    assert document.tables[0].rows == [
        ["Exercise", 2, -0.25, 0.5, "0 of 1"],
        ["Reconditioning", 1, 1.25, 1.25, "1 of 1"],
    ]
    assert document.notes[0].text.endswith("before them: 1.")
    assert_valid_plotly(document.charts[0])


def test_samples_are_kept_apart_and_offered_only_while_there_is_nothing_else(signed_in):
    client, url = signed_in("technician"), reverse("evidence")
    assert "sample records" not in text_of(client.get(url))
    finished(repair_with(OWN, "P3011", is_sample=True), {1: spare(6.0, is_sample=True)})
    assert "See this page with the sample records" in text_of(client.get(url))
    assert "Once a repair that swapped modules is finished" in text_of(client.get(url))
    assert "no finished repair" in evidence.one_line()
    decided(repair_with(OWN))
    assert "sample records" not in text_of(client.get(url))
    response = client.get(url, {"samples": "1"})
    assert "made-up sample records" in text_of(response)
    assert response.context["codes"].tables[0].rows == [["20–30", 1, 1, 100], ["47–60", 5, 0, 0], ["80–90", 1, 0, 0]]
    for chart in (*response.context["codes"].charts, *response.context["comebacks"].charts):
        assert_valid_plotly(chart)


def test_more_records_end_the_warning_and_take_no_more_queries(signed_in):
    client = signed_in("technician")

    def after(count):
        for _ in range(count):
            finished(repair_with(OWN, "P3011"), {1: spare(6.0)})
        with CaptureQueriesContext(connection) as queries:
            notes = client.get(reverse("evidence")).context["codes"].notes
        return len(queries), any("Too few" in note.text for note in notes)

    queries, warned = after(1)
    assert warned
    assert after(9) == (queries, False)
