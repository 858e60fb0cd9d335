import pytest

from simcore.base.errors import InputError
from simcore.engine.nimh.code_table import Kind
from simcore.engine.nimh.codes import named_blocks, read_codes
from simcore.engine.nimh.layouts import LAYOUTS


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        ("poa80-123, P3O23;P0A80-123", ["P0A80-123", "P3023"]),
        ("P3019 Battery Block 19 Becomes Weak X X X", ["P3019"]),
        ("1/2 P0AA6 INF 612\n2/2\tP0A9B-11 (stored)", ["P0AA6-612", "P0A9B-11"]),
        ("P0AA6526 P0AA649 P0AA6 611", ["P0AA6-526", "P0AA6-49", "P0AA6-611"]),
        ("P1AD01B p1ac0-00", ["P1AD01B", "P1AC000"]),
        ("P0A80P3023 POAFA", ["P0A80", "P3023", "P0AFA"]),
        ("Ｐ０Ａ８０", ["P0A80"]),
        ("P0A80-P3023/C1259", ["P0A80", "P3023", "C1259"]),
        ("P0AA6-Battery isolation; P3011: Bad block", ["P0AA6", "P3011"]),
        ("ECU CODED, POWER OK, VIN JTDKN3DU5C1234567, no codes", []),
        ("DTCP0AA6Hybrid Battery 2P3023Battery", ["P0AA6", "P3023"]),
        ("P0AA6-612P0A80 P3009526Leak", ["P0AA6-612", "P0A80", "P3009-526"]),
        ("P 0AA6, p0 a80, P-3011, p 1234", ["P0AA6", "P0A80", "P3011"]),
        ("VIN JTDKAMFU0P3009123", []),
        ("P0A8 P0AG6", ["P0A8", "P0AG6"]),
    ],
)
def test_codes_are_found_however_they_are_written(text, labels):
    assert [fault.label for fault in read_codes(text)] == labels


@pytest.mark.parametrize(
    ("kind", "codes"),
    [
        (Kind.ISOLATION, "P0AA6 P3009 P0AA7 P1C7C P1C7F49 P0AA66 P3009X"),
        (Kind.UNTRUSTWORTHY, "P3030 P0B3D P0B42 P0B92 P0ABF P0AC2 P3115"),
        (Kind.OTHER_PART, "P0A84 P0A9E P0ACD P0C36 P306A P0A0D P3005"),
        (Kind.UNKNOWN, "P0B3E P0B97 P301A P301A1C P0AC9"),
    ],
)
def test_each_class_has_its_codes(kind, codes):
    assert [fault.kind for fault in read_codes(codes)] == [kind] * len(codes.split())


def test_block_codes_count_in_decimal_and_the_last_serves_two():
    assert named_blocks(read_codes("P3011 P3019 P3020 P3028 P3029"), LAYOUTS["prius-gen1"]) == (1, 9, 10, 18, 19)
    assert named_blocks(read_codes("P3029"), LAYOUTS["ls600h"]) == (19, 20)
    with pytest.raises(InputError, match=r"P3020 names block 10.*prius-gen4"):
        named_blocks(read_codes("P3020"), LAYOUTS["prius-gen4"])


def test_an_unknown_code_asks_about_the_nearest_and_a_detail_is_explained():
    assert read_codes("P01AF")[0].nearest == "P0A1F"
    assert read_codes("U0100")[0].nearest is None
    assert "battery area" in str(read_codes("P0AA6-612")[0].meaning)
