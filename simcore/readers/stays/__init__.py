"""A sheet of vehicles' stays at a depot. Importing this is cheap: the table libraries load when a file is read."""

from pathlib import Path

from simcore.base.progress import Progress, no_progress
from simcore.readers.reading import Reading
from simcore.readers.stays.settings import StaySettings
from simcore.readers.stays.sheet import MOST_STAYS, Stay, StaySheet

__all__ = ["MOST_STAYS", "Stay", "StaySettings", "StaySheet", "read_stays"]


def read_stays(path: Path, settings: StaySettings, progress: Progress = no_progress) -> Reading[StaySheet]:
    """Raises `InputError` for a file that is no usable table. Whatever a setting can mend is a question instead."""
    from simcore.readers.stays.reader import read

    return read(path, settings, progress)
