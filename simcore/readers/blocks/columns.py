"""The columns of a block log, as scanners and phone apps name them."""

import re
from collections.abc import Sequence

from simcore.base.errors import InputError
from simcore.base.messages import msg
from simcore.readers.table.account import Account
from simcore.readers.table.names import fold, listed, words
from simcore.readers.table.roles import Candidates, Fit, Role, choose
from simcore.readers.table.table import Column, Table
from simcore.readers.table.units import CURRENT, VOLTAGE

FEWEST_BLOCKS = 3  # with two, the median cannot say which one has moved
_BLOCK = r"block|blk|bloco|bloque|blockspannung"
_VOLTAGE = r"v|u|vb|vol|volts?|voltage|tensao|tension|voltagem|voltaje|(block)?spannung"
_BATTERY = r"hv|hybrid|batt?|bty|battery|pack|traction|bateria|hibrida|batterie"
_BRACKETS = re.compile(r"\([^()]*\)|\[[^\[\]]*\]")
_SHORT_NAME = re.compile(rf"(?:{_VOLTAGE}) \d+(?: m?v)?|(?:m|b|mod|module) \d+ (?:{_VOLTAGE}|mv)")
_LAST_NUMBER = re.compile(r"(\d+)(?=\D*$)")

BLOCK_ROLE = Role(
    "first_block",
    msg("the voltage of block 1"),
    VOLTAGE,
    names=rf"{_BLOCK}|{_VOLTAGE}|m",
    fitting=rf"{_BATTERY}|no|nr|mv|\d+",
    look_alikes=r"min|max|m[ai][xn]im\w+|lowest|highest|delta|diff\w*|r|ir|res|resist\w+|\w*widerstand|temp\w*|soc",
)
CURRENT_ROLE = Role(
    "current",
    msg("the battery's current"),
    CURRENT,
    names=r"i|ib|current|curr?|amperage|corrente|corriente|intensidad|(batterie)?strom(starke)?",
    fitting=f"{_BATTERY}|val|power|resource",
    look_alikes=r"motor|mg|generator|inverter|aux\w*|12|fan|limit\w*|max\w*|min|minim\w*|target|gear|offset|o|af|afs",
    unit_suffices=True,
)


def choose_blocks(table: Table, apart_from: Column | None, account: Account) -> list[Column] | None:
    """The blocks' columns, from block 1 on."""
    numbered = [column for column in table.columns if column is not apart_from and _LAST_NUMBER.search(_stem(column))]
    known = sorted(filter(_names_a_block, numbered), key=_number)
    firsts = [column for column in known if _number(column) == _number(known[0])]
    first = choose(Candidates(BLOCK_ROLE, Fit.CLEAR, firsts), table, account)
    if first is None:
        return None
    blocks = known
    if first not in known or len(set(map(_number, known))) < len(known):
        alike = [column for column in numbered if _pattern(column) == _pattern(first) and _copy(column) == _copy(first)]
        blocks = sorted((column for column in alike if _number(column) >= _number(first)), key=_number)
    if len(blocks) < FEWEST_BLOCKS:
        text = msg(
            "Fewer than {fewest} columns are named like “{column}”, and blocks are ranked against each other. "
            "Log every block's voltage. Which column holds block 1?",
            fewest=FEWEST_BLOCKS,
            column=first.name,
        )
        account.ask("first_block", text, table.names)
        return None
    _check_none_is_missing(blocks, min(1, _number(blocks[0])) if first in known else _number(first))
    if _number(blocks[0]) != 1:
        account.warn(msg("“{column}” was read as block 1.", column=blocks[0].name))
    return blocks


def _stem(column: Column) -> str:
    return " ".join(fold(word) for word in words(_BRACKETS.sub(" ", column.title or column.name)))


def _number(column: Column) -> int:
    return int(_LAST_NUMBER.findall(_stem(column))[0][:9])


def _pattern(column: Column) -> str:
    return _LAST_NUMBER.sub("#", _stem(column))


def _copy(column: Column) -> str:
    """What tells the columns that share one title apart."""
    return column.name.removeprefix(" ".join(column.title.split())) if column.title else ""


def _names_a_block(column: Column) -> bool:
    stem, heading = _stem(column), column.heading
    if heading.marked and not VOLTAGE.find(heading.unit):
        return False
    if _SHORT_NAME.fullmatch(stem):
        return True

    def has(pattern: str) -> list[bool]:
        return [bool(re.fullmatch(pattern, word)) for word in stem.split()]

    implied = heading.marked or all(has(f"{BLOCK_ROLE.names}|{BLOCK_ROLE.fitting}"))
    return any(has(_BLOCK)) and not any(has(BLOCK_ROLE.look_alikes)) and (any(has(_VOLTAGE)) or implied)


def _check_none_is_missing(blocks: Sequence[Column], start: int) -> None:
    for expected, column in enumerate(blocks, start):
        if _number(column) != expected:
            raise InputError(
                msg(
                    "The log has no column for block {block}, only {names}. Log every block's voltage.",
                    block=expected,
                    names=listed([other.name for other in blocks], 20),
                )
            )
