from dataclasses import dataclass

from simcore.base.messages import Message

MOST_STAYS = 200


@dataclass(frozen=True)
class Stay:
    """`arrive` and `leave` are in ISO form: a time of day, a local date and time, or one with its offset."""

    name: str
    line: int
    arrive: str
    leave: str
    soc: float | None = None
    target_soc: float | None = None
    max_kw: float | None = None
    usable_kwh: float | None = None
    can_discharge: bool = False


@dataclass(frozen=True)
class StaySheet:
    stays: tuple[Stay, ...]
    faults: tuple[Message, ...] = ()  # each names a row that could not be taken
