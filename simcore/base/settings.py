"""Settings, each declared once.

A group of settings is a frozen dataclass on `Settings` whose fields are made by `setting()`. Form fields, the API's
schema, `--set` and a report's assumptions all derive from that declaration.
"""

import dataclasses
import difflib
import math
import typing
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any, Self

from simcore.base.errors import InputError
from simcore.base.messages import Message, msg

Value = float | int | bool | str | None

_BOOLEANS = {"true": True, "yes": True, "on": True, "1": True, "false": False, "no": False, "off": False, "0": False}


@dataclass(frozen=True)
class Setting:
    key: str
    kind: type
    optional: bool
    default: Value
    label: Message
    help: Message
    unit: str = ""  # "{currency}" stands for the currency in use
    minimum: float | None = None
    maximum: float | None = None
    choices: Mapping[str, Message] | None = None
    group: Message | None = None  # forms fold grouped settings away under this heading; the others stay in view
    percent: bool = False  # a fraction, which pages show in percent
    assumed: bool = False  # the default is an assumption, not a published or measured figure
    column: bool = False  # names a column of the file being read
    instead_of: str | None = None  # another way to give that setting, and the one that pages offer

    def clean(self, raw: object) -> Value:
        """The value for `raw`, which may be text as typed after `--set`."""
        if raw is None or (isinstance(raw, str) and not raw.strip()):
            if self.optional:
                return None
            raise self._refusal(msg("{key} needs a value.", key=self.key))
        if self.kind is bool:
            return self._boolean(raw)
        return self._text(raw) if self.kind is str else self._number(raw)

    def _boolean(self, raw: object) -> bool:
        value = _BOOLEANS.get(str(raw).strip().lower())
        if value is None:
            raise self._refusal(msg("{key} must be true or false, not “{value}”.", key=self.key, value=str(raw)))
        return value

    def _text(self, raw: object) -> str:
        text = str(raw).strip()
        if self.choices is None:
            return text
        # Case may matter between choices, as in mW and MW, so an exact match comes first.
        matches = [text] if text in self.choices else [key for key in self.choices if key.lower() == text.lower()]
        if len(matches) != 1:
            choices = ", ".join(self.choices)
            raise self._refusal(
                msg("{key} must be one of {choices}, not “{value}”.", key=self.key, choices=choices, value=text)
            )
        return matches[0]

    def _number(self, raw: object) -> float:
        try:
            number = float(str(raw))
        except ValueError:
            number = math.nan
        if not math.isfinite(number):
            raise self._refusal(
                msg("{key} must be a number such as 12 or 0.5, not “{value}”.", key=self.key, value=str(raw))
            )
        if self.kind is int and not number.is_integer():
            raise self._refusal(msg("{key} must be a whole number, not {value:g}.", key=self.key, value=number))
        if self.minimum is not None and number < self.minimum:
            raise self._refusal(
                msg("{key} must be at least {limit:g}, not {value:g}.", key=self.key, limit=self.minimum, value=number)
            )
        if self.maximum is not None and number > self.maximum:
            raise self._refusal(
                msg("{key} must be at most {limit:g}, not {value:g}.", key=self.key, limit=self.maximum, value=number)
            )
        return int(number) if self.kind is int else number

    def _refusal(self, message: Message) -> InputError:
        return InputError(message, self.key)


def setting(default: Value, label: Message, help: Message, **details: Any) -> Any:  # noqa: A002
    """Declare a field of a `Settings` class. `details` are the optional attributes of `Setting`."""
    return dataclasses.field(default=default, metadata={"label": label, "help": help, **details})


@cache
def _declarations(cls: Any) -> dict[str, Setting]:
    hints = typing.get_type_hints(cls)
    declared = {}
    for item in dataclasses.fields(cls):
        kinds = typing.get_args(hints[item.name]) or (hints[item.name],)
        default = typing.cast(Value, item.default)
        declared[item.name] = Setting(item.name, kinds[0], type(None) in kinds, default, **item.metadata)
    return declared


def refuse_unknown(keys: Iterable[str], known: Iterable[str]) -> None:
    known = sorted(known)
    for key in keys:
        if key in known:
            continue
        if close := difflib.get_close_matches(key, known, n=1):
            raise InputError(msg("There is no setting “{key}”. Did you mean {close}?", key=key, close=close[0]), key)
        raise InputError(
            msg("There is no setting “{key}”. The settings are: {known}.", key=key, known=", ".join(known)), key
        )


@dataclass(frozen=True, kw_only=True)
class Settings:
    """Every instance is valid. A subclass checks settings against each other in `__post_init__`, after `super()`."""

    def __post_init__(self) -> None:
        for key, declared in self.declared().items():
            object.__setattr__(self, key, declared.clean(getattr(self, key)))

    @classmethod
    def declared(cls) -> Mapping[str, Setting]:
        return _declarations(typing.cast(type, cls))

    @classmethod
    def parse(cls, values: Mapping[str, object]) -> Self:
        """The defaults, changed by `values`."""
        return cls().with_values(values)

    def with_values(self, values: Mapping[str, object]) -> Self:
        """A copy, changed by `values`. Giving a setting drops an earlier value given instead of it."""
        refuse_unknown(values, self.declared())
        changes: dict[str, Any] = dict(values)
        for key, declared in self.declared().items():
            if declared.instead_of and declared.instead_of in values:
                if values.get(key) is not None:
                    raise InputError(msg("Give {key} or {other}, not both.", key=key, other=declared.instead_of), key)
                changes[key] = None
        return dataclasses.replace(self, **changes)

    def to_json(self) -> dict[str, Value]:
        """The values that `parse` turns into an equal instance."""
        values = {key: getattr(self, key) for key in self.declared() if getattr(self, key) is not None}
        replaced = {self.declared()[key].instead_of for key in values}
        return {key: value for key, value in values.items() if key not in replaced}
