from dataclasses import asdict

from django.apps.registry import Apps
from django.db import migrations

from simcore.engine.charging.ev_models import EV_MODELS, PRICE_CURRENCY


def add_models(apps: Apps, schema_editor: object) -> None:
    source = "EV Database, as quoted by a published study, with the battery at 141.17 €/kWh"
    for model in EV_MODELS.values():
        apps.get_model("charging", "EvModel").objects.create(**asdict(model), currency=PRICE_CURRENCY, source=source)


class Migration(migrations.Migration):
    dependencies = [("charging", "0001_initial")]
    operations = [migrations.RunPython(add_models, migrations.RunPython.noop)]
