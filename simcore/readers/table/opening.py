"""From a path to its table, choosing among sheets and among the ways to split text."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from simcore.base.errors import InputError
from simcore.base.messages import msg
from simcore.readers.table.account import Account
from simcore.readers.table.containers import Content, unpack
from simcore.readers.table.decoding import to_utf8
from simcore.readers.table.delimited import text_grids
from simcore.readers.table.grid import Grid
from simcore.readers.table.layout import Layout, Recognise, find_layout
from simcore.readers.table.limits import LimitError
from simcore.readers.table.names import find_name, fold, listed
from simcore.readers.table.parquet import ParquetGrid
from simcore.readers.table.roles import Role
from simcore.readers.table.table import Table
from simcore.readers.table.units import parse_heading
from simcore.readers.table.workbook import sheet_grids


@dataclass(frozen=True)
class _Found:
    name: str
    grid: Grid
    layout: Layout
    encoding: str | None = None


def open_table(path: Path, roles: Sequence[Role], account: Account) -> Table:
    """The table in a file. The names that `roles` look for help to find its sheet and its header."""
    given = {fold(name) for role in roles if (name := account.given(role.key))}

    @cache
    def recognise(cell: str) -> bool:
        heading = parse_heading(cell)
        return fold(cell) in given or any(role.is_named_by(heading) for role in roles)

    found: list[_Found] = []
    refusal = InputError(msg("The file has no rows of data: no line holds numbers. Export it again, with its rows."))
    for content in unpack(path):
        try:
            found += _tables_in(content, recognise, account.given("encoding"))
        except LimitError:
            raise
        except InputError as error:
            refusal = error
    if not found:
        raise refusal
    chosen = _choose_sheet(found, account)
    if chosen.encoding:
        account.use("encoding", chosen.encoding)
    return Table(chosen.grid, chosen.layout)


def _tables_in(content: Content, recognise: Recognise, encoding: str | None) -> Iterator[_Found]:
    if content.form == "workbook":
        for name, sheet in sheet_grids(content.data):
            if layout := find_layout(sheet.sample, recognise):
                yield _Found(f"{content.name}/{name}".removeprefix("/").strip(), sheet, layout)
    elif content.form == "parquet":
        grid = ParquetGrid(content.data)
        if len(grid.sample) > 1:
            header = grid.sample[0]
            names = sum(map(recognise, header.cells))
            yield _Found(content.name, grid, Layout(header, None, 2, len(header.cells), len(grid.sample) - 1, names))
    elif split := _best_split(content.name, *to_utf8(content.data, encoding), recognise):
        yield split


def _best_split(name: str, text: bytes, encoding: str, recognise: Recognise) -> _Found | None:
    splits = []
    for grid in text_grids(text):
        if layout := find_layout(grid.sample, recognise):
            splits.append(_Found(name, grid, layout, encoding))
            if all(_soundness(layout)):
                return splits[-1]
    if not splits:
        return None
    best = max(_soundness(split.layout) for split in splits)
    splits = [split for split in splits if _soundness(split.layout) == best]
    most_rows = max(split.layout.rows for split in splits)
    return next(split for split in splits if 2 * split.layout.rows > most_rows)


def _soundness(layout: Layout) -> tuple[bool, ...]:
    header = layout.header
    return layout.familiar, layout.width > 1, header is not None, bool(header and len(header.cells) == layout.width)


def _choose_sheet(found: list[_Found], account: Account) -> _Found:
    likely = [item for item in found if item.layout.familiar] or found
    chosen = max(likely, key=lambda item: item.layout.rows)
    names = [item.name for item in found]
    if not chosen.name:
        return chosen
    account.use("sheet", chosen.name)
    if wanted := account.given("sheet"):
        position = find_name(wanted, names)
        if position is not None:
            account.use("sheet", names[position])
            return found[position]
        text = msg("There is no sheet “{name}” with data. Which one holds it?", name=wanted)
        account.ask("sheet", text, names)
    elif len(likely) > 1:
        text = msg("The file holds several tables: {names}. Which one?", names=listed([item.name for item in likely]))
        account.ask("sheet", text, names, chosen.name)
    return chosen
