"""The fault codes that are built in, in plain words. From Toyota's repair manuals, unless marked unconfirmed."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from enum import StrEnum
from types import MappingProxyType

from simcore.base.messages import Message, msg


class Kind(StrEnum):
    WEAK_BLOCK = "weak-block"
    WEAK_PACK = "weak-pack"
    ISOLATION = "isolation"
    UNTRUSTWORTHY = "untrustworthy"
    OTHER_PART = "other-part"
    UMBRELLA = "umbrella"
    UNKNOWN = "unknown"


KIND_NAMES = {
    Kind.WEAK_BLOCK: msg("Weak block"),
    Kind.WEAK_PACK: msg("Weak pack"),
    Kind.ISOLATION: msg("Isolation"),
    Kind.UNTRUSTWORTHY: msg("Readings untrustworthy"),
    Kind.OTHER_PART: msg("Other part"),
    Kind.UMBRELLA: msg("Umbrella"),
    Kind.UNKNOWN: msg("Unknown"),
}


@dataclass(frozen=True)
class CodeRule:
    kind: Kind
    meaning: Message
    blocks: tuple[int, ...] = ()  # the layout must have the first; the others count where it has them


def _run(first: str, last: str, step: int = 1) -> list[str]:
    return [f"P{number:04X}" for number in range(int(first[1:], 16), int(last[1:], 16) + 1, step)]


_TEMPERATURE_RUNS = ("P0A9B", "P0A9E"), ("P0AC5", "P0AC8"), ("P0ACA", "P0ACD"), ("P0AE8", "P0AEB")
_TEMPERATURE = [code for run in (*_TEMPERATURE_RUNS, ("P0BC2", "P0BC5"), ("P0C33", "P0C36")) for code in _run(*run)]

_GROUPS = (
    (Kind.WEAK_PACK, ["P0A80"], msg("The blocks’ voltages are too far apart. No block is named.")),
    (Kind.WEAK_PACK, ["P0A7F"], msg("The blocks’ resistances or capacities are too far apart. No block is named.")),
    (Kind.WEAK_PACK, ["P3006", "P3010", "P1AC000", "P1A8000", "P1AD01B"], msg("The pack is weak. No block is named.")),
    (Kind.ISOLATION, ["P0AA6", "P3009"], msg("High voltage is leaking to the car’s body.")),
    (Kind.ISOLATION, ["P0AA7"], msg("The isolation monitor has failed, so a high-voltage leak would go unnoticed.")),
    (
        Kind.ISOLATION,
        _run("P1C7C", "P1C7F"),
        msg("Taken as a high-voltage leak, to be safe. This code is unconfirmed."),
    ),
    (Kind.UNTRUSTWORTHY, ["P0A1F", "P0AFC", "P3001", "P3002"], msg("The battery’s ECU or sensing unit is at fault.")),
    (
        Kind.UNTRUSTWORTHY,
        ["P3030", "P0AFA", "P308A", *_run("P0B3D", "P0B92", 5)],
        msg("A voltage sense line is at fault. This names no weak block."),
    ),
    (Kind.UNTRUSTWORTHY, [*_run("P0ABF", "P0AC2"), "P3056", "P3115"], msg("The battery’s current sensor is at fault.")),
    (
        Kind.OTHER_PART,
        [*_run("P0A81", "P0A84"), "P0A97", "P3076", "P3077"],
        msg("The battery’s cooling fan is at fault."),
    ),
    (Kind.OTHER_PART, [*_TEMPERATURE, "P3060", "P3065", "P306A"], msg("A battery temperature sensor is at fault.")),
    (Kind.OTHER_PART, ["P0A0D"], msg("The high-voltage interlock is open. Check the service plug.")),
    (Kind.OTHER_PART, ["P0A95", "P3005"], msg("The high-voltage fuse is at fault.")),
    (Kind.UMBRELLA, ["P3000"], msg("The battery system has another code stored. Alone, this one says nothing.")),
)


def _rules() -> Iterator[tuple[str, CodeRule]]:
    for block in range(1, 19):  # unlike all other codes, these count in decimal
        yield f"P{3010 + block}", CodeRule(Kind.WEAK_BLOCK, msg("Block {block} is weak.", block=block), (block,))
    yield "P3029", CodeRule(Kind.WEAK_BLOCK, msg("Block 19 is weak, or block 20 where there is one."), (19, 20))
    for kind, codes, meaning in _GROUPS:
        yield from ((code, CodeRule(kind, meaning)) for code in codes)


CODES: Mapping[str, CodeRule] = MappingProxyType(dict(sorted(_rules())))

DETAILS = {
    ("P0AA6", "526"): msg("The car has not yet found where."),
    ("P0AA6", "611"): msg("The leak is in the air conditioning."),
    ("P0AA6", "612"): msg("The leak is in the battery area."),
    ("P0AA6", "613"): msg("The leak is in the transaxle or the inverter."),
    ("P0AA6", "614"): msg("The leak is in the high-voltage wiring."),
    ("P3000", "388"): msg("The battery has been run down."),
}

NOT_FOR_NIMH = {"P301A1C": msg("This is a lithium pack’s code, and names no block. Check that the pack is NiMH.")}
