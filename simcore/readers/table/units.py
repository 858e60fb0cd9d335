"""Units, and how headers spell them."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from simcore.base.messages import Message, msg
from simcore.readers.table.names import fold, words


@dataclass(frozen=True)
class Unit:
    symbol: str
    factor: float  # to the unit that the readers hand on: s, kW, V, A
    label: Message
    spellings: str = ""  # besides the symbol; folded, and set apart by spaces


@dataclass(frozen=True)
class Quantity:
    units: tuple[Unit, ...]
    false_friends: tuple[str, ...] = ()  # other units, which only their case tells from one of these
    _spelled: dict[str, Unit] = field(init=False, compare=False, repr=False, default_factory=dict)

    def __post_init__(self) -> None:
        for unit in self.units:
            self._spelled.update(dict.fromkeys([fold(unit.symbol), *unit.spellings.split()], unit))

    def __getitem__(self, symbol: str) -> Unit:
        return self._spelled[fold(symbol)]

    def find(self, text: str) -> Unit | None:
        text = text.strip(" ()[]{}.")
        return None if text in self.false_friends else self._spelled.get(fold(text))

    @property
    def choices(self) -> Mapping[str, Message]:
        return {unit.symbol: unit.label for unit in self.units}


TIME = Quantity(
    (
        Unit("s", 1.0, msg("seconds"), "sec secs second seconds seg segundo segundos sek sekunde sekunden"),
        Unit("min", 60.0, msg("minutes"), "mins minute minutes minuto minutos minuten"),
        # Not “hora”: Data/Hora means date and time.
        Unit("h", 3600.0, msg("hours"), "hr hrs hour hours horas std stunden"),
        Unit("d", 86400.0, msg("days, or Excel dates"), "days dias tage"),
        Unit("ms", 1e-3, msg("milliseconds"), "msec millis milliseconds milissegundos milisegundos millisekunden"),
        Unit("us", 1e-6, msg("microseconds"), "μs usec microseconds"),
        Unit("ns", 1e-9, msg("nanoseconds"), "nanoseconds"),
    )
)
POWER = Quantity(
    (
        Unit("W", 1e-3, msg("watts (W)"), "watt watts vatios"),
        Unit("kW", 1.0, msg("kilowatts (kW)"), "kilowatt kilowatts quilowatts kilovatios"),
        Unit("MW", 1e3, msg("megawatts (MW)"), "megawatt megawatts megavatios"),
        Unit("hp", 0.745699872, msg("horsepower (hp)"), "bhp horsepower"),
        Unit("cv", 0.73549875, msg("metric horsepower (cv, PS)"), "ps"),
    ),
    false_friends=("mW",),
)
VOLTAGE = Quantity(
    (
        Unit("V", 1.0, msg("volts (V)"), "volt volts voltios vdc vcc"),
        Unit("kV", 1e3, msg("kilovolts (kV)"), "kilovolt kilovolts"),
        Unit("mV", 1e-3, msg("millivolts (mV)"), "millivolt millivolts"),
    )
)
CURRENT = Quantity(
    (
        Unit("A", 1.0, msg("amperes (A)"), "amp amps ampere amperes amperios adc"),
        Unit("kA", 1e3, msg("kiloamperes (kA)"), "kiloampere kiloamperes"),
        Unit("mA", 1e-3, msg("milliamperes (mA)"), "milliampere milliamperes"),
    )
)

_QUANTITIES = (TIME, POWER, VOLTAGE, CURRENT)
# Enough to tell a row of units from a header, and “Power (%)” from power.
_OTHER_UNITS = re.compile(
    r"%|pct|percent|[km]?wh|m?ah|[km]?var?|[km]j|°[cf]|km/?h|kph|mph|m/s|k?m|rpm|k?nm?|kg|bar|[km]pa|psi|hz|l/h"
    r"|h*:?mm:ss.*|h+:mm|(m|mill?i)?(ω|ohms?)|[a-z€£$¢]{1,8} ?/ ?[km]wh"
)
# Tools that tidy names turn kW into k_w, which must not pass for W.
_SPLIT_PREFIX = re.compile(r"(?<![^\W_])([km])[ _.-]([wvas])(?:[ _.-](h))?(?![^\W_])", re.IGNORECASE)
_BRACKETS = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")


def is_unit(text: str) -> bool:
    known = any(quantity.find(text) for quantity in _QUANTITIES)
    return known or bool(_OTHER_UNITS.fullmatch(fold(text).strip("()[]{}")))


@dataclass(frozen=True)
class Heading:
    """A column's title taken apart."""

    words: tuple[str, ...]  # folded, and without the unit
    unit: str = ""  # as written
    marked: bool = False  # brackets or a row of its own show that `unit` is one, whereas “Phase A” only ends like it


def parse_heading(title: str, unit_below: str = "") -> Heading:
    title = _SPLIT_PREFIX.sub(r"\1\2\3", title)
    for match in _BRACKETS.finditer(title):
        inside = re.sub(r"^(in|em|en) ", "", match[1].strip())
        if is_unit(inside):
            return Heading(_folded(title.replace(match[0], " ")), inside, marked=True)
    if is_unit(unit_below):
        return Heading(_folded(title), unit_below.strip("()[]{} "), marked=True)
    # What brackets hold is a unit as a whole or not at all: “(0.1 kW)” is not kW.
    outside = words(_BRACKETS.sub(" ", title))
    for word in outside[-1:] + [word for word in outside if len(word) > 1 and fold(word) != "min"]:
        if is_unit(word):
            return Heading(tuple(other for other in _folded(title) if other != fold(word)), word)
    return Heading(_folded(title))


def _folded(title: str) -> tuple[str, ...]:
    return tuple(fold(word) for word in words(title))
