"""Reading users' JSON, and taking values out of it with errors that name the field."""

import json
import re
from collections import Counter
from collections.abc import Collection, Mapping
from contextlib import suppress
from datetime import datetime
from typing import Any

from simcore.base.errors import InputError
from simcore.base.messages import Message, msg
from simcore.base.settings import refuse_unknown

MAX_JSON_MB = 50  # parsed, JSON takes many times its size
MAX_JSON_DEPTH = 64
_YEARS = range(1000, 9000)  # clear of the calendar's ends, where a change of time zone overflows
_ESCAPED_SURROGATE = re.compile(r"\\u[dD][89a-fA-F]")


def check_json_bytes(count: int) -> None:
    if count > MAX_JSON_MB * 2**20:
        raise InputError(msg("The JSON is past the limit of {limit} MB. Give a shorter period.", limit=MAX_JSON_MB))


def parse_json(data: bytes, name: str | Message, encoding: str | None = None) -> Any:
    """JSON in UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, or else in `encoding` or Windows-1252."""
    check_json_bytes(len(data))
    text = _decoded(data, encoding).strip("\0\ufeff\x1a")
    if not text or text.isspace():
        raise InputError(msg("{name} is empty. Save or download it again.", name=name))
    too_deep = msg(
        "{name} is nested more than {limit} levels deep. Check its brackets.", name=name, limit=MAX_JSON_DEPTH
    )
    try:
        document = json.loads(text, object_pairs_hook=_without_repeats)
        if _is_too_deep(document):
            raise InputError(too_deep)
        if _ESCAPED_SURROGATE.search(text):
            json.dumps(document, ensure_ascii=False).encode()  # half a character could be neither shown nor stored
    except InputError:
        raise
    except RecursionError as error:
        raise InputError(too_deep) from error
    except json.JSONDecodeError as error:
        raise InputError(_syntax_fault(error, name)) from error
    except ValueError as error:
        fault = msg("{name} holds an endless number or half a character. Save or download it again.", name=name)
        raise InputError(fault) from error
    return document


def _decoded(data: bytes, encoding: str | None) -> str:
    marked = json.detect_encoding(data)
    if marked != "utf-8":
        return data.decode(marked, "replace")
    try:
        return data.decode()
    except UnicodeDecodeError:
        return data.decode(encoding or "windows-1252", "replace")


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Otherwise the last value would win unseen."""
    values = dict(pairs)
    if len(values) < len(pairs):
        key = Counter(key for key, _ in pairs).most_common(1)[0][0][:40].encode(errors="replace").decode()
        raise InputError(msg("“{key}” is given twice in one object of the JSON. Keep one.", key=key), key)
    return values


def _is_too_deep(document: object) -> bool:
    level = [document]
    for _ in range(MAX_JSON_DEPTH + 1):
        nests = [item.values() if isinstance(item, dict) else item for item in level if isinstance(item, dict | list)]
        if not nests:
            return False
        level = [item for nest in nests for item in nest]
    return True


def _syntax_fault(error: json.JSONDecodeError, name: str | Message) -> Message:
    if not error.doc.lstrip().startswith(("{", "[")):
        return msg("{name} is not valid JSON, which starts with a bracket. It is another kind of file.", name=name)
    return msg(
        "{name} is not valid JSON: it is damaged or cut short at line {line}, column {column}. Check the commas, "
        "quotes and brackets there, or download it again.",
        name=name,
        line=error.lineno,
        column=error.colno,
    )


def _refusal(field: str, wanted: Message, value: object) -> InputError:
    if value is None:
        return InputError(msg("{field} is missing. It must be {wanted}.", field=field, wanted=wanted), field)
    text = msg("{field} must be {wanted}, not {value}.", field=field, wanted=wanted, value=repr(value)[:40])
    return InputError(text, field)


def an_object(value: object, field: str, keys: Collection[str] | None = None) -> Mapping[str, Any]:
    """With `keys`, any other is refused, since a mistyped key would leave a default in force. `note` is always free."""
    if not isinstance(value, Mapping):
        raise _refusal(field, msg("an object"), value)
    if keys is not None:
        try:
            refuse_unknown((key for key in value if key != "note"), keys)
        except InputError as error:
            raise InputError(msg("In {field}: {error}", field=field, error=error.message), field) from error
    return value


def a_list(value: object, field: str) -> list[Any]:
    if not isinstance(value, list):
        raise _refusal(field, msg("a list"), value)
    return value


def a_text(value: object, field: str) -> str:
    """A whole number will do, as names often are."""
    if type(value) not in (str, int) or not str(value).strip():
        raise _refusal(field, msg("text"), value)
    return str(value).strip()


def a_number(value: object, field: str) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float) or not abs(value) < 1e300:
        raise _refusal(field, msg("a number"), value)
    return float(value)


def a_flag(value: object, field: str) -> bool:
    if not isinstance(value, bool):
        raise _refusal(field, msg("true or false"), value)
    return value


def a_moment(value: object, field: str) -> datetime:
    """With its offset, since a local time alone is ambiguous on the night that the clocks go back."""
    wanted = msg("a date and time with its offset, such as 2026-03-10T18:00+01:00")
    with suppress(ValueError):
        if isinstance(value, str) and (moment := datetime.fromisoformat(value)).tzinfo:
            if moment.year in _YEARS:
                return moment
            wanted = msg("a date from {first} to {last}", first=str(_YEARS[0]), last=str(_YEARS[-1]))
    raise _refusal(field, wanted, value)
