import gzip
import io

import polars as pl
import pytest

from simcore.base import documents
from simcore.base.errors import InputError
from simcore.filekinds.profile import POWER_LOG
from simcore.filekinds.tariff import TARIFF_FILE
from simcore.readers.table import limits, survey
from simcore.readers.table.containers import unpack
from tests.support.bare_workbooks import ods_parts, ods_row, ods_with_cell, xlsx_parts, xlsx_with_cell, zipped

ROWS = [["time (s)", "power (kW)"], *([str(second), "100"] for second in range(50))]
TEXT = "".join(",".join(row) + "\n" for row in ROWS).encode()
PACKINGS = {"plain": bytes, "gzip": gzip.compress, "zip": lambda data: zipped({"log.csv": data})}


def parquet():
    buffer = io.BytesIO()
    pl.read_csv(TEXT).write_parquet(buffer)
    return buffer.getvalue()


@pytest.fixture
def saved(tmp_path):
    def save(data):
        (path := tmp_path / "file").write_bytes(data)
        return path

    return save


def read(path, kind=POWER_LOG):
    return kind.read(path, kind.settings.parse({}), lambda share: None)


@pytest.mark.parametrize("packing", PACKINGS)
@pytest.mark.parametrize("data", [TEXT, TEXT.replace(b"\n", b"\r"), parquet()], ids=["lf", "cr", "parquet"])
def test_the_last_allowed_row_is_read_and_the_next_is_refused_while_unpacking(saved, monkeypatch, packing, data):
    monkeypatch.setattr(survey, "CHUNK_BYTES", 64)
    path = saved(PACKINGS[packing](data))
    monkeypatch.setattr(limits, "MAX_ROWS", 50)
    assert read(path).rows == 50
    monkeypatch.setattr(limits, "MAX_ROWS", 49)
    with pytest.raises(limits.LimitError, match="49 rows"):
        unpack(path)


@pytest.mark.parametrize("packing", PACKINGS)
def test_a_long_file_with_too_many_columns_is_refused_from_its_start(saved, monkeypatch, packing):
    monkeypatch.setattr(survey, "CHUNK_BYTES", 64)
    monkeypatch.setattr(limits, "MAX_COLUMNS", 3)
    assert unpack(saved(PACKINGS[packing](b'1,5;"a;b";2,5;;;\n' * 50)))
    with pytest.raises(limits.LimitError, match="3 columns"):
        unpack(saved(PACKINGS[packing](b"1;2;3;4\n" * 50)))


def test_a_cut_gzip_is_not_taken_for_a_large_one(saved, monkeypatch):
    monkeypatch.setattr(survey, "CHUNK_BYTES", 64)
    with pytest.raises(InputError, match="cut short"):
        unpack(saved(gzip.compress(TEXT * 9)[:-8] + b"\xff\xff\xff\x7f"))


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (zipped(xlsx_parts(ROWS, "A1:XFD1048576")), "2,000 columns"),
        (zipped(xlsx_parts(ROWS, "A1:ALL1048576")), "too many rows and columns"),
        (xlsx_with_cell(ROWS, "XFD", 60), "2,000 columns"),
        (xlsx_with_cell(ROWS, "J", 1_000_000), "row 1,000,000 and column 10,"),
        (ods_with_cell(ROWS, 16384, 60), "2,000 columns"),
        (ods_with_cell(ROWS, 10, 1_000_000), "row 1,000,000 and column 10,"),
        (zipped(ods_parts(ROWS, ods_row(["1"], 40_000_000))), "30,000,000 rows"),
        (b"", "empty"),
        (zipped(xlsx_parts(ROWS))[:-30], "cut short"),
        (parquet()[:-30], "Parquet file is damaged or was cut short"),
        (b"PARE" + bytes(20) + b"PARE", "encrypted"),
        (zipped(ods_parts(ROWS) | {"META-INF/manifest.xml": "<manifest:encryption-data/>"}), "encrypted"),
        (gzip.compress(b"%PDF-1.7"), "a PDF document"),
        ('{"a": 1}'.encode("utf-16"), "This is JSON"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_the_refusal_says_what_is_wrong_with_the_file(saved, data, words):
    with pytest.raises(InputError, match=words):
        read(saved(data))


@pytest.mark.parametrize(
    "data",
    [xlsx_with_cell(ROWS, "XFD", 1_048_576, ' s="0"/>'), zipped(ods_parts(ROWS, ods_row([], 1_048_000, 16384)))],
    ids=["xlsx", "ods"],
)
def test_far_cells_that_hold_only_a_style_do_no_harm(saved, data):
    assert read(saved(data)).rows == 50


def test_a_feed_is_held_to_the_limits_of_json(saved, monkeypatch):
    with pytest.raises(InputError, match="nested more than"):
        read(saved(b"[" * 5000), TARIFF_FILE)
    monkeypatch.setattr(documents, "MAX_JSON_MB", 0)
    with pytest.raises(InputError, match="limit of 0 MB"):
        unpack(saved(gzip.compress(b'{"data": []}')), json=True)


def test_a_parquet_file_that_kills_its_decoder_is_refused(tmp_path, monkeypatch):
    from simcore.readers.profile import ProfileSettings, read_profile
    from simcore.readers.table import parquet as module

    (tmp_path / "log").write_bytes(parquet())
    assert read_profile(tmp_path / "log", ProfileSettings()).columns
    monkeypatch.setattr(module, "_DECODE", "import os; os._exit(134)")
    with pytest.raises(InputError, match="Parquet file is damaged"):
        read_profile(tmp_path / "log", ProfileSettings())
