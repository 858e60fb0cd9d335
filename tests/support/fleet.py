"""Fleet records, made through the same services as the pages use."""

from django.core.files.uploadedfile import SimpleUploadedFile

from fleet import studies
from fleet.models import Mine, Profile, Truck, TruckModel
from fleet.profiles import PROFILE
from simcore.cells.services import default_cell
from simcore.uploads import services as uploads

LAP = "duration_s,power_kw\n300,900\n60,0\n200,-700\n40,0\n"  # 75 kWh of traction, 38.9 of braking


def log_file(text=LAP, name="lap.csv"):
    return SimpleUploadedFile(name, text.encode())


def make_truck(name="CA-07", mine="Serra Azul", **figures):
    mine = Mine.objects.get_or_create(name=mine, defaults=Mine.default_settings() | figures)[0]
    return Truck.objects.create(name=name, mine=mine, model=TruckModel.objects.get(name="Komatsu 730E"))


def make_profile(work, truck=None, text=LAP, **details):
    upload = uploads.receive(PROFILE, log_file(text), None, {"truck": (truck or make_truck()).pk, **details})
    uploads.start_reading(upload, {}, None, confirm=True)
    work()
    return Profile.objects.get(upload=upload)


def make_study(work, profile=None, **settings):
    profile = profile or make_profile(work)
    study = studies.start(profile, default_cell(), studies.settings_for(profile, settings), None)
    work()
    study.refresh_from_db()
    assert study.report, study.job.reason
    return study
