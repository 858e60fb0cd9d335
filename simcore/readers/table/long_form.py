"""Long form, as historians export it, turned into an ordinary table of one truck with a column for each tag."""

from collections.abc import Sequence

import numpy as np
import polars as pl

from simcore.base.errors import InputError
from simcore.base.messages import msg, nmsg
from simcore.readers.table import limits
from simcore.readers.table.account import Account
from simcore.readers.table.clocks import holds_clocks
from simcore.readers.table.grid import LINE
from simcore.readers.table.long_columns import LongColumns, find_long_columns
from simcore.readers.table.names import find_name, fold
from simcore.readers.table.roles import Role
from simcore.readers.table.rows import Floats, Rows
from simcore.readers.table.table import Column, Table
from simcore.readers.table.tags import short_titles, trucks_in
from simcore.readers.table.times import read_times
from simcore.readers.table.units import is_unit, parse_heading
from simcore.readers.table.where import apply_where, find_where, keep_one_truck, warn_of_mixed_rows
from simcore.readers.table.wide_grid import SECONDS, VALUE, Tag, WideGrid

_TAG, _UNIT = "tag", "unit"
_BAD = r"(?i)^(bad|uncertain|questionable|invalid|inválid|ruim|m[aá]$|mal[ao]|inc[i]?ert|schlecht|unsicher|ungültig)"
_OPC_GOOD = 192


class _WideTable(Table):
    """Its columns answer to their whole tags too, truck and all."""

    def __init__(self, grid: WideGrid, whole_tags: Sequence[str]) -> None:
        super().__init__(grid, grid.layout)
        self._whole_tags = whole_tags

    def named(self, name: str) -> Column | None:
        position = find_name(name, self._whole_tags)
        return super().named(name) if position is None else self.columns[position - len(self._whole_tags)]


def widened(table: Table, roles: Sequence[Role], account: Account) -> Table:
    """`table` itself, unless it is in long form."""
    long = find_long_columns(table, roles, account)
    if long is None:
        return table
    where = find_where(account.given("where") or "", table.columns)
    # “Total power” is a tag here, and a row of totals is known by having no time.
    rows = Rows(table, [*long.columns, *([where.column] if where else [])], account, has_totals=False)
    rows.skip(rows.cells(long.tag).is_null(), msg("no value in “{column}”", column=long.tag.name))
    if not len(rows):
        raise InputError(msg("“{column}” holds no tags. Choose another tag column.", column=long.tag.name), "tag")
    unit = next((column for column in long.units if any(map(is_unit, _distinct(rows, column)))), None)
    _keep_one_part(rows, long, unit, roles, account)
    limits.check_columns(rows.cells(long.tag).n_unique())

    by_tag = _records(rows, long, unit, account).partition_by(_TAG, as_dict=True, include_key=False)
    records = {str(key[0]): part for key, part in by_tag.items()}
    titles = short_titles(list(records))
    # Kinds load the first columns whatever they hold, and a tag of no interest must not add its moments.
    order = sorted(records, key=lambda tag: not _is_of_interest(titles[tag], roles))
    tags = [_with_unit(titles[tag], records[tag], long.value, account) for tag in order]
    headings = [(column.title, column.unit_below) for column in long.times.columns]
    return _WideTable(WideGrid(headings, tags, table.grid.delimiter), order)


def _distinct(rows: Rows, column: Column) -> list[str]:
    return rows.text(column).drop_nulls().unique(maintain_order=True).to_list()


def _is_of_interest(tag: str, roles: Sequence[Role]) -> bool:
    heading = parse_heading(tag)
    return any(role.fit(heading) for role in roles)


