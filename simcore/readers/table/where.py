"""The `where` setting: only the rows with one value in one column."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

import polars as pl

from simcore.base.messages import msg
from simcore.readers.table.account import MOST_OPTIONS, Account
from simcore.readers.table.names import find_name, listed
from simcore.readers.table.rows import Rows
from simcore.readers.table.table import Column, Table

_MOST_WARNINGS = 3


@dataclass(frozen=True)
class Where:
    column: Column
    value: str

    def __str__(self) -> str:
        return f"{self.column.name}={self.value}"


def find_where(text: str, columns: Sequence[Column]) -> Where | None:
    # Either side may hold an equals sign of its own.
    for at in (at for at, char in enumerate(text) if char == "="):
        if (position := find_name(text[:at].strip(), [column.name for column in columns])) is not None:
            return Where(columns[position], text[at + 1 :].strip())
    return None


def parse_where(table: Table, account: Account) -> Where | None:
    given = account.given("where")
    if given is None or "where" in account.used:  # a table in long form has been filtered already
        return None
    if where := find_where(given, table.columns):
        return where
    text = msg(
        "“{where}” does not pick rows. Write it as COLUMN=VALUE, with one of the columns {names}.",
        where=given,
        names=listed(table.names, 12),
    )
    account.ask("where", text)
    return None


def apply_where(where: Where, rows: Rows, account: Account) -> None:
    """Where nothing matches, all rows stay, so that the other questions can still be found."""
    text = rows.text(where.column).fill_null("")
    values = text.unique(maintain_order=True)
    wanted = pl.Series([where.value])
    same = values == where.value
    if not same.any():
        same = _folded(values) == _folded(wanted)
    same |= (_as_number(values) == _as_number(wanted)).fill_null(False)
    if same.any():
        account.use("where", str(where))
        rows.skip(~text.is_in(values.filter(same).implode()), msg("not {where}", where=str(where)))
    else:
        question = msg("No row has “{value}” in “{column}”. Which rows?", value=where.value, column=where.column.name)
        account.ask("where", question, [str(Where(where.column, value)) for value in values.head(MOST_OPTIONS)])


def keep_one_truck(column: Column, rows: Rows, account: Account) -> None:
    """Where `column` still has several trucks, ask which, and read on with the first."""
    trucks = rows.text(column).drop_nulls().unique(maintain_order=True).to_list()
    if len(trucks) < 2:
        return
    if len(trucks) <= MOST_OPTIONS:
        account.splits[column.name] = tuple(trucks)
    options = [str(Where(column, truck)) for truck in trucks]
    text = msg("The file holds several trucks: {trucks}. Which one?", trucks=listed(trucks))
    taken = account.given("where") or "where" in account.used
    account.ask("where", text, options, None if taken else options[0])
    rows.skip(rows.text(column).ne_missing(trucks[0]), msg("not {where}", where=options[0]))


def warn_of_mixed_rows(rows: Rows, account: Account, apart_from: Collection[Column]) -> None:
    """A column of text or truck numbers with a few values may mean several trucks or cycles in one file."""
    labels = [column for column in dict.fromkeys([*rows.trucks, *rows.labels]) if column not in apart_from]
    distinct = [(column, rows.text(column).drop_nulls().unique(maintain_order=True)) for column in labels]
    mixed = [(column, values) for column, values in distinct if 1 < len(values) <= min(MOST_OPTIONS, len(rows) - 1)]
    account.splits |= {column.name: tuple(values) for column, values in mixed}
    for column, values in mixed[:_MOST_WARNINGS]:
        account.warn(
            msg(
                "“{column}” has several values: {values}. All their rows were read together. "
                "To keep only one, use the setting where, such as {example}.",
                column=column.name,
                values=listed(values.to_list()),
                example=str(Where(column, values[0])),
            )
        )


def _folded(text: pl.Series) -> pl.Series:
    return text.str.normalize("NFKD").str.replace_all(r"\p{M}", "").str.to_lowercase()


def _as_number(text: pl.Series) -> pl.Series:
    return text.str.replace(",", ".", literal=True).cast(pl.Float64, strict=False)
