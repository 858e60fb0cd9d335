"""Which column plays which part. A kind of file declares its `Role`s, and a user's setting overrules them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum

from simcore.base.messages import Message, msg
from simcore.readers.table.account import Account
from simcore.readers.table.names import listed
from simcore.readers.table.table import Column, Table
from simcore.readers.table.units import Heading, Quantity

_FILLERS = r"of|in|at|the|de|da|do|del|la|el|em|en|no|na|der|des|am|value|valor|wert|actual|measured|real|ist"


class Fit(IntEnum):
    NONE = 0
    LOOSE = 1  # the right name among unknown words: “Axle 2 power”
    CLEAR = 2  # nothing but the right name and fitting words: “DC bus power”


@dataclass(frozen=True)
class Role:
    """Each pattern is a regular expression for one whole word of a header, in small letters and without accents."""

    key: str  # the setting that names the column
    what: Message  # completes “Which column holds …?”
    quantity: Quantity
    names: str
    fitting: str = ""  # words that leave no doubt
    look_alikes: str = ""  # words that make it something else
    unit_suffices: bool = False  # “DC bus (kW)” needs no name

    def is_named_by(self, heading: Heading) -> bool:
        return any(re.fullmatch(self.names, word) for word in heading.words)

    def fit(self, heading: Heading) -> Fit:
        unit = self.quantity.find(heading.unit)
        sure_of_unit = heading.marked or len(heading.unit) > 1
        other_unit = sure_of_unit and not unit and not self._may_be_own(heading.unit)
        if other_unit or any(re.fullmatch(self.look_alikes, word) for word in heading.words):
            return Fit.NONE
        clear = all(re.fullmatch(f"{self.names}|{self.fitting}|{_FILLERS}", word) for word in heading.words)
        by_unit = unit and self.unit_suffices and (sure_of_unit or clear)
        if not self.is_named_by(heading) and not by_unit:
            return Fit.NONE
        return Fit.CLEAR if clear else Fit.LOOSE

    def _may_be_own(self, unit: str) -> bool:
        """A clock's pattern, or a unit such as mW that is probably just mistyped."""
        return ":" in unit or unit in self.quantity.false_friends


@dataclass(frozen=True)
class Candidates:
    """The columns that fit a role best."""

    role: Role
    fit: Fit
    columns: Sequence[Column]

    def __bool__(self) -> bool:
        return bool(self.columns)


def candidates(role: Role, columns: Sequence[Column]) -> Candidates:
    fits = [(role.fit(column.heading), column) for column in columns]
    # An empty or wordy column loses to any other, but alone it is still taken, and then its cells are asked about.
    usable = [(fit, column) for fit, column in fits if fit and column.sample and not column.is_text]
    best = max((fit for fit, _ in usable or fits), default=Fit.NONE)
    return Candidates(role, best, [column for fit, column in usable or fits if best and fit == best])


def choose(found: Candidates, table: Table, account: Account) -> Column | None:
    """The column that the role's setting names, or else the one candidate. Anything else is a question."""
    key, what = found.role.key, found.role.what
    if wanted := account.given(key):
        column = table.named(wanted)
        if column is None:
            text = msg("There is no column “{name}”. Which column holds {what}?", name=wanted, what=what)
            account.ask(key, text, table.names)
            return None
    elif not found:
        account.ask(key, msg("No column is named like {what}. Which one holds it?", what=what), table.names)
        return None
    else:
        column = found.columns[0]
        if len(found.columns) > 1:
            names = [other.name for other in found.columns]
            text = msg("Several columns could hold {what}: {names}. Which one?", what=what, names=listed(names))
            account.ask(key, text, names, column.name)
    account.use(key, column.name)
    return column
