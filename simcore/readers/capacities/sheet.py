from dataclasses import dataclass

from simcore.base.messages import Message


@dataclass(frozen=True)
class Measured:
    name: str
    line: int
    capacity_ah: float  # of the last cycle
    first_capacity_ah: float | None = None  # only where there were several cycles
    cycles: int = 1
    rest_voltage_v: float | None = None
    resistance_mohm: float | None = None


@dataclass(frozen=True)
class CapacitySheet:
    modules: tuple[Measured, ...]
    faults: tuple[Message, ...] = ()  # each names a row whose result could not be taken
    percent_of_ah: float | None = None  # the nominal capacity, if any result was written as a share of it
