from django.apps.registry import Apps
from django.db import migrations

from simcore.engine.nimh.code_table import CODES
from simcore.engine.nimh.layouts import LAYOUTS


def add_catalogue(apps: Apps, schema_editor: object) -> None:
    """Once only: from then on these records are the administrator's."""
    for layout in LAYOUTS.values():
        kind = layout.module_type
        module_type, _ = apps.get_model("workshop", "ModuleType").objects.get_or_create(
            key=kind.key, name=kind.name, cells=kind.cells, nominal_ah=kind.nominal_ah
        )
        apps.get_model("workshop", "Layout").objects.create(
            key=layout.key, name=layout.name, module_type=module_type, blocks=layout.blocks, note=layout.note
        )
    for code, rule in CODES.items():
        meaning = rule.meaning.template.format(**rule.meaning.values)
        apps.get_model("workshop", "FaultCode").objects.create(
            name=code, kind=rule.kind.value, blocks=rule.blocks, meaning=meaning
        )


class Migration(migrations.Migration):
    dependencies = [("workshop", "0001_initial")]
    operations = [migrations.RunPython(add_catalogue, migrations.RunPython.noop)]
