import pytest

from simcore.base.errors import InputError
from simcore.readers.profile import ProfileSettings
from simcore.readers.table.account import Account
from simcore.readers.table.opening import open_table

EXPECTED = ([10, 10, 10], [900, 1200.5, -300])


def skipped(reading):
    return {str(item.reason): item.lines for item in reading.skipped}


@pytest.mark.parametrize(
    "text",
    [
        "sep=;\ntime_s;power_kw\n0;900\n10;1200,5\n20;-300",
        "Start time,Power log\nChannel,5\n" + "Gain,1\n" * 100 + "time_s,power_kw\n0,900\n10,1200.5\n20,-300\n",
        'A 6" title, "unclosed\ntime_s,power_kw\n0,900\n10,1200.5\n20,-300\n',
        "Time (s)   Power (kW)\n--------   ----------\n       0          900\n      10       1200,5\n      20   -300\n",
        "Time (s) Power (kW)\n0 900\n10 1200.5\n20 -300\n",
        "time power_kw\n2026-03-14 08:00:00 900\n2026-03-14 08:00:10 1200.5\n2026-03-14 08:00:20 -300\n",
        "| time_s | power_kw |\n|---|---|\n| 0 | 900 |\n| 10 | 1200.5 |\n| 20 | -300 |\n",
        '"time_s,power_kw"\n"0,900"\n"10,""1,200.5"""\n"20,-300"\n',
        '"Time\n(s)","Power\n(kW)"\n0,900\n10,1200.5\n20,-300\n',
        "time_s,Power\n,[kW]\n0,900\n10,1200.5\n20,-300\n",
        "Truck,CA-07\nTime (s),kW\n0,900\n10,1200.5\n20,-300\n",
        ",time_s,,power_kw\n,0,,900\n,10,,1200.5\n,20,,-300\n\0\0\0",
        "time_s,power_kw\n0,900,\n10,1200.5,\n20,-300,\n",
        'time_s,power_kw,note\n0,900,6" pipe\n10,1200.5,"open\n20,-300,\n',
        "time_s,12V,power_kw\n0,1,900\n10,1,1200.5\n20,1,-300\n",
    ],
)
def test_layouts_give_the_same_samples(samples, text):
    assert samples(text) == EXPECTED


def test_skipped_rows_are_counted_with_the_lines_that_an_editor_shows(read):
    reading = read(
        'Title\n\ntime_s,power_kw,note\n0,900,"two\nlines"\n\n10,N/A,\ntime_s,power_kw,note\n20,oops,\n'
        "30,5,\n40,6,\n45,1,2,3\nTotal,911,\n50,12"
    )
    assert skipped(reading) == {
        "empty": (6,),
        "no value in “power_kw”": (7,),
        "a repeated header": (8,),
        "a value in “power_kw” that cannot be read": (9,),
        "cells that do not line up with the header": (12,),
        "a total or other summary": (13,),
        "cut short at the end of the file": (14,),
    }
    assert reading.rows == 3


def test_a_sheet_is_numbered_as_the_spreadsheet_shows_it(read, workbook):
    rows = [[], [], [None, "time_s", "power_kw"], [None, 0, 9], [None, 1, "-"], [None, 2, 9]]
    assert skipped(read(workbook(Log=rows))) == {"no value in “power_kw”": (5,)}


@pytest.mark.parametrize("footer", ["Total,100,700\n", ",100,700\n", "Average,50,350\nMax,60,900\n"])
def test_a_summary_is_not_a_segment(samples, footer):
    assert samples("phase,duration_s,power_kw\nup,60,900\ndown,40,-200\n" + footer) == ([60, 40], [900, -200])


def test_a_phase_that_is_named_like_a_summary_stays(samples):
    assert samples("phase,duration_s,power_kw\nMax,60,900\nidle,40,0\nMax,5,900\n")[0] == [60, 40, 5]


def test_decimal_commas_between_commas_are_not_read_as_whole_numbers(read):
    with pytest.raises(InputError, match="line 2"):
        read("time_s,power_kw\n0,900,5\n10,1200,5\n20,0\n")


def test_a_file_with_no_header_is_read_by_column_numbers(read, samples):
    text = "LOGGER 7;\n0;900\n10;1200.5\n20;-300\n"
    assert read(text).columns == ("Column 1", "Column 2")
    assert samples(text, time="column 1", power="Column 2", power_unit="kW") == EXPECTED


def test_twin_names_are_made_unique(read):
    assert read("time_s,power_kw,power_kw\n0,1,2\n1,1,2\n").columns == ("time_s", "power_kw", "power_kw #2")


def test_other_kinds_can_see_the_preamble_of_a_tiny_table(tmp_path):
    (path := tmp_path / "upload").write_text("*1-1,D-CC,1.244\nModule,Ah\nA1,5.2\nA2,4.9\n")
    table = open_table(path, [], Account(ProfileSettings()))
    assert [row.cells for row in table.preamble] == [("*1-1", "D-CC", "1.244")]
    assert [(column.name, column.is_text) for column in table.columns] == [("Module", True), ("Ah", False)]


def test_text_in_columns_may_have_empty_cells(samples):
    lines = [
        "A title that runs across the columns,  and on",
        "Time (s)  Speed   Power (kW)  Note",
        "       0                 900",
        "      10     12       1200.5  full load",
        "      20     14         -300",
    ]
    assert samples("\n".join(lines)) == EXPECTED
