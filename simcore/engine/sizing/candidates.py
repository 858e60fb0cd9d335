"""Packs of given sizes, taken from the profile to money."""

from dataclasses import dataclass

import numpy as np

from simcore.base.profile import PowerProfile
from simcore.base.progress import Progress, stage
from simcore.engine.battery.cell import Cell
from simcore.engine.sizing.fade_table import build_fade_table
from simcore.engine.sizing.lap import Lap
from simcore.engine.sizing.life import Life, live
from simcore.engine.sizing.money import Accounts, account, pack_result
from simcore.engine.sizing.month import Shifts
from simcore.engine.sizing.packs import PackModel
from simcore.engine.sizing.result import PackResult
from simcore.engine.sizing.settings import SizingSettings


@dataclass(frozen=True, eq=False)
class Candidate:
    """A pack's result, and where to find its months: column `pack` of `life` and `accounts`."""

    result: PackResult
    life: Life
    accounts: Accounts
    pack: int


class Evaluator:
    """Holds what every pack of one study shares."""

    def __init__(self, profile: PowerProfile, cell: Cell, settings: SizingSettings) -> None:
        self.cell, self.settings = cell, settings
        self.lap = Lap.from_profile(profile)
        self.shifts = Shifts.of(self.lap, settings.hours_per_day)
        self.model = PackModel(cell, settings)
        self.peak_kw = float(np.abs(self.lap.power_kw).max())

    def evaluate(self, cells: list[int], progress: Progress) -> list[Candidate]:
        settings = self.settings
        table = build_fade_table(
            self.model,
            self.shifts,
            np.array(cells, dtype=np.intp),
            settings.soc_initial,
            settings.fade_limit_percent,
            stage(progress, 0.0, 0.9),
        )
        life = live(table, self.shifts, settings, stage(progress, 0.9, 1.0))
        accounts = account(life, self.cell, settings, self.peak_kw)
        return [
            Candidate(pack_result(life, accounts, pack, self.cell, settings), life, accounts, pack)
            for pack in range(len(cells))
        ]
