"""Moments written as one number, which a spreadsheet may have dressed with thousands separators and decimals."""

import re
from datetime import date, timedelta

from simcore.readers.table.formats import DAY_S

_EXCEL_1970 = 25569
_GROUPED = re.compile(r"([3-7]\d|\d(?=(?:\D\d{3}){3}))([.,'’\s])(\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?")
_BARE = re.compile(r"(\d{5}|\d{10,19})(?:[.,](\d+))?(?:e0)?")
_EXCEL = re.compile(r"\d{5}(\.\d+)?")
_UNIX = re.compile(r"1\d{9}((?:\d{3})*)(\.\d+)?")


def plain_serial(cell: str) -> str:
    """46.094,875 gives 46094.875. A cell that is neither Excel's days nor Unix time stays as it is."""
    if grouped := _GROUPED.fullmatch(cell):
        whole, fraction = grouped[1] + grouped[3].replace(grouped[2], ""), grouped[4]
    elif bare := _BARE.fullmatch(cell):
        whole, fraction = bare.groups()
    else:
        return cell
    return f"{whole}.{fraction or ''}".rstrip("0").rstrip(".")


def is_unix(cell: str) -> bool:
    return bool(_UNIX.fullmatch(plain_serial(cell)))


def excel_day(cell: str) -> str | None:
    """The ISO date of a whole number of Excel's days."""
    plain = plain_serial(cell)
    if not re.fullmatch(r"[3-7]\d{4}", plain):
        return None
    return (date(1970, 1, 1) + timedelta(days=int(plain) - _EXCEL_1970)).isoformat()


def serial_s(cell: str) -> float | None:
    """Seconds since 1970."""
    plain = plain_serial(cell)
    if unix := _UNIX.fullmatch(plain):
        return float(plain) / float(10 ** len(unix[1]))
    return (float(plain) - _EXCEL_1970) * DAY_S if _EXCEL.fullmatch(plain) else None
