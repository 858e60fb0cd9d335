"""Results as programs get them, from the API and from `--json`."""

from dataclasses import fields, is_dataclass
from typing import Any

from simcore.base.messages import Message

_STORED_MESSAGE_KEYS = {"template", "values", "plural"}


def plain(value: Any) -> Any:
    """The value in JSON's own types, with each message in it, stored or not, as a sentence."""
    if isinstance(value, dict) and value.keys() == _STORED_MESSAGE_KEYS:
        value = Message.from_json(value)
    if isinstance(value, Message):
        return str(value)
    if is_dataclass(value):
        return {field.name: plain(getattr(value, field.name)) for field in fields(value)}
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    return value
