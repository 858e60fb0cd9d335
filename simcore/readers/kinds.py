"""The kinds of file that can be read. `packyard inspect` and the upload pages both work from these."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from simcore.base.progress import Progress
from simcore.base.settings import Settings
from simcore.readers.profile import ProfileLog, ProfileSettings, read_profile
from simcore.readers.reading import Reading


@dataclass(frozen=True)
class FileKind:
    name: str
    summary: str
    settings: type[Settings]
    read: Callable[[Path, Any, Progress], Reading[Any]]
    figures: Callable[[Any], dict[str, Any]]  # the data in brief


def _profile_figures(log: ProfileLog) -> dict[str, Any]:
    keys = ("duration_s", "traction_kwh", "braking_kwh", "peak_traction_kw", "peak_braking_kw")
    return {key: getattr(log.profile, key) for key in keys} | {"gaps": log.gaps}


POWER_LOG = FileKind("profile", "read a truck's power log", ProfileSettings, read_profile, _profile_figures)

FILE_KINDS = (POWER_LOG,)
