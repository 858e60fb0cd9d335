"""A log of block voltages, joined to a layout and ranked."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from simcore.base.errors import InputError
from simcore.base.messages import msg
from simcore.base.progress import Progress, no_progress
from simcore.base.settings import setting
from simcore.engine.nimh.block_ranking import Ranking, are_unequal, rank_blocks
from simcore.engine.nimh.layouts import LAYOUTS, Layout
from simcore.filekinds.kind import FileKind
from simcore.readers.blocks import BlockSettings, BlockVoltages, read_blocks
from simcore.readers.reading import Question, Reading

_WORKING_CELL_V = 1.28


@dataclass(frozen=True, kw_only=True)
class BlockLogSettings(BlockSettings):
    layout: str | None = setting(
        None,
        msg("Pack layout"),
        msg("Says how many cells each block has. Needed where the blocks are unequal."),
        choices={key: msg("{name}", name=layout.name) for key, layout in LAYOUTS.items()},
    )


def rank(log: BlockVoltages, layout: Layout) -> Ranking:
    if len(layout.blocks) != log.blocks:
        raise InputError(
            msg(
                "The log has {found} blocks, but the layout “{name}” has {expected}. "
                "Check that it is this car's log, and that every block was logged.",
                found=log.blocks,
                name=layout.name,
                expected=len(layout.blocks),
            ),
            "layout",
        )
    return rank_blocks(log.voltage_v, log.current_a, _cells(layout))


def ranking_figures(ranking: Ranking) -> dict[str, Any]:
    return {
        "blocks": len(ranking.sag_mohm),
        "mean_spread_v": ranking.mean_spread_v,
        "scaled_spread_v": ranking.scaled_spread_v,
        "weakest_blocks": list(ranking.weakest_blocks),
        "standing_out": list(ranking.standing_out),
        "sag_mohm": [round(sag, 4) for sag in ranking.sag_mohm],
        "conclusive": ranking.conclusive,
    }


def read_ranked(path: Path, settings: BlockLogSettings, progress: Progress = no_progress) -> Reading[Ranking]:
    reading: Reading[Any] = read_blocks(path, settings, progress)
    log: BlockVoltages | None = reading.data
    if log is None:
        return reading
    if settings.layout:
        ranking = rank(log, LAYOUTS[settings.layout])
        reading = replace(reading, used={**reading.used, "layout": settings.layout})
    elif are_unequal(log.voltage_v):
        return replace(reading, data=None, rows=0, questions=(*reading.questions, _which_layout(log)))
    else:
        ranking = rank_blocks(log.voltage_v, log.current_a, [_likeliest_cells(log)] * log.blocks)
    return replace(reading, data=ranking, warnings=(*reading.warnings, *ranking.remarks))


def _cells(layout: Layout) -> list[int]:
    return [modules * layout.module_type.cells for modules in layout.blocks]


def _likeliest_cells(log: BlockVoltages) -> int:
    """With equal blocks this only sets the scale, and leaves their order as it is."""
    sizes = {cells for layout in LAYOUTS.values() for cells in _cells(layout)}
    usual_v = np.median(log.voltage_v)
    return min(sorted(sizes), key=lambda cells: abs(np.log(usual_v / (cells * _WORKING_CELL_V))))


def _which_layout(log: BlockVoltages) -> Question:
    usual_v = np.median(log.voltage_v, axis=0)
    text = msg(
        "The {blocks} blocks are unequal, from {low:.1f} to {high:.1f} V, so ranking them needs the number of cells "
        "in each. Which layout is it?",
        blocks=log.blocks,
        low=float(usual_v.min()),
        high=float(usual_v.max()),
    )
    fitting = [key for key, layout in LAYOUTS.items() if len(layout.blocks) == log.blocks]
    return Question("layout", text, tuple(fitting or LAYOUTS))


def _unranked_figures(log: BlockVoltages) -> dict[str, Any]:
    return {"rows": len(log.current_a), "blocks": log.blocks}


BLOCK_LOG = FileKind("block-log", "rank the blocks in a scanner's log", BlockLogSettings, read_ranked, ranking_figures)
# For a caller that knows the pack, whose layout need not be a built-in one, and calls `rank` itself.
UNRANKED_BLOCK_LOG = replace(BLOCK_LOG, settings=BlockSettings, read=read_blocks, figures=_unranked_figures)
