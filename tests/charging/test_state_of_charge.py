import io
import json
from datetime import timedelta

import numpy as np
import pytest
import scipy.io
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from charging.models import Analysis, Batch, CellLog, EvModel, Station, Tariff, Tracker, Vehicle
from charging.road_scenario import start_road_plan
from charging.soc import analyses, telematics
from simcore.cells.services import default_cell
from simcore.engine.soc.estimate import estimate_soc
from simcore.engine.soc.settings import EstimateSettings
from simcore.models import LibraryCell
from tests.support.battery_logs import END_SOC, PACK, START_SOC, drive, drive_csv, study_cell
from tests.support.fleet import make_profile
from tests.support.pages import as_filled, assert_valid_plotly, text_of

pytestmark = pytest.mark.django_db
DAY = timedelta(days=1)


@pytest.fixture
def car():
    model = EvModel.objects.get(name="Nissan Leaf")
    return Vehicle.objects.create(name="Leaf", model=model, soc=0.99, soc_at=timezone.now() - 3 * DAY, position_km=0)


@pytest.fixture
def upload(api, work):
    def send(content=None, **details):
        file = SimpleUploadedFile("drive.csv", content or drive_csv())
        api("engineer").post("/api/v1/uploads/cell-log/", {"file": file, **details}, format="multipart")
        work()
        return CellLog.objects.first()

    return send


def estimated(work, log, cell=None, **settings):
    analysis = analyses.start_estimate(log, cell or study_cell(), PACK | {"soc_initial": 0.5} | settings, None)
    work()
    return Analysis.objects.get(pk=analysis.pk).report


def test_a_fitted_cell_is_saved_once_and_sizing_says_whose_ageing_law_it_has(engineer, work, upload):
    address = upload().url("fit")
    form = as_filled(engineer.get(address).context["form"], **PACK)
    assert engineer.post(address, form).context["form"].has_error("capacity_ah")
    engineer.post(address, form | {"capacity_ah": "2", "soc_initial": 100 * START_SOC})
    work()
    fit = Analysis.objects.get()
    for chart in fit.report.document.charts:
        assert_valid_plotly(chart)
    for _ in range(2):
        engineer.post(fit.url("save"))
    cell = LibraryCell.objects.get(built_in_key="")
    assert cell.parameters["series_resistance_mohm"] == pytest.approx(71, rel=0.05)
    sizing = f"/fleet/studies/new/?profile={make_profile(work).pk}"
    study = engineer.post(sizing, as_filled(engineer.get(sizing).context["form"], cell=cell.pk, cells=3900))
    work()
    assert any("LFP" in note.text for note in engineer.get(study.url, follow=True).context["report"].document.notes)


def test_an_estimate_reaches_the_vehicle_and_its_plans_with_its_age(engineer, work, upload, car):
    report = estimated(
        work, upload(vehicle=car.pk, ended_at=(timezone.now() - 2 * DAY).isoformat()), reference_soc=START_SOC
    )
    car.refresh_from_db()
    assert (car.soc, car.soc_estimated) == (pytest.approx(END_SOC, abs=0.02), True)
    assert len(report.document.charts) == 4
    for chart in report.document.charts:
        assert_valid_plotly(chart)
    station = Station.objects.create(
        name="Here", tariff=Tariff.objects.create(currency="EUR", buy_price=0.2), position_km=0
    )
    plan = start_road_plan("advise", [car], [station], timezone.now(), None)
    work()
    page = text_of(engineer.get(plan.get_absolute_url(), follow=True))
    assert plan.scenario["vehicles"][0]["soc"] == car.soc
    assert all(words in page for words in ("Estimated from its log", "2 days", "over a day old"))


def test_a_misfit_an_old_log_or_a_trial_leaves_the_vehicle_alone(work, upload, car):
    log = upload(vehicle=car.pk)
    assert "do not rely" in estimated(work, log, default_cell()).document.answer
    estimated(work, log, current_bias_a=1)
    old = upload(vehicle=car.pk, ended_at=(timezone.now() - 4 * DAY).isoformat())
    assert "is newer" in estimated(work, old).document.notes[-1].text
    assert Vehicle.objects.get().soc == 0.99


def test_the_matrices_download_alike_as_json_and_mat(engineer, work, upload):
    address = f"/charging/analyses/{estimated(work, upload()).analysis.pk}/mld"
    as_json, as_mat = (
        engineer.get(f"{address}/json/").json(),
        scipy.io.loadmat(io.BytesIO(engineer.get(f"{address}/mat/").content)),
    )
    for name in ("A", "B3", "E2"):
        np.testing.assert_array_equal(as_mat[name], as_json[name])


