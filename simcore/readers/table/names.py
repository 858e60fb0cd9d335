"""Names compared as people compare them: whatever the case, accents and spacing."""

import re
import unicodedata
from collections.abc import Sequence

# Two small letters must come first, so that kW and mAh stay whole.
_CAMEL_HUMP = re.compile(r"(?<=[a-z]{2})(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})")
_WORD = re.compile(r"[^\W\d_]+|\d+|%")


def _unaccented(text: str) -> str:
    return "".join(char for char in unicodedata.normalize("NFKD", text) if not unicodedata.combining(char))


def fold(text: str) -> str:
    return " ".join(_unaccented(text).casefold().split())


def words(text: str) -> list[str]:
    """`bcell_maxVoltage` gives bcell, max, Voltage. Case is kept, since it tells mW from MW."""
    return _WORD.findall(_CAMEL_HUMP.sub(" ", _unaccented(text)))


def find_name(wanted: str, names: Sequence[str]) -> int | None:
    """The position of the name that someone means by `wanted`, if just one fits."""
    if wanted in names:
        return names.index(wanted)
    for simplify in (fold, _without_brackets):
        matches = [index for index, name in enumerate(names) if simplify(name) == fold(wanted)]
        if len(matches) == 1:
            return matches[0]
    return None


def _without_brackets(name: str) -> str:
    return fold(re.sub(r"[(\[].*", "", name))


def listed(names: Sequence[str], most: int = 6) -> str:
    """Names in quotes, for a message."""
    return ", ".join([f"“{name[:60]}”" for name in names[:most]] + ["…"] * (len(names) > most))
