"""How large a table may be."""

from simcore.base.errors import InputError
from simcore.base.messages import msg

MAX_BYTES = 2**30
MAX_ROWS = 30_000_000
MAX_COLUMNS = 2_000


class LimitError(InputError):
    """Refuses the whole file, whereas a merely unreadable part of an archive is passed over."""


def check_bytes(count: int, *, unpacked: bool = False) -> None:
    if count <= MAX_BYTES:
        return
    if unpacked:
        raise LimitError(msg("Unpacked, the file is past the size limit of 1 GB. Export a shorter period."))
    raise LimitError(msg("The file is past the size limit of 1 GB. Export a shorter period or fewer columns."))


def check_rows(count: int) -> None:
    if count > MAX_ROWS:
        raise LimitError(msg("The table is past the limit of {limit:,} rows. Export a shorter period.", limit=MAX_ROWS))


def check_columns(count: int) -> None:
    if count > MAX_COLUMNS:
        raise LimitError(
            msg("The table is past the limit of {limit:,} columns. Export only those needed.", limit=MAX_COLUMNS)
        )
