"""Text for people that is made in one place and read in another, perhaps years later and in another language.

A `Message` keeps its English template and its values apart, so it can be stored as JSON and translated when shown.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

Translator = Callable[[str, str | None, int], str]


def _english(template: str, plural: str | None, count: int) -> str:
    return template if plural is None or count == 1 else plural


_translate: Translator = _english


def use_translator(translator: Translator) -> None:
    """Let the site translate into the current reader's language. Without this, messages are in English."""
    global _translate
    _translate = translator


@dataclass(frozen=True)
class Message:
    template: str
    values: Mapping[str, "str | float | Message"] = field(default_factory=dict, hash=False)
    plural: str | None = None

    def __str__(self) -> str:
        count = self.values["count"] if self.plural else 1
        return _translate(self.template, self.plural, count if isinstance(count, int) else 2).format(**self.values)

    def to_json(self) -> dict[str, Any]:
        values = {key: value.to_json() if isinstance(value, Message) else value for key, value in self.values.items()}
        return {"template": self.template, "values": values, "plural": self.plural}

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> "Message":
        values = {key: cls.from_json(item) if isinstance(item, dict) else item for key, item in data["values"].items()}
        return cls(data["template"], values, data["plural"])


def msg(template: str, /, **values: str | float | Message) -> Message:
    """A translatable sentence. The template is a literal in `str.format` style; users' text goes in the values."""
    return Message(template, values)


def nmsg(singular: str, plural: str, count: int, /, **values: str | float | Message) -> Message:
    """A sentence whose wording depends on `count`, which the templates may show as `{count}`."""
    return Message(singular, {"count": int(count), **values}, plural)
