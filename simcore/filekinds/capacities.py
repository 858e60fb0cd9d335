from dataclasses import asdict
from typing import Any

from simcore.filekinds.kind import FileKind
from simcore.readers.capacities import CapacitySettings, CapacitySheet, read_capacities


def _figures(sheet: CapacitySheet) -> dict[str, Any]:
    return {"modules": [asdict(module) for module in sheet.modules]}


CAPACITIES = FileKind("capacities", "read a sheet of modules' capacities", CapacitySettings, read_capacities, _figures)
