from types import SimpleNamespace

import pytest

from fleet.models import Profile
from simcore.models import Upload
from tests.support.fleet import log_file, make_truck
from tests.support.pages import text_of
from tests.support.previews import Preview


def unitless(power):
    return log_file(f"time_s,power\n0,{power}\n10,-100\n20,0\n")


@pytest.fixture
def drop(engineer, work):
    address = f"/uploads/new/profile/?truck={make_truck().pk}"
    return lambda *files: Preview(engineer, work, engineer.post(address, {"file": files}))


def test_the_next_file_with_a_header_is_read_like_the_last_but_whole(drop):
    first = drop(unitless(360))
    first.press("preview", power_unit="kW", to_s="20")
    first.press("confirm")
    second = drop(unitless(720))
    assert "has the same header" in text_of(second.page)
    assert second.page.context["upload"].settings == {"power_unit": "kW"}
    second.press("confirm")
    assert Profile.objects.first().traction_kwh == pytest.approx(2)
    assert "Question:" in text_of(drop(log_file("t (s),power\n0,900\n10,0\n")).page)


def test_files_dropped_together_learn_from_the_first(drop, engineer, work):
    first = drop(unitless(360), unitless(720), log_file(""))
    first.press("preview", power_unit="kW")
    assert "Next to confirm" in first.press("confirm")
    empty, second, _ = Upload.objects.all()
    assert (second.reading.questions, second.summary["traction_kwh"]) == ((), pytest.approx(2))
    assert "empty" in empty.job.reason


def test_the_same_file_twice_is_recognised(drop):
    assert "uploaded before" not in text_of(drop(log_file()).page)
    assert "uploaded before" in text_of(drop(log_file(name="renamed.csv")).page)


def test_a_file_is_split_by_truck(drop, engineer, work):
    rows = "".join(f"{name},{10 * step},{kw}\n" for name, kw in (("ca-07", 360), ("CA-99", 720)) for step in range(3))
    whole = drop(log_file(f"truck,time_s,power_kw\n{rows}"))
    assert "Split by truck" in whole.page.text
    known = Preview(engineer, work, engineer.post(f"{whole.address}split/", {"column": "truck"}))
    known.press("confirm")
    assert (Profile.objects.get().truck.name, Profile.objects.get().traction_kwh) == ("CA-07", pytest.approx(3))
    unknown = Preview(engineer, work, SimpleNamespace(url=Upload.objects.first().get_absolute_url()))
    assert unknown.page.context["upload"].summary["traction_kwh"] == pytest.approx(6)
    assert unknown.page.context["details"]["truck"].value() is None
    assert "Split by truck" in drop(log_file(f"truck,time_s,power_kw\n{rows}")).page.text  # not one truck, recalled
