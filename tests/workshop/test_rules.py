import pytest

from tests.support.pages import as_filled, text_of
from workshop.models import Rules

PAGE, ROUTE = "/workshop/catalogue/", "/api/v1/rules/"


@pytest.fixture
def save(signed_in):
    admin = signed_in("administrator")
    return lambda **changes: admin.post(PAGE, as_filled(admin.get(PAGE).context["form"], **changes))


def test_only_what_was_changed_is_stored_so_thirds_stay_exact(save):
    save(watch_of_nominal="50", fall_cell_mv="4,5", workshop_name="Oficina")
    rules = Rules.current()
    assert (rules.threshold_values, rules.bench_limit_values) == ({"watch_of_nominal": 0.5}, {"fall_cell_mv": 4.5})
    assert (rules.thresholds.replace_of_reference, rules.thresholds.share_of_pack) == (2 / 3, 1 / 3)


def test_a_fraction_set_by_a_program_survives_the_page(save, api):
    api("administrator").patch(ROUTE, {"thresholds": {"share_of_pack": 2 / 7}})
    assert save(stale_after_days=30).status_code == 302
    assert Rules.current().threshold_values == {"share_of_pack": 2 / 7}


def test_going_back_to_the_defaults_keeps_the_workshops_name(save):
    save(watch_of_nominal="50", fall_cell_mv="4", workshop_name="Oficina")
    save(defaults="")
    rules = Rules.current()
    assert (rules.threshold_values, rules.bench_limit_values, rules.workshop_name) == ({}, {}, "Oficina")


def test_thresholds_that_contradict_each_other_save_nothing(save, api):
    assert "cannot be above “Watch, of nominal”" in text_of(save(replace_of_nominal="60", workshop_name="Oficina"))
    answer = api("administrator").patch(ROUTE, {"workshop_name": "Oficina", "bench_limits": {"cool_down_c": 50}})
    assert list(answer.json()["fields"]) == ["cool_down_c"]
    assert not Rules.objects.exists()


def test_a_program_changes_one_setting_at_a_time_and_restores_them_all(api):
    admin = api("administrator")
    admin.patch(ROUTE, {"thresholds": {"references": 3}})
    thresholds = admin.patch(ROUTE, {"thresholds": {"watch_of_nominal": 0.5}}).json()["thresholds"]
    assert (thresholds["references"], thresholds["watch_of_nominal"], thresholds["share_of_pack"]) == (3, 0.5, 1 / 3)
    assert admin.post(f"{ROUTE}defaults/").json()["thresholds"]["references"] == 2


@pytest.mark.parametrize("role", ["technician", "manager"])
def test_others_read_the_rules_but_cannot_change_them(save, signed_in, api, role):
    save(watch_of_nominal="51")
    assert "51" in text_of(signed_in(role).get(PAGE))
    assert signed_in(role).post(PAGE, {"defaults": ""}).status_code == 403
    assert api(role).post(f"{ROUTE}defaults/").status_code == 403
    assert api(role).get(ROUTE).json()["thresholds"]["watch_of_nominal"] == 0.51
