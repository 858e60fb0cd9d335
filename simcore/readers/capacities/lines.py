"""From a sheet's rows to one result for each module. Every row that gives none is named."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import polars as pl

from simcore.base.messages import Message, msg
from simcore.readers.capacities.columns import Results
from simcore.readers.capacities.sheet import Measured
from simcore.readers.table.account import Account
from simcore.readers.table.grid import CUT_SHORT, LINE, MISFIT
from simcore.readers.table.names import fold, listed
from simcore.readers.table.rows import Floats, Rows
from simcore.readers.table.table import Column, Table

_MOST_NAMED = 30


def broken_rows(table: Table, names: Column) -> list[Message]:
    """The rows that are skipped before their cells are looked at."""
    frame = table.load([names])
    if MISFIT not in frame.columns:
        return []
    broken = frame.filter(pl.col(MISFIT) | pl.col(CUT_SHORT)).select(LINE, pl.col(str(names.index)).fill_null(""))
    return [
        msg("Line {line}, “{name}”: its cells do not line up with the header.", line=line, name=name[:60])
        for line, name in broken.iter_rows()
    ]


def take_results(
    rows: Rows,
    names: Sequence[str | None],
    results: Results,
    cycles_ah: Floats,
    extras: Mapping[str, tuple[Column, Floats]],
    account: Account,
) -> tuple[list[Measured], list[Message]]:
    """The rows' results, and their faults. `extras` are keyed by their fields in `Measured`."""
    texts = [rows.text(column).to_list() for column in results.columns]
    taken, faults, untested = [], [], []
    reasons: list[Message | None] = []
    for at, (line, name) in enumerate(zip(rows.lines.tolist(), names, strict=True)):
        cells, values_ah = [text[at] for text in texts], cycles_ah[:, at]
        filled = [index for index, cell in enumerate(cells) if cell is not None]
        if not filled:
            reasons.append(msg("no result"))
            untested += [name] if name else []
        elif not name:
            reasons.append(msg("no module's name"))
            faults.append(msg("Line {line} has a result, but no module's name.", line=line))
        elif not values_ah[0 if results.timed else filled[-1]] >= 0:
            reasons.append(msg("a result that cannot be read"))
            written = " × ".join(cell or "?" for cell in cells) if results.timed else cells[filled[-1]]
            faults.append(
                msg("Line {line}, “{name}”: “{value}” is no capacity.", line=line, name=name[:60], value=written[:60])
            )
        else:
            reasons.append(None)
            read = values_ah[values_ah >= 0].round(6).tolist()
            if not results.timed and len(read) < len(filled):
                account.warn(msg("An earlier cycle of “{name}” cannot be read, and was left out.", name=name[:60]))
            measured = Measured(name, line, read[-1], read[0] if len(read) > 1 else None, len(read))
            taken.append(replace(measured, **_extras(rows, at, name, extras, account)))
    for reason in dict.fromkeys(filter(None, reasons)):
        rows.skip(np.array([other == reason for other in reasons]), reason)
        reasons = [other for other in reasons if other != reason]
    if untested:
        account.warn(msg("These have no result, and were left out: {names}.", names=listed(untested, _MOST_NAMED)))
    return _one_each(taken, account), faults


def _extras(
    rows: Rows, at: int, name: str, extras: Mapping[str, tuple[Column, Floats]], account: Account
) -> dict[str, Any]:
    for column, values in extras.values():
        if not values[at] >= 0 and rows.cells(column)[at] is not None:
            account.warn(
                msg("“{column}” of “{name}” cannot be read, and was left out.", column=column.name, name=name[:60])
            )
    return {key: round(float(values[at]), 6) for key, (_, values) in extras.items() if values[at] >= 0}


def _one_each(taken: Sequence[Measured], account: Account) -> list[Measured]:
    """Rows that share a name are that module's cycles."""
    modules: dict[str, Measured] = {}
    repeated = {}
    for row in taken:
        key = fold(row.name)
        if earlier := modules.get(key):
            first_ah = earlier.capacity_ah if earlier.first_capacity_ah is None else earlier.first_capacity_ah
            modules[key] = replace(row, first_capacity_ah=first_ah, cycles=earlier.cycles + row.cycles)
            repeated[key] = row.name
        else:
            modules[key] = row
    if repeated:
        account.warn(
            msg(
                "These have several rows, which were read as cycles, so the last one counts: {names}.",
                names=listed(list(repeated.values()), _MOST_NAMED),
            )
        )
    return list(modules.values())
