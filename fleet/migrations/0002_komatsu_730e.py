from django.apps.registry import Apps
from django.db import migrations


def add_truck_model(apps: Apps, schema_editor: object) -> None:
    apps.get_model("fleet", "TruckModel").objects.create(
        name="Komatsu 730E",
        engine_kw=1492,
        traction_kw=1388,
        grid_kw=2759,
        bus_voltage_v=1000,
        max_bus_voltage_v=1700,
        series_cells=390,
        max_cells=41_000,
        payload_t=186,
        empty_mass_t=140,
        top_speed_kmh=55,
        source="Ratings and room for cells: Travassos (UFJF, 2026). Check the masses and top speed against your trucks.",
    )


class Migration(migrations.Migration):
    dependencies = [("fleet", "0001_initial")]
    operations = [migrations.RunPython(add_truck_model, migrations.RunPython.noop)]
