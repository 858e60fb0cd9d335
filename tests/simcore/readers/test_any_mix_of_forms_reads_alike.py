"""One table, written in random combinations of the forms that people save."""

import csv
import datetime as dt
import gzip
import io
import random
import zipfile

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from simcore.base.errors import InputError

POWER_KW = [0, 900, 1200, 1200.5, 600, -500, -1100.5, -300, 0, 40]
START = dt.datetime(2026, 3, 14, 23, 59, 20, tzinfo=dt.UTC)
WORDS = [
    ("Time", "Date", "Power", "Voltage", "Current", "Traction power", "Retard power", "Heater power"),
    ("Hora", "Data", "Potência", "Tensão", "Corrente", "Potência de tração", "Potência de frenagem", "Aquecedor"),
    ("Tiempo", "Fecha", "Potencia", "Tensión", "Corriente", "Tracción", "Frenado", "Potencia auxiliar"),
    ("Zeit", "Datum", "Leistung", "Spannung", "Strom", "Antriebsleistung", "Bremsleistung", "Heizleistung"),
]


def some_columns(pick):
    """Each as a name, a unit and its values."""
    time, date, power, voltage, current, traction, braking, heater = pick(WORDS)
    seconds = range(0, 10 * len(POWER_KW), 10)
    moments = [START + dt.timedelta(seconds=second) for second in seconds]

    def stamps(pattern):
        return [moment.strftime(pattern) for moment in moments]

    day = pick(["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%y", "%d-%b-%Y"])
    clock = pick(["%H:%M:%S", "%I:%M:%S %p", "%H:%M:%S.%f"])
    times = [
        [(time, "s", list(seconds))],
        [(time, "min", [second / 60 for second in seconds])],
        [(time, "h", [second / 3600 for second in seconds])],
        [(time, "", [moment.timestamp() * 1000 for moment in moments])],
        [(time, "", [moment.timestamp() / 86400 + 25569 for moment in moments])],
        [(time, "", [f"47:{58 + second // 60}:{second % 60:02}" for second in seconds])],
        [(time, "", [moment.isoformat() for moment in moments])],
        [(f"{date}/{time}", "", stamps(f"{day} {clock}"))],
        [(date, "", stamps(day)), (time, "", stamps(clock))],
    ]
    unit, factor = pick([("W", 1000), ("kW", 1), ("MW", 0.001), ("hp", 1.34102209)])
    values = [kw * factor for kw in POWER_KW]
    powers = [
        [(power, unit, values)],
        [(voltage, "V", [500] * len(values)), (current, "A", [2 * kw for kw in POWER_KW])],
        [(traction, unit, [max(v, 0) for v in values]), (braking, unit, [max(-v, 0) for v in values])],
    ]
    return pick(times) + pick(powers) + pick([[], [(heater, "kW", [2.5] * len(values))]])


def some_rows(pick, columns, write):
    place = pick(["{} ({})", "{} [{}]", "{}_{}", "row", "cells"])
    case = pick([str, str.upper, str.lower])
    header = [[case(place.format(name, unit) if unit and "{" in place else name) for name, unit, _ in columns]]
    if place == "row":
        header.append([unit for _, unit, _ in columns])
    cells = [
        [f"{write(value)} {unit}" if unit and place == "cells" else write(value) for value in values]
        for _, unit, values in columns
    ]
    body = [list(row) for row in zip(*cells, strict=True)][:: pick([1, -1])]
    blank = [""] * len(columns)
    body[4:4] = pick([[], [blank], header, [[pick(["-", "N/A"]) for _ in columns]]])
    body += pick([[], [["Total", *[write(12.5)] * (len(columns) - 1)]]])
    preamble = pick([[], [["Relatório, CA-07"], []], [[f"Setting {n}", write(n)] for n in range(100)]])
    margin = pick([[], [""]])
    return [margin + row for row in preamble + header + body]


def some_text(pick, columns):
    marks = pick([("", "."), (",", "."), ("", ","), (".", ","), ("\xa0", ",")])
    encoding = pick(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
    signs = str.maketrans({",": marks[0], ".": marks[1], "-": "-" if encoding == "cp1252" else pick("-−")})

    def write(value):
        return value if isinstance(value, str) else f"{value:,.10f}".translate(signs)

    delimiter, end = pick(",;\t|"), pick(["\n", "\r\n", "\r"])
    stream = io.StringIO()
    stream.write(pick(["", f"sep={delimiter}{end}"]))
    writer = csv.writer(
        stream, delimiter=delimiter, lineterminator=end, quoting=pick([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    )
    writer.writerows(some_rows(pick, columns, write))
    return (stream.getvalue() + pick(["", "\0" * 64, "10"])).encode(encoding)


def zipped(data):
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        archive.writestr("export/log", data)
    return stream.getvalue()


@pytest.mark.parametrize("seed", range(80))
def test_any_mix_of_forms_gives_the_clean_result(read, workbook, seed):
    pick = random.Random(seed).choice
    columns = some_columns(pick)
    if pick([True, False, False, False]):
        content = workbook(Notes=[["Exported by", "dispatch"]], Log=some_rows(pick, columns, lambda value: value))
    else:
        content = some_text(pick, columns)
    data = read(pick([bytes, gzip.compress, zipped])(content)).settled()
    assert data.profile.step_s == pytest.approx([10] * len(POWER_KW), abs=1e-5)
    assert data.profile.power_kw == pytest.approx(POWER_KW)
    assert data.gaps == 0


PIECES = [*',;\t"\n\n -.:/', "0", "10", "1.200", "1e999", "08:00", "14/03/2026", "kW", "time", "power", "Total", "\0"]


@settings(max_examples=100)
@given(
    header=st.sampled_from(["", "time,power_kw\n", "duration_s;voltage;current\n", "Date,Time,traction,braking\n"]),
    pieces=st.lists(st.sampled_from([*PIECES, "0,5\n", "10,-7\n", "1;2;3\n"]), max_size=30),
)
def test_nonsense_gives_a_sound_profile_a_question_or_a_refusal(read, header, pieces):
    try:
        reading = read(header + "".join(pieces))
    except InputError:
        return
    if reading.data is None:
        assert any(question.guess is None for question in reading.questions)
    else:
        assert (reading.data.profile.step_s > 0).all()
        assert reading.data.profile.traction_kwh >= 0
