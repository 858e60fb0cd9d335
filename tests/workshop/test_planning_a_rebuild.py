import json
from datetime import timedelta

import pytest
from django.utils import timezone

from simcore.base.errors import InputError
from tests.support.pages import assert_valid_plotly, text_of
from tests.support.small_packs import repair_with, spare
from workshop.models import Module
from workshop.services import rebuild, repairs

pytestmark = pytest.mark.django_db

OWN = [6.0, 6.2, 2.0, 6.4, 6.6, 6.8, 7.0, 7.2]


def use(client, repair, digest, choice="keep"):
    response = client.post(f"{repair.url('rebuild')}?choice={choice}", {"digest": digest})
    repair.refresh_from_db()
    return response


def test_the_page_sets_the_plan_against_the_present_order(signed_in):
    repair, module = repair_with(OWN, "P3012"), spare(7.4, shelf="<b>B2")
    response = signed_in("technician").get(repair.url("rebuild"))
    text = text_of(response)
    assert "Keep 7 of the pack’s modules and take 1 from stock" in text
    figures = [(figure.text, figure.remark) for figure in response.context["document"].figures]
    assert figures[:2] == [("6.00\xa0Ah", "now 2.00\xa0Ah"), ("0.00\xa0Ah", "now 2.90\xa0Ah")]
    assert module.name in text
    assert "Stock, shelf <b>B2" in text
    assert "Use this plan" in text
    assert_valid_plotly(response.context["document"].charts[0])


def test_using_the_plan_reserves_its_stock_and_the_swap_gives_its_order(signed_in):
    repair, module = repair_with(OWN, "P3012"), spare(7.4)
    plan = json.loads(json.dumps(rebuild.plan_json(repair, "keep")))
    use(signed_in("technician"), repair, plan["digest"])
    assert (repair.stage, repair.verdict, list(repair.reserved.all())) == ("accepted", "replace-pack", [module])
    repairs.record_swap(repair, {3}, None)
    fitted = repair.pack.modules.order_by("position").values_list("name", flat=True)
    assert list(fitted) == [row["label"] for row in plan["modules"]]
    with pytest.raises(InputError, match="past its diagnosis"):
        rebuild.use(repair, "keep", plan["digest"], None)


def test_a_plan_that_has_changed_since_it_was_seen_is_refused(signed_in):
    first, second, client = repair_with(OWN), repair_with(OWN), signed_in("technician")
    spare(6.6), spare(7.4)
    seen = rebuild.plan_json(second)["digest"]
    rebuild.use(first, "keep", rebuild.plan_json(first)["digest"], None)
    assert "The plan has changed" in text_of(client.get(use(client, second, seen).url))
    assert second.stage == "diagnosing"


@pytest.mark.parametrize(
    ("own", "codes", "reason"),
    [(OWN, "P0AA6", "isolation fault"), ([None, *OWN[1:]], "", "every position"), ([None] * 8, "", "every position")],
)
def test_it_is_refused_under_a_safety_stop_or_with_modules_lacking(signed_in, own, codes, reason):
    repair = repair_with(own, codes)
    spare(7.4)
    text = text_of(signed_in("technician").get(repair.url("rebuild")))
    assert reason in text
    assert "Use this plan" not in text
    with pytest.raises(InputError, match=reason):
        rebuild.use(repair, "keep", rebuild.plan_json(repair)["digest"], None)


def test_a_manager_may_look_but_not_use_it(signed_in):
    repair, client = repair_with([6.0 + n / 10 for n in range(8)]), signed_in("manager")
    text = text_of(client.get(repair.url("rebuild")))
    assert "Keep 8" in text
    assert "Use this plan" not in text
    assert use(client, repair, rebuild.plan_json(repair)["digest"]).status_code == 403


def test_bad_input_is_explained_and_hides_no_isolation_code(signed_in):
    client = signed_in("technician")
    assert "keep, strongest" in text_of(client.get(repair_with(OWN).url("rebuild"), {"choice": "best"}))
    assert "isolation" in text_of(client.get(repair_with(OWN, "P3023 P0AA6").url("rebuild")))


def test_stock_with_a_stale_test_is_named(signed_in):
    repair, module = repair_with(OWN), spare(7.4)
    Module.objects.filter(pk=module.pk).update(tested_at=timezone.now() - timedelta(days=91))
    assert f"{module} was last tested over 90 days ago" in text_of(signed_in("technician").get(repair.url("rebuild")))
