"""Writes a table in a random mix of the forms that people save. `pick` chooses one item of a sequence."""

import csv
import datetime as dt
import gzip
import io
import zipfile
from dataclasses import dataclass, field
from xml.sax.saxutils import escape

import openpyxl
import polars as pl

TOTALS = ["Total", "Totais", "Suma", "Summe"]
TITLES = ["Report, CA-07", "Relatório de março; turno 2", "Informe del 14/03/2026", "Messung Nr. 12"]


@dataclass
class Column:
    name: str
    unit: str
    values: list
    required: bool = True  # a row without it is no row


@dataclass
class Saved:
    content: bytes
    forms: list = field(default_factory=list)
    answers: dict = field(default_factory=dict)  # only to what these forms really leave open


def save(pick, columns, language):
    saved = Saved(b"")
    form = pick([as_delimited] * 5 + [as_aligned, as_xlsx, as_ods, as_parquet])
    content = form(pick, columns, language, saved)
    saved.content = pick([bytes, gzip.compress, zipped])(content)
    saved.forms.insert(0, form.__name__)
    return saved


def zipped(content):
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        archive.writestr("export/table", content)
    return stream.getvalue()


def _header(pick, columns, place):
    case = pick([str, str.upper, str.lower, " {} ".format])
    return [place.format(case(c.name), c.unit) if c.unit and "{" in place else case(c.name) for c in columns]


def _rows(pick, columns, language, write):
    """The header, the body, and the rows around and among them that are not data."""
    place = pick(["{} ({})", "{} [{}]", "{}_{}", "row", "cells"])
    header = [_header(pick, columns, place)] + [[column.unit for column in columns]] * (place == "row")
    cells = [
        [
            f"{write(value)} {column.unit}" if column.unit and place == "cells" else write(value)
            for value in column.values
        ]
        for column in columns
    ]
    body = [list(row) for row in zip(*cells, strict=True)][:: pick([1, -1])]
    at = pick(range(1, len(body)))
    missing = [pick(["-", "N/A", ""]) for _ in columns]
    unmeasured = [mark if c.unit else cell for c, mark, cell in zip(columns, missing, body[at], strict=True)]
    extras = [[], [[""] * len(columns)], [[]], header, [missing]]
    body[at:at] = pick(extras + [[unmeasured]] * all(column.required for column in columns if column.unit))
    sums = [write(sum(column.values)) if column.unit else "" for column in columns[1:]]
    body += pick([[], [[TOTALS[language], *sums]]])
    settings = [[f"Setting {n}", write(n)] for n in range(100)]
    preamble = pick([[], [], [[TITLES[language]]], [[TITLES[language]], []], settings])
    table = header + body
    if (gap := pick([None, None, 0, 1, len(columns)])) is not None:
        table = [[*row[:gap], "", *row[gap:]] if row else row for row in table]
    return preamble, table


def _number_writer(pick, encoding, saved):
    thousands, decimal = pick([("", "."), (",", "."), ("", ","), (".", ","), ("\xa0", ","), (" ", ","), ("'", ".")])
    signs = str.maketrans({",": thousands, ".": decimal, "-": "-" if encoding == "cp1252" else pick("-−")})
    padded = pick([True, False])

    def write(value):
        if isinstance(value, str):
            return value
        if isinstance(value, dt.date | dt.time):
            return str(value)
        text = f"{value:,.10f}"
        text = (text if padded else text.rstrip("0").rstrip(".")).translate(signs)
        if len(digits := text.lstrip("-−")) in (5, 6, 7) and digits[-4] in ".," and digits[:-4].isdecimal():
            saved.answers["decimal"] = "point" if decimal == "." else "comma"
        return text

    return write


def _encoded(pick, text, encoding):
    return text.replace("\n", pick(["\n", "\r\n", "\r"])).encode(encoding) + pick([b"", b"\0" * 64])


def _encoding(pick):
    return pick(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])


def as_delimited(pick, columns, language, saved):
    encoding, delimiter = _encoding(pick), pick(",;\t|")
    preamble, table = _rows(pick, columns, language, _number_writer(pick, encoding, saved))
    stream = io.StringIO()
    stream.write(pick(["", f"sep={delimiter}\n"]))
    quoting = pick([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    csv.writer(stream, delimiter=delimiter, lineterminator="\n", quoting=quoting).writerows(preamble + table)
    text = stream.getvalue()
    # A row cut within its last cell looks whole, so the cut comes before that.
    row = next(row for row in table[::-1] if any(row) and not set(row) & set(TOTALS))
    whole = delimiter.join(f'"{cell}"' if delimiter in cell else cell for cell in row[:-2])
    text = pick([text, text[:-1], text + whole[: pick(range(len(whole) + 1))]])
    saved.forms.append(text)
    return _encoded(pick, text, encoding)


def as_aligned(pick, columns, language, saved):
    encoding, align = _encoding(pick), pick([str.ljust, str.rjust])
    preamble, table = _rows(pick, columns, language, _number_writer(pick, encoding, saved))
    widths = [max(map(len, cells)) for cells in zip(*filter(None, table), strict=True)]
    lines = preamble + [list(map(align, row, widths)) for row in table]
    text = "".join("   ".join(line) + "\n" for line in lines)
    saved.forms.append(text)
    return _encoded(pick, text, encoding)


def sheets(pick, columns, language, saved):
    preamble, table = _rows(pick, columns, language, lambda value: value)
    saved.forms.append("\n".join(map(str, preamble + table)))
    if any(
        isinstance(value, float) and round(value, 3) == value != round(value, 2) for c in columns for value in c.values
    ):
        saved.answers["decimal"] = "point"  # as text beside its unit
    others = pick([[], [("Notes", [["Exported by", "dispatch"], ["Version", 3]])], [("Empty", [])]])
    return [*others, ("Data", preamble + table)][:: pick([1, -1])]


def as_xlsx(pick, columns, language, saved):
    book = openpyxl.Workbook(write_only=True)
    for name, rows in sheets(pick, columns, language, saved):
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append([None if cell == "" else cell for cell in row])
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def _ods_cell(value):
    if value == "":
        return "<table:table-cell/>"
    if isinstance(value, str):
        return f'<table:table-cell office:value-type="string"><text:p>{escape(value)}</text:p></table:table-cell>'
    if isinstance(value, dt.date):
        return f'<table:table-cell office:value-type="date" office:date-value="{value.isoformat()}"/>'
    if isinstance(value, dt.time):
        return f'<table:table-cell office:value-type="time" office:time-value="{value:PT%HH%MM%SS}"/>'
    return f'<table:table-cell office:value-type="float" office:value="{value}"/>'


def as_ods(pick, columns, language, saved):
    tables = "".join(
        f'<table:table table:name="{name}">'
        + "".join(f"<table:table-row>{''.join(map(_ods_cell, row or ['']))}</table:table-row>" for row in rows)
        + "</table:table>"
        for name, rows in sheets(pick, columns, language, saved)
    )
    spaces = " ".join(f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table", "text"))
    body = f"<office:body><office:spreadsheet>{tables}</office:spreadsheet></office:body>"
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr("content.xml", f"<office:document-content {spaces}>{body}</office:document-content>")
    return stream.getvalue()


def as_parquet(pick, columns, language, saved):
    names = _header(pick, columns, pick(["{} ({})", "{} [{}]", "{}_{}"]))
    frame = pl.DataFrame(dict(zip(names, (column.values for column in columns), strict=True)), strict=False)
    frame = pick([frame, frame.reverse()])
    saved.forms.append(frame.write_csv())
    frame.write_parquet(stream := io.BytesIO())
    return stream.getvalue()
