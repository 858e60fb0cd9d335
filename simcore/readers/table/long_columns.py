"""Whether a table is in long form, and which of its columns hold the tag, the value, the unit and the quality."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from simcore.base.messages import msg
from simcore.readers.table.account import Account
from simcore.readers.table.names import fold, words
from simcore.readers.table.roles import Candidates, Fit, Role, choose
from simcore.readers.table.table import Column, Table
from simcore.readers.table.times import TimeColumns, choose_time, time_candidates
from simcore.readers.table.units import TIME, Quantity

_TAG = r"tag|signal|sinal|senal|variable|variavel|param(eter|etro)|metric|channel|canal|kanal|sensor|point|ponto|punto"
_TAG += r"|etiqueta|attribute|atributo|item|field|measurement|grandeza|magnitud|messgrosse|messstelle|datenpunkt"
_NAME = r"name|nome|nombre|bezeichnung"
_TAG_ROLE = Role("tag", msg("the tags"), Quantity(()), rf"(({_NAME}) (d[aeo]l? )?)?({_TAG})( ?({_NAME}|id|path))?")
_VALUE_ROLE = Role(
    "value",
    msg("the tags' values"),
    Quantity(()),
    r"((tag|signal|numeric|raw|avg|average) ?)?(value|val|reading)|valor|leitura|lectura|(mess)?wert",
)
_UNIT = r"(eng(ineering)? ?)?units?( of measure)?|uom|eu|unidade?( de medida)?|(mass)?einheit"
_QUALITY = r"((opc|data) ?)?(quality|qualidade|calidad|qualitat)( ?code)?|status( ?code)?"


@dataclass(frozen=True)
class LongColumns:
    times: TimeColumns
    tag: Column
    value: Column
    units: Sequence[Column]  # by their titles alone: “Unit” may as well hold the truck
    qualities: Sequence[Column]

    @property
    def columns(self) -> list[Column]:
        return [*self.times.columns, self.tag, self.value, *self.units, *self.qualities]


def find_long_columns(table: Table, roles: Sequence[Role], account: Account) -> LongColumns | None:
    """None for a wide table, or where a question about these columns is left open."""
    form = account.given("table_form")
    if form == "wide":
        account.use("table_form", form)
        return None
    texts = [column for column in table.columns if column.is_text]
    tags, values = _titled(texts, _TAG_ROLE.names) or _titled(texts, _NAME), _titled(table.columns, _VALUE_ROLE.names)
    said = form or account.given("tag") or account.given("value")
    if not said and not (tags and values and time_candidates(table) and not _has_measures(table, roles, account)):
        return None
    account.use("table_form", "long")
    times = choose_time(time_candidates(table), table, account)
    if times is None:
        return None
    others = [column for column in table.columns if column not in times.columns and not column.names_trucks]
    tags = tags or [column for column in others if column.is_text]
    values = values or [column for column in others if not column.is_text]
    tag = choose(Candidates(_TAG_ROLE, Fit.CLEAR, tags), table, account)
    value = choose(Candidates(_VALUE_ROLE, Fit.CLEAR, values), table, account)
    if tag is None or value is None:
        return None
    return LongColumns(times, tag, value, _titled(table.columns, _UNIT), _titled(table.columns, _QUALITY))


def _titled(columns: Sequence[Column], pattern: str) -> list[Column]:
    return [column for column in columns if re.fullmatch(pattern, fold(" ".join(words(column.title))))]


def _has_measures(table: Table, roles: Sequence[Role], account: Account) -> bool:
    """Whether the file has a column of its own for something that the kind measures, or the user names one."""
    measures = [role for role in roles if role.quantity is not TIME and role.quantity.units]
    if any(table.named(name) for role in measures if (name := account.given(role.key))):
        return True
    return any(role.fit(column.heading) for role in measures for column in table.columns if not column.is_text)
