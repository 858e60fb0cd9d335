"""Which columns hold the names, the results and the optional readings."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from simcore.readers.capacities import roles
from simcore.readers.capacities.roles import CAPACITY_ROLE, CURRENT_ROLE, DURATION_ROLE, MODULE_ROLE
from simcore.readers.table.account import Account
from simcore.readers.table.roles import Candidates, Fit, Role, candidates, choose
from simcore.readers.table.table import Column, Table

_FIRST_CYCLE_ROLE = replace(CAPACITY_ROLE, key="first_cycle")
_CYCLE_TITLE = re.compile(rf"(?:(?:{roles.CYCLE}|{roles.DISCHARGE}|\d+|st|nd|rd|th|o|a|er|no|nr) )+")
_PERCENT_OF = re.compile(r"%\s*(?:(?:of|d[aeo]|del|der|vom)\s+)?(?:nom|rated|nenn|new|\d)[^)\]]*", re.IGNORECASE)


@dataclass(frozen=True)
class Results:
    """A capacity for each cycle in order, or else a current and a time."""

    columns: Sequence[Column]
    timed: bool = False


def choose_results(table: Table, account: Account) -> Results | None:
    found = _capacity_columns(table)
    current, duration = candidates(CURRENT_ROLE, table.columns), candidates(DURATION_ROLE, table.columns)
    told_to_time = account.given("current") or account.given("duration")
    only_timed = current and duration and not any(column.sample for column in found)
    if not account.given("capacity") and (told_to_time or only_timed):
        first, second = choose(current, table, account), choose(duration, table, account)
        return Results([first, second], timed=True) if first and second else None
    cycles = _in_cycle_order(found)
    best = candidates(CAPACITY_ROLE, found).columns or found
    last = choose(Candidates(CAPACITY_ROLE, Fit.CLEAR, cycles[-1:] or best), table, account)
    if last is None:
        return None
    if not account.given("first_cycle") and (account.given("capacity") or not cycles):
        return Results([_with_plain_unit(last)])
    first = choose(Candidates(_FIRST_CYCLE_ROLE, Fit.CLEAR, cycles[:1]), table, account)
    return Results([_with_plain_unit(column) for column in _between(first, last, cycles, table)]) if first else None


def choose_names(table: Table, taken: Sequence[Column], account: Account) -> Column | None:
    """None, with no question, where the sheet has nothing but results."""
    free = [column for column in table.columns if column.index not in {other.index for other in taken}]
    filled = [column for column in free if column.sample]
    named = sorted((column for column in filled if MODULE_ROLE.fit(column.heading)), key=_rank_as_name)
    unmeasured = [column for column in filled if not column.heading.marked]
    if not (named or unmeasured or account.given("module")):
        return None
    distinct = [column for column in unmeasured if len(set(column.sample)) == len(column.sample)]
    leading = [column for column in distinct if column is table.columns[0] and not column.heading.words]  # as “#”
    return choose(Candidates(MODULE_ROLE, Fit.CLEAR, named[:1] or leading or distinct or unmeasured), table, account)


def choose_optional(role: Role, table: Table, account: Account) -> Column | None:
    """Only a column whose name leaves no doubt: the voltage at the end of a test is no rest voltage."""
    found = candidates(role, [column for column in table.columns if column.sample and not column.is_text])
    sure = found.fit == Fit.CLEAR and len(found.columns) == 1
    return choose(found, table, account) if sure or account.given(role.key) else None


def _rank_as_name(column: Column) -> tuple[int, int]:
    words = column.heading.words
    kind = next(at for at, names in enumerate(roles.NAMES) if any(re.fullmatch(names, word) for word in words))
    return -MODULE_ROLE.fit(column.heading), kind


def _with_plain_unit(column: Column) -> Column:
    """“Capacity (% of nominal)” is in percent, and is not the nominal capacity."""
    title = _PERCENT_OF.sub("%", column.title)
    return column if title == column.title else replace(column, title=title)


def _capacity_columns(table: Table) -> list[Column]:
    found = [column for column in table.columns if _holds_capacity(_with_plain_unit(column))]
    # A percentage beside a capacity was worked out from it.
    absolute = [column for column in found if _with_plain_unit(column).heading.unit != "%"]
    return absolute if any(column.sample for column in absolute) else found


def _holds_capacity(column: Column) -> bool:
    words = column.heading.words
    bare_cycle = _CYCLE_TITLE.fullmatch(" ".join(words) + " ") and len(words) > 1 and _cycle_of(column) is not None
    if not column.heading.unit or column.heading.unit in "aAdD":
        with_units = [cell for cell in column.sample if re.search(r"(?i)\d ?m?ah$", cell)]
        if bare_cycle or (2 * len(with_units) > len(column.sample) and not _looks_otherwise(words)):
            return True
    return bool(CAPACITY_ROLE.fit(column.heading))


def _looks_otherwise(words: Sequence[str]) -> bool:
    return any(re.fullmatch(CAPACITY_ROLE.look_alikes, word) for word in words)


def _cycle_of(column: Column) -> float | None:
    for word in column.heading.words:
        if word.isdecimal():
            return float(word)
    stages = {roles.BEFORE: float("-inf"), roles.AFTER: float("inf")}
    return next(
        (at for names, at in stages.items() for word in column.heading.words if re.fullmatch(names, word)), None
    )


def _in_cycle_order(found: Sequence[Column]) -> list[Column]:
    """Empty unless several columns each name a cycle of their own."""
    numbered = [(cycle, column) for column in found if (cycle := _cycle_of(column)) is not None]
    by_cycle = dict(numbered)
    return [by_cycle[cycle] for cycle in sorted(by_cycle)] if len(by_cycle) == len(numbered) > 1 else []


def _between(first: Column, last: Column, cycles: Sequence[Column], table: Table) -> Sequence[Column]:
    among = cycles if first in cycles and last in cycles else table.columns
    start, end = among.index(first), among.index(last)
    return among[start : end + 1] if start <= end else among[end : start + 1][::-1]
