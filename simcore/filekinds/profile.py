from typing import Any

from simcore.filekinds.kind import FileKind
from simcore.readers.profile import ProfileLog, ProfileSettings, read_profile


def _figures(log: ProfileLog) -> dict[str, Any]:
    keys = ("duration_s", "traction_kwh", "braking_kwh", "peak_traction_kw", "peak_braking_kw")
    return {key: getattr(log.profile, key) for key in keys} | {"gaps": log.gaps}


POWER_LOG = FileKind("profile", "read a truck's power log", ProfileSettings, read_profile, _figures)
