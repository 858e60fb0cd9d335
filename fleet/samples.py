"""Sample mines, each with a reconstructed haul cycle and a study of it."""

from pathlib import Path

from django.core.files import File

from fleet import studies
from fleet.access import FLEET
from fleet.models import Mine, Profile, Truck, TruckModel
from fleet.profiles import PROFILE
from simcore.base.errors import InputError
from simcore.base.messages import msg
from simcore.base.progress import Progress
from simcore.cells.services import default_cell
from simcore.jobs.kinds import JobKind, Occasion, Store
from simcore.records import unused_name
from simcore.uploads import services as uploads

# Segments fitted to the tables of Travassos (UFJF, 2026), whose logs are not public.
CYCLES = Path(__file__).parent / "data" / "reconstructed-haul-cycles.csv"
MINES = {"uphill": "Riacho dos Machados", "downhill": "Conceição do Mato Dentro", "mixed": "Araxá"}
TRUCK_MODEL = "Komatsu 730E"


def add_samples(progress: Progress) -> Store:
    readings = {cycle: uploads.read_file(PROFILE, CYCLES, {"where": f"cycle={cycle}"}, progress) for cycle in MINES}

    def store() -> None:
        model = TruckModel.objects.filter(name=TRUCK_MODEL).first()
        if model is None:
            raise InputError(msg("The sample mines need the truck model “{name}”.", name=TRUCK_MODEL))
        for number, (cycle, name) in enumerate(MINES.items(), start=1):
            mine = Mine.objects.create(name=unused_name(Mine, name), **Mine.default_settings(), is_sample=True)
            truck = Truck.objects.create(name=f"CA-0{number}", mine=mine, model=model, is_sample=True)
            details = {"name": f"{cycle.title()} cycle, reconstructed", "truck": truck.pk, "origin": "reconstructed"}
            with CYCLES.open("rb") as file:
                upload = uploads.receive(PROFILE, File(file, CYCLES.name), None, details, is_sample=True)
            uploads.keep_reading(upload, readings[cycle], confirm=True)
            profile = Profile.objects.get(upload=upload)
            title = f"Battery for {truck}: {cycle} haul at {name}"
            studies.start(profile, default_cell(), studies.settings_for(profile, {}), None, title, is_sample=True)

    return store


ADD_SAMPLES = JobKind("sample-mines", FLEET, add_samples, Occasion.DEMO)
