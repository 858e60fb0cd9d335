"""Taking values out of users' JSON, with errors that name the field."""

from collections.abc import Collection, Mapping
from contextlib import suppress
from datetime import datetime
from typing import Any

from simcore.base.errors import InputError
from simcore.base.messages import Message, msg
from simcore.base.settings import refuse_unknown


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
    with suppress(ValueError):
        if isinstance(value, str) and (moment := datetime.fromisoformat(value)).tzinfo:
            return moment
    raise _refusal(field, msg("a date and time with its offset, such as 2026-03-10T18:00+01:00"), value)
