"""A scanner's log of block voltages. Importing this is cheap: the table libraries load when a file is first read."""

from pathlib import Path

from simcore.base.progress import Progress, no_progress
from simcore.readers.blocks.log import BlockVoltages
from simcore.readers.blocks.settings import BlockSettings
from simcore.readers.reading import Reading

__all__ = ["BlockSettings", "BlockVoltages", "read_blocks"]


def read_blocks(path: Path, settings: BlockSettings, progress: Progress = no_progress) -> Reading[BlockVoltages]:
    """Raises `InputError` for a file that is no usable table. Whatever a setting can mend is a question instead."""
    from simcore.readers.blocks.reader import read

    return read(path, settings, progress)
