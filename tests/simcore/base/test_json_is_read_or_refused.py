import pytest

from simcore.base.documents import MAX_JSON_DEPTH, parse_json
from simcore.base.errors import InputError


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_every_encoding_gives_the_same_document(encoding):
    assert parse_json('{"name": "São João €"}\r\n'.encode(encoding), "a.json") == {"name": "São João €"}


def test_nesting_is_allowed_up_to_the_limit():
    assert parse_json(b"[" * MAX_JSON_DEPTH + b"]" * MAX_JSON_DEPTH, "a.json")


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"\xef\xbb\xbf \n", "a.json is empty"),
        (b'{"a":\n[1,', "cut short at line 2, column 4"),
        (b"time,power", "another kind of file"),
        (b"[" * (MAX_JSON_DEPTH + 1) + b"]" * (MAX_JSON_DEPTH + 1), "nested more than"),
        (b'{"a":' * 5000, "nested more than"),
        (b'{"25": 2.6, "25": 3.9}', "“25” is given twice"),
        (b'["\\ud800"]', "half a character"),
        (b"[" + b"9" * 5000 + b"]", "endless number"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_the_refusal_names_the_fault(data, words):
    with pytest.raises(InputError, match=words):
        parse_json(data, "a.json")
