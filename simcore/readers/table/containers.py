"""What a file is, told by its content, and the files packed inside it."""

import gzip
import io
import lzma
import zipfile
import zlib
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import Literal

from simcore.base.errors import InputError
from simcore.base.messages import msg
from simcore.readers.table import limits

ARCHIVE_FAULTS = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, OSError, EOFError, NotImplementedError)

_DEEPEST_PACKING = 3
_MOST_FILES = 100
_CHUNK_BYTES = 2**22
_OLE = b"\xd0\xcf\x11\xe0"
_WORKBOOK_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}
_FOREIGN = {
    (b"%PDF",): msg("a PDF document"),
    (b"\x89PNG", b"\xff\xd8\xff", b"GIF8", b"II*\0", b"MM\0*"): msg("a picture"),
    (b"Rar!", b"7z\xbc\xaf", b"\xfd7zXZ", b"BZh9", b"\x28\xb5\x2f\xfd"): msg("an archive other than zip or gzip"),
    (b"MATLAB ",): msg("a MATLAB file"),
    (b"SQLite format",): msg("a database"),
    (b"\x89HDF", b"MDF     "): msg("a logger's binary file"),
    (b"{\\rtf",): msg("a text document"),
    (b"<!DOCTYPE", b"<!doctype", b"<html", b"<HTML", b"<?xml", b"<table"): msg("a web page or XML"),
    (b'{"', b"{\n", b"{\r", b"[{", b"[\n", b"[\r"): msg("JSON"),
}


@dataclass(frozen=True)
class Content:
    name: str  # within its archive; empty for a file that stands alone
    form: Literal["text", "workbook", "parquet"]
    data: bytes


def unpack(path: Path, *, json: bool = False) -> list[Content]:
    """The file itself, or the files in it that may be tables. With `json`, that passes as text too."""
    try:
        limits.check_bytes(path.stat().st_size)
        data = path.read_bytes()
    except OSError as error:
        raise InputError(msg("The file cannot be opened: {cause}.", cause=error.strerror or str(error))) from error
    try:
        return _Unpacker(json).contents("", data, depth=0)
    except ARCHIVE_FAULTS as error:
        raise InputError(
            msg("The archive or workbook is damaged or was cut short. Copy or export it again.")
        ) from error


def encrypted() -> InputError:
    return InputError(msg("The file is encrypted. Save a copy without a password."))


class _Unpacker:
    """Counts unpacked bytes across all levels, so that nesting cannot get round the limit."""

    def __init__(self, json: bool) -> None:
        self._json = json
        self._unpacked_bytes = 0

    def contents(self, name: str, data: bytes, depth: int) -> list[Content]:
        if depth > _DEEPEST_PACKING:
            raise InputError(msg("The file is an archive within archives. Unpack it first."))
        if data.startswith(b"\x1f\x8b"):
            return self.contents(name, self._gunzip(data), depth + 1)
        if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
            return self._unzip(name, data, depth)
        if data.startswith(_OLE):
            if "EncryptedPackage".encode("utf-16-le") in data:
                raise encrypted()
            return [Content(name, "workbook", data)]
        if data.startswith(b"PAR1"):
            return [Content(name, "parquet", data)]
        start = data[:64].removeprefix(b"\xef\xbb\xbf").lstrip()
        for marks, what in _FOREIGN.items():
            if start.startswith(marks) and not (self._json and start.startswith((b"{", b"["))):
                raise InputError(msg("This is {what}, not a table. Export the data as CSV or xlsx.", what=what))
        return [Content(name, "text", data)]

    def _count(self, size_bytes: int) -> None:
        self._unpacked_bytes += size_bytes
        limits.check_bytes(self._unpacked_bytes, unpacked=True)

    def _gunzip(self, data: bytes) -> bytes:
        # gzip does not state its size reliably, so it is measured before any of it is kept.
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as stream:
            while chunk := stream.read(_CHUNK_BYTES):
                self._count(len(chunk))
        return gzip.decompress(data)

    def _unzip(self, name: str, data: bytes, depth: int) -> list[Content]:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            self._count(sum(member.file_size for member in archive.infolist()))
            if any(member.flag_bits & 1 for member in archive.infolist()):
                raise encrypted()
            if _WORKBOOK_PARTS.intersection(archive.namelist()):
                return [Content(name, "workbook", data)]
            if "[Content_Types].xml" in archive.namelist():
                raise InputError(msg("This is an Office document, not a table. Export the data as CSV or xlsx."))
            members = [member for member in archive.infolist() if not _is_clutter(member)]
            if len(members) > _MOST_FILES:
                raise InputError(msg("The zip holds more than {most} files. Pack only the log.", most=_MOST_FILES))
            found: list[Content] = []
            refusal = InputError(msg("The zip holds no files."))
            for member in members:
                try:
                    with archive.open(member) as stream:
                        found += self.contents(member.filename, stream.read(member.file_size), depth + 1)
                except limits.LimitError:
                    raise
                except InputError as error:
                    refusal = error
        if not found:
            raise refusal
        return found


def _is_clutter(member: zipfile.ZipInfo) -> bool:
    return member.is_dir() or any(part.startswith((".", "__MACOSX")) for part in PurePosixPath(member.filename).parts)
