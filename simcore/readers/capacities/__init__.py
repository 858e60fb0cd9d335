"""A sheet of modules' capacities. Importing this is cheap: the table libraries load when a file is first read."""

from pathlib import Path

from simcore.base.progress import Progress, no_progress
from simcore.readers.capacities.settings import CapacitySettings
from simcore.readers.capacities.sheet import CapacitySheet, Measured
from simcore.readers.reading import Reading

__all__ = ["CapacitySettings", "CapacitySheet", "Measured", "read_capacities"]


def read_capacities(path: Path, settings: CapacitySettings, progress: Progress = no_progress) -> Reading[CapacitySheet]:
    """Raises `InputError` for a file that is no usable table. Whatever a setting can mend is a question instead."""
    from simcore.readers.capacities.reader import read

    return read(path, settings, progress)
