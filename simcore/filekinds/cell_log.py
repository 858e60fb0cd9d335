from typing import Any

from simcore.filekinds.kind import FileKind
from simcore.readers.cycler import CellLog, CellLogSettings, read_cell_log


def _figures(log: CellLog) -> dict[str, Any]:
    return {key: getattr(log, key) for key in ("duration_s", "charged_ah", "discharged_ah")}


CELL_LOG = FileKind("cell-log", "read a cycler's log of one cell", CellLogSettings, read_cell_log, _figures)
