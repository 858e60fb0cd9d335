"""Which columns give a log its power."""

from collections.abc import Sequence

from simcore.base.messages import msg
from simcore.readers.profile.columns import BRAKING_ROLE, POWER_ROLE, SOURCES, TRACTION_ROLE
from simcore.readers.table.account import Account
from simcore.readers.table.numbers import read_numbers
from simcore.readers.table.roles import Candidates, Fit, Role, candidates, choose
from simcore.readers.table.rows import Rows
from simcore.readers.table.table import Column, Table
from simcore.readers.table.units import POWER


def choose_power(table: Table, account: Account) -> dict[str, Column] | None:
    """The columns that give power, by their settings' keys: one of its own, voltage and current, or two apart."""
    found = {role: candidates(role, table.columns) for source in SOURCES for role in source}
    given = [source for source in SOURCES if any(account.given(role.key) for role in source)]
    if len(given) > 1:
        _ask_for_one_source(given, account)
        return None
    if not given and (pulling := _power_that_never_brakes(found, table, account)):
        found |= {
            TRACTION_ROLE: Candidates(TRACTION_ROLE, Fit.LOOSE, [pulling]),
            POWER_ROLE: candidates(POWER_ROLE, []),
        }
    source = given[0] if given else _likeliest_source(found, table, account)
    chosen = {role.key: column for role in source if (column := choose(found[role], table, account))}
    if len(chosen) > len(set(chosen.values())):
        first, second = chosen
        text = msg("{first} and {second} name the same column. Which is the second?", first=first, second=second)
        account.ask(second, text, table.names)
        return None
    return chosen if source and len(chosen) == len(source) else None


def _power_that_never_brakes(found: dict[Role, Candidates], table: Table, account: Account) -> Column | None:
    """A power column that is never negative, beside one for braking: taken alone, it would lose all the braking."""
    power, braking = found[POWER_ROLE], found[BRAKING_ROLE]
    if not (power and braking) or (found[TRACTION_ROLE] and power.fit < Fit.CLEAR):
        return None
    column, trial = power.columns[0], account.on_trial()
    if (read_numbers(Rows(table, [column], trial), column, POWER, trial).values < 0).any():
        return None
    column = (found[TRACTION_ROLE] or power).columns[0]
    text = msg(
        "Is “{traction}” the traction power, to go with “{braking}”? To use one column alone, give power instead.",
        traction=column.name,
        braking=braking.columns[0].name,
    )
    account.ask("traction", text, table.names, column.name)
    return column


def _likeliest_source(found: dict[Role, Candidates], table: Table, account: Account) -> Sequence[Role]:
    own, electric, apart = SOURCES
    power = found[POWER_ROLE]
    if power.fit == Fit.CLEAR:
        return own
    if all(found[role] for role in apart):
        return apart
    has_electric = all(found[role] for role in electric)
    if not power and has_electric:
        return electric
    if not power:
        text = msg(
            "No column is named like the truck's power. Which one holds it? "
            "Voltage and current will also do, or traction and braking in two columns."
        )
        account.ask("power", text, table.names)
        return ()
    name = power.columns[0].name
    if has_electric:
        text = msg("Is “{column}” the power on the DC bus? If not, give voltage and current instead.", column=name)
        account.ask("power", text, [column.name for column in power.columns], name)
    return own


def _ask_for_one_source(given: Sequence[Sequence[Role]], account: Account) -> None:
    keys = [role.key for source in given for role in source if account.given(role.key)]
    for key in keys:
        account.use(key, account.given(key) or "")
    text = msg(
        "Power is given in more than one way ({keys}). Keep either power, or voltage and current, "
        "or traction and braking, and clear the others.",
        keys=", ".join(keys),
    )
    account.ask(keys[0], text)
