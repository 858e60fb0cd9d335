from dataclasses import asdict
from typing import Any

from simcore.filekinds.kind import FileKind
from simcore.readers.stays import StaySettings, StaySheet, read_stays


def _figures(sheet: StaySheet) -> dict[str, Any]:
    return {"stays": [asdict(stay) for stay in sheet.stays]}


STAYS = FileKind("stays", "read a sheet of vehicles' stays at a depot", StaySettings, read_stays, _figures)
