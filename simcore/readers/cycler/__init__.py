"""Logs of cyclers, chargers and the bench. Importing this is cheap: the table libraries load with the first file."""

from dataclasses import replace
from pathlib import Path
from typing import cast

from simcore.base.progress import Progress, no_progress
from simcore.readers.cycler.log import BenchLog, CellLog
from simcore.readers.cycler.settings import BenchLogSettings, CellLogSettings
from simcore.readers.reading import Reading

__all__ = ["BenchLog", "BenchLogSettings", "CellLog", "CellLogSettings", "read_bench_log", "read_cell_log"]


def read_cell_log(path: Path, settings: CellLogSettings, progress: Progress = no_progress) -> Reading[CellLog]:
    """Raises `InputError` for a file that is no usable table. Whatever a setting can mend is a question instead."""
    from simcore.readers.cycler.reader import read

    return read(path, settings, progress)


def read_bench_log(path: Path, settings: BenchLogSettings, progress: Progress = no_progress) -> Reading[BenchLog]:
    reading = read_cell_log(path, settings, progress)
    log = BenchLog(**vars(reading.data), cells=settings.cells) if reading.data else None
    return cast(Reading[BenchLog], replace(reading, data=log, used={**reading.used, "cells": str(settings.cells)}))
