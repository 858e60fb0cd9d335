"""The record of one reading: what was settled, asked, skipped and warned about."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from simcore.base.messages import Message
from simcore.readers.reading import Question, Skipped
from simcore.readers.table.settings import TableSettings

MOST_OPTIONS = 50


@dataclass
class Account:
    """Steps write here and carry on instead of raising, so that one pass finds every question."""

    settings: TableSettings
    used: dict[str, str] = field(default_factory=dict)
    questions: list[Question] = field(default_factory=list)
    skipped: list[Skipped] = field(default_factory=list)
    warnings: list[Message] = field(default_factory=list)
    splits: dict[str, tuple[str, ...]] = field(default_factory=dict)

    def given(self, key: str) -> str | None:
        value = getattr(self.settings, key, None)
        return None if value is None else str(value)

    def use(self, key: str, value: str) -> None:
        self.used[key] = value

    def ask(self, key: str, text: Message, options: Iterable[str] = (), guess: str | None = None) -> None:
        """Leave a question open. With a guess, the caller reads on as if that were the answer."""
        if guess is None:
            self.used.pop(key, None)
        else:
            self.use(key, guess)
        earlier = [question for question in self.questions if question.setting == key]
        if earlier and (guess is not None or earlier[0].guess is None):
            return
        self.questions = [question for question in self.questions if question.setting != key]
        self.questions.append(Question(key, text, tuple(options)[:MOST_OPTIONS], guess))

    def warn(self, text: Message) -> None:
        if text not in self.warnings:
            self.warnings.append(text)

    @property
    def stuck(self) -> bool:
        """Whether some question has no guess, so that there can be no data."""
        return any(question.guess is None for question in self.questions)

    def on_trial(self) -> "Account":
        """A blank account, for trying a reading that may not be kept."""
        return Account(self.settings)
