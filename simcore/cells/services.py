from dataclasses import replace
from typing import Any

from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from simcore.cells.models import LibraryCell
from simcore.engine.battery.cell import BUILT_IN_CELLS, DEFAULT_CELL
from simcore.records import unused_name


def install_built_in_cells(**signal: Any) -> None:
    """After each migration, brings the library's built-in cells up to date with the engine's."""
    executor = MigrationExecutor(connection)
    if executor.migration_plan(executor.loader.graph.leaf_nodes("simcore")):
        return  # only partly migrated, so the table may not match the model
    for key, cell in BUILT_IN_CELLS.items():
        record = LibraryCell.objects.filter(built_in_key=key).first() or LibraryCell(built_in_key=key)
        record.cell = replace(cell, name=record.name or unused_name(LibraryCell, cell.name))
        record.save()


def default_cell() -> LibraryCell:
    return LibraryCell.objects.get(built_in_key=DEFAULT_CELL)
