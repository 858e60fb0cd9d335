"""A truck's power log. Importing this is cheap: the table libraries load when a file is first read."""

from pathlib import Path

from simcore.base.progress import Progress, no_progress
from simcore.readers.profile.log import ProfileLog
from simcore.readers.profile.settings import ProfileSettings
from simcore.readers.reading import Reading

__all__ = ["ProfileLog", "ProfileSettings", "read_profile"]


def read_profile(path: Path, settings: ProfileSettings, progress: Progress = no_progress) -> Reading[ProfileLog]:
    """Raises `InputError` for a file that is no usable table. Whatever a setting can mend is a question instead."""
    from simcore.readers.profile.reader import read

    return read(path, settings, progress)
