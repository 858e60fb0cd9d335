from pathlib import Path

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

import workshop
from tests.support.bench_logs import as_csv, charge, cycle, discharge, rest
from tests.support.pages import as_filled, assert_valid_plotly, text_of
from workshop.models import ModuleTest, ModuleType, Rules
from workshop.services.stock import add_module

MADE_UP = (Path(workshop.__file__).parent / "data/nimh-bench-made-up.csv").read_text()


def module_of(cells=6, **more):
    kind = ModuleType.objects.create(key="made-up", name="Made up", cells=cells, **more)
    return add_module(kind, None, serial="S-1")


@pytest.fixture
def preview(signed_in, work):
    """Uploads a log, and gives its preview and a way to press a button there."""
    client = signed_in("technician")

    def preview(text, module):
        file = SimpleUploadedFile("log.csv", text.encode())
        address = client.post(f"/uploads/new/bench-log/?module={module.name}", {"file": file}).url

        def look():
            work()
            return client.get(address)

        def press(button, **changes):
            shown = look().context
            values = as_filled(shown["mapping"]) | as_filled(shown["details"]) | {"job": shown["upload"].job_id}
            return client.post(address, values | changes | {button: ""})

        return look(), press

    return preview


def test_a_log_becomes_its_modules_test(preview):
    page, press = preview(MADE_UP, module := module_of())
    assert all(figure in text_of(page) for figure in ("3.07 Ah", "47", "Voltage fell from its peak"))
    assert_valid_plotly(page.context["document"].charts[0])
    assert press("confirm").status_code == 302
    test = module.tests.get()
    assert (test.capacity_ah, test.stop_reason, test.valid) == (pytest.approx(3.071, abs=0.001), "DV", True)


def test_a_test_cut_short_is_kept_but_gives_the_module_no_capacity(preview):
    page, press = preview(as_csv([charge(), rest(), discharge(1, 1.2)]), module := module_of())
    assert "Not graded" in text_of(page)
    press("confirm")
    module.refresh_from_db()
    assert module.capacity_ah is None
    assert "cut short" in module.tests.get().why_invalid


def test_exercise_shows_before_and_after(preview):
    page, press = preview(as_csv([*cycle(2.2), *cycle(2.1)]), module := module_of())
    assert all(words in text_of(page) for words in ("2.20 → 2.10", "do not cure"))
    press("confirm", module="s-1")
    test = module.tests.get()
    assert (test.procedure, test.first_capacity_ah) == ("exercise", pytest.approx(2.2))


def test_the_module_must_exist_and_have_the_logs_cells(preview):
    _, press = preview(as_csv(cycle(2), cells=8), module_of(cells=8))
    assert "No module has the label" in text_of(press("confirm", module="nobody"))
    assert "has 8 cells" in text_of(press("confirm"))
    assert not ModuleTest.objects.exists()
    press("preview", **{"read-cells": 8})
    press("confirm")
    assert ModuleTest.objects.get().valid


def test_the_workshops_limits_and_the_types_nominal_capacity_count(preview):
    Rules(pk=1, bench_limit_values={"end_cell_v": 1.1}).save()
    _, press = preview(as_csv([charge(), rest(), discharge(9, 1.12), rest()]), module_of(nominal_ah=10))
    press("confirm")
    assert (ModuleTest.objects.get().valid, ModuleTest.objects.get().upload.summary["nominal_ah"]) == (True, 10)


def test_by_api(api, work):
    def send(module):
        values = {"file": SimpleUploadedFile("log.csv", MADE_UP.encode()), "module": module}
        return api("technician").post("/api/v1/uploads/bench-log/", values, format="multipart").status_code

    assert (send("nobody"), send(module_of().name)) == (400, 202)
    work()
    assert ModuleTest.objects.get().stop_reason == "DV"