@pytest.mark.parametrize(
    "name",
    [
        "11_05_2015_SP20-2_DST_80SOC.xls",
        "Sample_data_biologic_CA1.txt",
        "arbin_example.csv",
        "maccor_002.txt",
        "neware_uio.csv",
        "sample_data_novonix.csv",
        "sintef_time_bug.bdf.csv",
    ],
)
def test_each_cyclers_log_goes_through_the_upload_page(engineer, work, shared_data, name):
    file = SimpleUploadedFile(name, (shared_data / "cell-logs" / name).read_bytes())
    address = engineer.post("/uploads/new/cell-log/", {"file": file}).url
    work()
    page = engineer.get(address).context
    form = as_filled(page["mapping"]) | as_filled(page["details"], job=page["upload"].job_id, confirm="")
    assert "Voltage and current" in engineer.post(address, form, follow=True).text
    assert CellLog.objects.get().duration_s > 100


class Box:
    def __init__(self, client, car):
        self.client, self.address = client, f"/api/v1/vehicles/{car.pk}"
        time_s, self.current_a, self.voltage_v = drive()
        self.time_s = time_s + round((timezone.now() - DAY).timestamp())

    def set_up(self):
        return self.client.put(f"{self.address}/telematics/", {"cell": study_cell().pk, "settings": PACK})

    def send(self, start, stop, **changes):
        batch = {key: getattr(self, key)[start:stop].tolist() for key in ("time_s", "current_a", "voltage_v")}
        return self.client.post(f"{self.address}/samples/", batch | changes)

    def whole(self):
        return estimate_soc(self.time_s, self.current_a, self.voltage_v, study_cell().cell, EstimateSettings(**PACK))


@pytest.fixture
def box(api, car):
    return Box(api("engineer"), car)


def test_batches_give_the_same_as_the_whole_log_however_they_arrive(box, work, engineer):
    assert box.send(0, 10).status_code == 409
    box.set_up()
    assert box.send(0, 1000).status_code == 202
    work()
    assert box.send(0, 1000).status_code == 200
    for start, stop in [(2000, None), (900, 2000), (1200, 1300)]:  # out of order, and overlapping
        box.send(start, stop)
    work()
    latest = box.client.get(f"{box.address}/telematics/").json()["latest"]
    assert latest["final_soc"] == pytest.approx(box.whole().soc[-1], abs=1e-9)
    assert sum(Batch.objects.values_list("used", flat=True)) == len(box.time_s)
    car = Vehicle.objects.get()
    assert (car.soc, car.soc_at.timestamp()) == (pytest.approx(END_SOC, abs=0.02), box.time_s[-1])
    assert "Decision:" in engineer.get(car.get_absolute_url()).text


def test_two_workers_on_one_vehicle_take_each_sample_once(box, work):
    box.set_up()
    box.send(0, 1000)
    slow = telematics.follow(lambda share: None, Tracker.objects.get().pk)
    box.send(1000, None)
    work()
    slow()
    work()
    assert Tracker.objects.get().latest["final_soc"] == pytest.approx(box.whole().soc[-1], abs=1e-9)


@pytest.mark.parametrize(
    ("changes", "named"),
    [
        ({"time_s": [1.7e12, 1.7e12]}, "future"),
        ({"time_s": [1.7e9 + 1, 1.7e9]}, "order"),
        ({"time_s": [0, 1]}, "time_s"),
        ({"current_a": [1]}, "equally long"),
        ({"voltage_v": ["nan", 1]}, "voltage_v"),
    ],
)
def test_a_bad_batch_is_refused_whole(box, changes, named):
    box.set_up()
    assert named in box.send(0, 2, **changes).json()["detail"]
    assert not Batch.objects.exists()


def test_the_commands_fit_and_estimate_from_files(shell, tmp_path):
    log, cell, trace = (tmp_path / name for name in ("log.csv", "cell.json", "trace.csv"))
    log.write_bytes(drive_csv())
    pack = [word for key, value in PACK.items() for word in ("--set", f"{key}={value}")]
    assert "capacity_ah" in shell.refusal("soc", "fit", log, *pack)
    shell.text("soc", "fit", log, *pack, "--set", "capacity_ah=2", "--set", f"soc_initial={START_SOC}", "--out", cell)
    assert json.loads(cell.read_text())["parameters"]["capacity_ah"] == 2
    result = shell.json("soc", "estimate", log, "--cell", cell, *pack, "--set", "soc_initial=0.4", "--out", trace)
    rows = np.genfromtxt(trace, delimiter=",", names=True)
    assert (len(rows), rows["soc"][-1]) == (len(drive()[0]), pytest.approx(END_SOC, abs=0.02))
    assert result["final_soc"] == pytest.approx(rows["soc"][-1])
    assert "Cannot write" in shell.refusal("soc", "estimate", log, "--cell", cell, "--out", tmp_path)
