"""The columns of a cycler's log, as instruments name them, and in English, Portuguese, Spanish and German."""

import re
from dataclasses import replace

from simcore.base.messages import msg
from simcore.readers.cycler.settings import TEMPERATURE
from simcore.readers.table.account import Account
from simcore.readers.table.names import listed
from simcore.readers.table.roles import Role, candidates, choose
from simcore.readers.table.table import Column, Table
from simcore.readers.table.times import DATE_ROLE, TIME_ROLE
from simcore.readers.table.units import CURRENT, VOLTAGE, Quantity

NO_UNIT = Quantity(())

_BATTERY = r"batt?|battery|cell|module|pack|terminal|dc|bateria|celula|celda|modulo|batterie|zelle|modul|akku"
_COMPOUND = r"(batterie|zell|zellen|modul|akku)?"
_NOT_MEASURED = r"control|set(point)?|limit|range|target|max\w*|min|minim\w*|nominal|input|supply|soll\w*|delta|d[viq]"

CURRENT_ROLE = Role(
    "current",
    msg("the current"),
    CURRENT,
    names=rf"i|ibatt?|current|curr?|corrente|corriente|intensidad|{_COMPOUND}strom(starke)?",
    fitting=_BATTERY,
    look_alikes=_NOT_MEASURED,
    unit_suffices=True,
)
VOLTAGE_ROLE = Role(
    "voltage",
    msg("the voltage"),
    VOLTAGE,
    names=rf"u|[uv]batt?|voltage|vol|potential|ecell|ewe|tensao|tension|voltagem|voltaje|{_COMPOUND}spannung",
    fitting=_BATTERY,
    look_alikes=rf"{_NOT_MEASURED}|offset",
    unit_suffices=True,
)
TEMPERATURE_ROLE = Role(
    "temperature",
    msg("the temperature"),
    TEMPERATURE,
    names=r"temp|\w*temperatur[ea]?|ntc",
    fitting=rf"{_BATTERY}|surface|aux|external|probe|t|\d+|deg|o?[cf]|k|celsius|fahrenheit|kelvin",
    look_alikes=rf"{_NOT_MEASURED}|dt|ambient\w*|chamber|room|circuit|internal|environment\w*|umgebung\w*|raum\w*",
    unit_suffices=True,
)
STEP_ROLE = Role(
    "step",
    msg("the step"),
    NO_UNIT,
    names=r"step|ns|line|etapa|passo|paso|schritt",
    fitting=r"index|number|nr|id",
    look_alikes=r"time|t|type|name|mode|position|changes|capacity|energy",
)
DIRECTION_ROLE = Role(
    "direction", msg("the direction"), NO_UNIT, names=r"md|mod[eo]|modus|state|status|estado|command|direction|type"
)
# Maccor heads its clock “Test (Min)”.
CLOCK_ROLE = replace(TIME_ROLE, names=f"{TIME_ROLE.names}|test")

ROLES = (CLOCK_ROLE, DATE_ROLE, CURRENT_ROLE, VOLTAGE_ROLE, TEMPERATURE_ROLE, STEP_ROLE, DIRECTION_ROLE)

_SAMPLES_SHEET = re.compile(r"(?i)(.*/)?(channel_?\d.*|record|detail_\d.*)")


def settle_sheet(account: Account) -> None:
    """Arbin and Neware put summaries beside the one sheet of samples, which needs no question."""
    account.questions = [
        question
        for question in account.questions
        if question.setting != "sheet" or list(filter(_SAMPLES_SHEET.fullmatch, question.options)) != [question.guess]
    ]


def choose_temperature(table: Table, account: Account) -> Column | None:
    """Several probes on one battery read much alike, so the first is taken without a question."""
    found = candidates(TEMPERATURE_ROLE, table.columns)
    if account.given("temperature"):
        return choose(found, table, account)
    if not found:
        return None
    if len(found.columns) > 1:
        account.warn(
            msg(
                "Several columns hold a temperature: {names}. The first was read. To change, set temperature.",
                names=listed([column.name for column in found.columns]),
            )
        )
    return choose(replace(found, columns=found.columns[:1]), table, account)


def choose_step(table: Table, account: Account) -> Column | None:
    if not account.given("steps"):
        return None
    # BioLogic's “Ns” would pass for nanoseconds.
    found = candidates(STEP_ROLE, table.columns)
    return choose(found or replace(found, columns=[c for c in table.columns if c.title == "Ns"]), table, account)
