"""What reading any kind of file gives: the data, an account of what was done, and what is still to be asked."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from simcore.base.errors import InputError
from simcore.base.messages import Message, msg

Data = TypeVar("Data")


@dataclass(frozen=True)
class Question:
    """Something that the file leaves open. Giving `setting` answers it."""

    setting: str
    text: Message
    options: tuple[str, ...] = ()
    guess: str | None = None

    def as_error(self) -> InputError:
        answer = f"{self.setting}={'|'.join(self.options[:12]) or '…'}"
        return InputError(
            msg("{question} Answer with the setting {answer}", question=self.text, answer=answer), self.setting
        )


@dataclass(frozen=True)
class Skipped:
    """Rows left out for one reason, with the first few of their line numbers, counted from 1."""

    reason: Message
    count: int
    lines: tuple[int, ...]


@dataclass(frozen=True)
class Reading(Generic[Data]):
    data: Data | None  # read with each question's guess; None while some question has no guess
    columns: tuple[str, ...]  # the header, made unique; settings name columns by these
    head: tuple[tuple[str, ...], ...]  # the first few rows, as written
    rows: int = 0  # rows that went into `data`
    used: Mapping[str, str] = field(default_factory=dict)  # settings that give this reading again, with no question
    questions: tuple[Question, ...] = ()
    skipped: tuple[Skipped, ...] = ()
    warnings: tuple[Message, ...] = ()
    splits: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # where=COLUMN=VALUE reads one part of the file

    def settled(self) -> Data:
        """The data, for callers that cannot ask: the first open question is raised instead."""
        if self.questions:
            raise self.questions[0].as_error()
        assert self.data is not None
        return self.data
