import pytest
from django.urls import reverse

from tests.support.pages import text_of
from tests.support.repairing import WEAK_25, accepted, diagnosed, finished, spare
from workshop.models import Car, Layout, ModuleTest, Repair
from workshop.services import repairs, testing

pytestmark = pytest.mark.django_db

LIVE = "body may be live"


@pytest.fixture
def technician(signed_in):
    return signed_in("technician")


def test_a_refused_form_does_not_hide_an_isolation_code(technician):
    typed = {"plate": "NEW1", "scanner_text": "P0AA6"}
    assert LIVE in text_of(technician.post(reverse("repair-new"), typed))
    assert LIVE not in text_of(technician.post(reverse("repair-new"), typed | {"scanner_text": "P0A80"}))
    assert LIVE in text_of(technician.post(accepted(diagnosed()).url("codes"), typed))


def test_an_isolation_code_from_the_road_test_raises_the_alarm(technician):
    spare(4.1)
    assert LIVE in text_of(technician.get(finished(diagnosed(), returned_text="P0AA6").get_absolute_url()))


def test_a_safety_stop_invites_neither_a_swap_nor_a_drive(technician):
    page = text_of(technician.get(accepted(diagnosed("P0AA6 P3023")).get_absolute_url()))
    assert "Swap no module" in page
    assert "Do not drive" in page


def test_a_reserved_module_that_then_tests_weak_is_marked(technician):
    module, repair = spare(4.1), accepted(diagnosed())
    assert "too weak" not in text_of(technician.get(repair.get_absolute_url()))
    testing.record(module, 2.0, None)
    assert all("too weak" in text_of(technician.get(url)) for url in (repair.get_absolute_url(), repair.url("sheet")))


@pytest.mark.parametrize(("capacity_ah", "marked"), [(3.3, False), (2.0, True)])
def test_the_technicians_own_choice_is_marked_only_when_it_is_bad(technician, capacity_ah, marked):
    repair = diagnosed()
    repairs.overrule(repair, "replace-modules", {25: spare(capacity_ah)}, "budget", None)
    assert ("too weak" in text_of(technician.get(repair.get_absolute_url()))) == marked


def test_an_old_tab_cannot_record_a_swap_that_it_did_not_show(technician):
    spare(4.1)
    other, repair = spare(4.5), accepted(diagnosed())

    def shown():
        return {"seen": technician.get(repair.get_absolute_url()).context["swaps_digest"]}

    old_tab = shown()
    repairs.reconsider(repair, None)
    repairs.overrule(repair, "replace-modules", {25: other}, "stronger", None)
    assert "swaps have changed" in text_of(technician.post(repair.url("swap"), old_tab, follow=True))
    assert Repair.objects.get().stage == "accepted"
    technician.post(repair.url("swap"), shown())
    assert repair.pack.modules.get(position=25) == other


@pytest.mark.parametrize("plate", ["abc1234", "ABC 1234"])
def test_a_plate_written_another_way_is_the_same_car(technician, plate):
    form = {"layout": Layout.objects.get(key="prius-c").pk}
    technician.post(reverse("repair-new"), form | {"plate": "ABC-1234"})
    assert "already has an open repair" in technician.post(reverse("repair-new"), form | {"plate": plate}).text
    assert Car.objects.count() == 1


def test_a_cleared_cell_says_when_another_test_still_counts(technician):
    modules = diagnosed().pack.modules
    ModuleTest.objects.filter(module__position=25).update(repair=None)  # from before this repair

    def cleared(position):
        address = reverse("module-result", args=[modules.get(position=position).pk])
        return technician.post(address, {"capacity_ah": "", "unit": "Ah"}).json()["text"]

    assert "still counts: 2.60" in cleared(25)
    assert cleared(26) == ""


def test_the_work_sheet_says_what_to_buy_and_what_is_untested(technician):
    sheet = text_of(technician.get(diagnosed().url("sheet")))
    assert "Buy 1 tested module" in sheet
    assert "24 modules are untested" in sheet


def test_a_rebuild_plan_warns_of_a_dead_cell_and_an_unexplained_code(technician):
    repair = diagnosed(results=dict.fromkeys(WEAK_25, 4.0))
    ModuleTest.objects.update(rest_voltage_v=7.7)
    ModuleTest.objects.filter(module__position=25).update(rest_voltage_v=6.5)
    page = text_of(technician.get(repair.url("rebuild")))
    assert "Module 25 rests 1.20 V under" in page
    assert "no tested module is bad enough" in page
