"""A test's result as a technician types it."""

import re

from simcore.base.errors import InputError
from simcore.base.messages import msg

UNITS = {"Ah": msg("Ah"), "mAh": msg("mAh"), "%": msg("% of nominal"), "A×t": msg("Current and time")}

_NUMBER = r"(\d+(?:[.,]\d*)?|[.,]\d+)"
_AMOUNT = re.compile(rf"{_NUMBER}\s*(ah|mah|%)?")
_CURRENT_AND_TIME = re.compile(rf"{_NUMBER}\s*(ma|a)?(?:\s*[x×*;]\s*|\s+|(?<=a))(\d.*)")
_CLOCK = re.compile(r"(?:(\d+):)?(\d+):([0-5]\d)")
_SPELLED = re.compile(rf"(?:{_NUMBER}\s*h\s*)?(?:{_NUMBER}\s*m(?:in)?\s*)?(?:{_NUMBER}\s*s)?")
_THOUSANDS = re.compile(r"[1-9]\d?[.,]\d{3}")
# Under this, a result in mAh is far more likely one in Ah. A dead module can be entered as 0, or with its unit.
_LEAST_LIKELY_MAH = 10
_MOST_DIGITS = 30  # hundreds of them would be read as infinity


def parse_number(text: str, unit: str = "") -> float:
    """With a decimal comma or point, and perhaps its unit."""
    match = re.fullmatch(rf"{_NUMBER}\s*(?:{re.escape(unit)})?", text.strip(), re.IGNORECASE)
    if not match or len(match[1]) > _MOST_DIGITS:
        raise InputError(msg("“{text}” is not a number of {unit}.", text=text.strip()[:30], unit=unit))
    return float(match[1].replace(",", "."))


def parse_capacity_ah(text: str, unit: str, nominal_ah: float) -> float:
    """`unit`, one of `UNITS`, is that of a bare number. One typed after the number wins over it."""
    typed = text.strip().lower()
    if amount := _AMOUNT.fullmatch(typed):
        number = parse_number(amount[1])
        match amount[2] or unit.lower():
            case "ah":
                return number
            case "%":
                return round(number / 100 * nominal_ah, 6)
            case "mah" if _THOUSANDS.fullmatch(amount[1]):  # no tester shows a thousandth of a mAh
                return number
            case "mah" if 0 < number < _LEAST_LIKELY_MAH and not amount[2]:
                raise InputError(msg("{text} mAh is next to nothing. Is it in Ah? Type the unit after it.", text=typed))
            case "mah":
                return number / 1000
    elif (both := _CURRENT_AND_TIME.fullmatch(typed)) and (seconds := _seconds(both[3])) is not None:
        return round(parse_number(both[1]) / (1000 if both[2] == "ma" else 1) * seconds / 3600, 6)
    raise InputError(
        msg(
            "Cannot read “{text}”. Type it like 3.65 Ah, 3650 mAh or 56 %, or as amperes and min:sec, like 13.7 13:27.",
            text=text.strip()[:30],
        )
    )


def _seconds(text: str) -> float | None:
    if match := _CLOCK.fullmatch(text) or _SPELLED.fullmatch(text):
        hours, minutes, seconds = (parse_number(part or "0") for part in match.groups())
        return 3600 * hours + 60 * minutes + seconds
    return None
