import pytest

from simcore.base.errors import InputError
from simcore.engine.nimh.entry import parse_capacity_ah


@pytest.mark.parametrize(
    ("text", "unit", "capacity_ah"),
    [
        ("3,65", "Ah", 3.65),
        ("0", "mAh", 0),
        ("3650", "mAh", 3.65),
        ("3.650", "mAh", 3.65),
        ("3650 MAH", "%", 3.65),
        ("56", "%", 3.64),
        ("56,0 %", "Ah", 3.64),
        ("13.7 13:27", "A×t", 3.071),
        ("13,7A x 0:13:27", "Ah", 3.071),
        ("13.7a13min27s", "Ah", 3.071),
        ("1500 mA 2 h", "A×t", 3),
    ],
)
def test_a_result_is_read_in_each_form(text, unit, capacity_ah):
    assert parse_capacity_ah(text, unit, 6.5) == pytest.approx(capacity_ah, abs=0.001)


@pytest.mark.parametrize(
    ("text", "unit"),
    [
        ("-1", "Ah"),
        ("nan", "Ah"),
        ("3.6.5", "Ah"),
        ("3 650", "mAh"),
        ("3.65", "mAh"),
        ("13.7", "A×t"),
        ("13.7 13", "A×t"),
        ("13.7 13:72", "A×t"),
    ],
)
def test_what_is_unclear_is_refused(text, unit):
    with pytest.raises(InputError):
        parse_capacity_ah(text, unit, 6.5)
