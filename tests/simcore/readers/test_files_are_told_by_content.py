import datetime as dt
import gzip
import io
import zipfile

import polars as pl
import pytest

from simcore.base.errors import InputError
from simcore.readers.table import limits

LOG = "time_s,power_kw\n0,900\n10,-300\n"
ROWS = [["time_s", "power_kw"], [0, 900], [10, -300]]
EXPECTED = ([10, 10], [900, -300])


def zipped(files):
    with zipfile.ZipFile(stream := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return stream.getvalue()


def parquet(**columns):
    pl.DataFrame(columns).write_parquet(stream := io.BytesIO())
    return stream.getvalue()


def test_a_zip_is_searched_past_notes_and_documents(samples):
    files = {"readme.txt": "Exported by the dispatcher", "a.pdf": "%PDF-1.7", "__MACOSX/._log": LOG, "log": LOG}
    assert samples(zipped(files)) == EXPECTED


def test_several_logs_in_a_zip_are_asked_about(read, samples):
    content = zipped({"a.csv": LOG.replace("900", "700"), "b.csv": LOG})
    assert read(content).questions[0].options == ("a.csv", "b.csv")
    assert samples(content, sheet="B.CSV") == EXPECTED


def test_the_data_may_be_on_any_sheet(read, workbook):
    reading = read(workbook(Empty=[], Notes=[["Item", "Count"], ["Trucks", 3]], Log=ROWS))
    assert (reading.used["sheet"], reading.questions) == ("Log", ())


def test_two_likely_sheets_or_an_unknown_one_are_asked_about(guesses, workbook):
    content = workbook(Monday=ROWS, Tuesday=[*ROWS, [20, 5]])
    assert guesses(content) == {"sheet": "Tuesday"}
    assert guesses(content, sheet="Friday") == {"sheet": None}


def test_an_ods_sheet_is_read(samples):
    def cell(value):
        if isinstance(value, str):
            return f'<table:table-cell office:value-type="string"><text:p>{value}</text:p></table:table-cell>'
        return f'<table:table-cell office:value-type="float" office:value="{value}"/>'

    rows = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in ROWS)
    files = {
        "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
        "META-INF/manifest.xml": "<manifest:manifest/>",
        "content.xml": f'<office:document-content><table:table table:name="Log">{rows}</table:table>'
        "</office:document-content>",
    }
    assert samples(zipped(files)) == EXPECTED


@pytest.mark.parametrize(
    "times",
    [
        [dt.datetime(2026, 3, 14, 8, 0, second, tzinfo=dt.UTC) for second in (0, 10)],
        [dt.timedelta(seconds=second) for second in (0, 10)],
        [dt.time(8, 0, second) for second in (0, 10)],
    ],
)
def test_parquet_keeps_its_own_types(samples, times):
    assert samples(parquet(time=times, power_kw=[900, -300], extra=[[1], [2]])) == EXPECTED


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252", "mac-roman", "cp850"])
def test_accents_survive_any_encoding(read, encoding):
    reading = read("Duração (s);Potência (kW)\n10;900\n".encode(encoding))
    assert reading.columns == ("Duração (s)", "Potência (kW)")


@pytest.mark.parametrize(
    ("content", "word"),
    [
        (b"", "empty"),
        (b"\0" * 99, "empty"),
        (b"%PDF-1.7\n", "PDF"),
        (b"\x89PNG\r\n", "picture"),
        (b'{"power": 5}', "JSON"),
        (bytes(range(256)) * 4, "binary"),
        (b"time_s,power_kw\n", "no rows"),
        (gzip.compress(LOG.encode())[:-9], "cut short"),
        (zipped({"log": LOG})[:-30], "cut short"),
        (zipped({"xl/workbook.xml": "<"}), "damaged"),
        (parquet(time_s=[0, 1])[:-9], "damaged"),
        (b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "password"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_no_table_is_refused_by_name(read, content, word):
    with pytest.raises(InputError, match=word):
        read(content)


@pytest.mark.parametrize("pack", [bytes, gzip.compress, lambda data: zipped({"log": data})])
def test_the_size_limit_holds_once_unpacked_too(read, monkeypatch, pack):
    monkeypatch.setattr(limits, "MAX_BYTES", 1000)
    with pytest.raises(InputError, match="size limit"):
        read(pack(LOG.encode() * 100))


def test_too_many_rows_are_refused(read, monkeypatch):
    monkeypatch.setattr(limits, "MAX_ROWS", 2)
    assert read(LOG).rows == 2
    with pytest.raises(InputError, match="2 rows"):
        read(LOG + "20,0\n")


def test_too_many_columns_are_refused(read, workbook):
    for content in ("a," * 2000 + "b\n" + "1," * 2000 + "1\n", workbook(Log=[[*[None] * 2000, 1]])):
        with pytest.raises(InputError, match="2,000 columns"):
            read(content)