def _keep_one_part(rows: Rows, long: LongColumns, unit: Column | None, roles: Sequence[Role], account: Account) -> None:
    """Apply `where`, and ask for it while several trucks are left."""
    trucks = [column for column in rows.trucks if column is not unit and len(_distinct(rows, column)) > 1]
    in_tags = trucks_in(_distinct(rows, long.tag))
    # Engine1.Speed and Engine2.Speed beside a plain Power are parts of one truck.
    wanted = [tag for tag in _distinct(rows, long.tag) if _is_of_interest(tag, roles)]
    if not trucks and len(set(in_tags.values())) > 1 and (not wanted or any(tag in in_tags for tag in wanted)):
        name = "Truck in tag" if rows.table.named("Truck") else "Truck"
        trucks = [rows.add(name, rows.text(long.tag).replace_strict(in_tags, default=None, return_dtype=pl.String))]
    if where := find_where(account.given("where") or "", list(dict.fromkeys([*rows.table.columns, *trucks]))):
        apply_where(where, rows, account)
    for column in trucks:
        keep_one_truck(column, rows, account)
    tags = rows.cells(long.tag)
    describing = [
        c for c in rows.labels if pl.DataFrame([tags.alias(_TAG), rows.cells(c)]).n_unique() == tags.n_unique()
    ]
    warn_of_mixed_rows(rows, account, apart_from=[*long.columns, *trucks, *describing])


def _records(rows: Rows, long: LongColumns, unit: Column | None, account: Account) -> pl.DataFrame:
    seconds = _seconds(rows, long, account)
    seconds = seconds[rows.skip_unread({long.times.time: seconds})]
    values = rows.cells(long.value).clone()
    for column in long.qualities:
        values = values.scatter(_of_bad_quality(rows, column, account), None)
    times = {str(index): rows.cells(column) for index, column in enumerate(long.times.columns)}
    frame = pl.DataFrame({LINE: rows.lines, SECONDS: seconds, _TAG: rows.text(long.tag), VALUE: values, **times})
    return frame.with_columns((rows.text(unit) if unit else pl.lit(None, pl.String)).alias(_UNIT))


def _seconds(rows: Rows, long: LongColumns, account: Account) -> Floats:
    """Only to put records in order. The kind reads the times again, and asks what they leave open."""
    tags = rows.text(long.tag)
    # A clock with no date starts again at midnight, which only one tag's own records can show.
    apart = holds_clocks(long.times.time) and not long.times.date
    masks = [(tags == tag).to_numpy() for tag in tags.unique()] if apart else [np.ones(len(rows), dtype=bool)]
    seconds = np.full(len(rows), np.nan)
    for mask in masks:
        if (read := read_times(rows.part(mask), long.times, account.on_trial())) is not None:
            seconds[mask] = read
    return rows.lines.astype(np.float64) if np.isnan(seconds).all() else seconds.round(6)


def _of_bad_quality(rows: Rows, column: Column, account: Account) -> pl.Series:
    """The positions of the values that the historian itself does not trust."""
    text = rows.text(column)
    codes = text.cast(pl.Int64, strict=False)
    bad = text.str.contains(_BAD).fill_null(False)
    if (codes == _OPC_GOOD).any():
        bad |= (codes < _OPC_GOOD).fill_null(False)
    elif codes.drop_nulls().n_unique() > 1:
        unknown = msg(
            "The codes in “{column}” are not known, so every value was read. To keep only the good ones, use where.",
            column=column.name,
        )
        account.warn(unknown)
    if len(at := bad.arg_true()):
        warning = nmsg(
            "“{column}” marks the value on line {line} as bad or uncertain. It was read as missing.",
            "“{column}” marks {count:,} values as bad or uncertain, first on line {line}. They were read as missing.",
            len(at),
            column=column.name,
            line=int(rows.lines[at[0]]),
        )
        account.warn(warning)
    return at


def _with_unit(title: str, records: pl.DataFrame, value: Column, account: Account) -> Tag:
    units = records[_UNIT].drop_nulls().unique(maintain_order=True).to_list()
    heading = parse_heading(title)
    if heading.marked and units and fold(units[0]) != fold(heading.unit):
        text = msg("The tag “{tag}” is listed with the unit {unit}. Check which is right.", tag=title, unit=units[0])
        account.warn(text)
    if len(units) > 1:  # each cell then carries its own
        own = pl.col(VALUE).cast(pl.String) + " " + pl.col(_UNIT).fill_null("")
        return Tag(title, "", records.with_columns(own.str.strip_chars()).drop(_UNIT))
    return Tag(title, units[0] if units else value.heading.unit, records.drop(_UNIT))
