"""A file of electricity prices. Importing this is cheap: the table libraries load when a file is first read."""

from pathlib import Path

from simcore.base.progress import Progress, no_progress
from simcore.readers.reading import Reading
from simcore.readers.tariff.price_list import PriceList, TimeOfUseTable
from simcore.readers.tariff.settings import TariffSettings

__all__ = ["PriceList", "TariffSettings", "TimeOfUseTable", "read_tariff"]


def read_tariff(path: Path, settings: TariffSettings, progress: Progress = no_progress) -> Reading[PriceList]:
    """Raises `InputError` for a file that holds no prices. Whatever a setting can mend is a question instead."""
    from simcore.readers.tariff.reader import read

    return read(path, settings, progress)
