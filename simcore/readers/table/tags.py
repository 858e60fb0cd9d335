"""The truck within a historian's tag: CA07 in Mine.CA07.Power."""

import re
from collections.abc import Sequence

from simcore.readers.table.names import fold

_NUMBERED = re.compile(r"(?<![^\W_])(?:([^\W\d_]{1,12})[-_ ]?\d+[A-Z]?|^\d+(?=[./\\:]))(?![^\W_])")
# One truck has several of each of these, so their numbers are not the truck's.
_PARTS = re.compile(
    r"[tuvipm]|temp\w*|ntc|probe|sensor|aux|motor|axle|eixo|eje|achse|wheel|roda|rueda|rad|inv\w*|phase|fase|fan|pump"
    r"|grid|bus|link|pack|string|batt?\w*|cell|celula|celda|zelle|modul[eo]?|block|bloco|bloque"
    r"|power|potencia|\w*leistung|volt\w*|tensao|tension|\w*spannung|curr\w*|corri?ente|\w*strom"
)
_BETWEEN = " ./\\:_-"
_BRACKETS = re.compile(r"[(\[].*?[)\]]")


def trucks_in(tags: Sequence[str]) -> dict[str, str]:
    """The truck of each tag that names one: its first numbered name, after any that all share, such as the pit's."""
    shared = _shared(tags)
    own = {
        tag: [match[0] for match in matches if match[0] not in shared] for tag in tags if (matches := _numbered(tag))
    }
    return {tag: names[0] for tag, names in own.items()} if all(own.values()) else {}


def short_titles(tags: Sequence[str]) -> dict[str, str]:
    """Without the truck that they share, so that the same settings fit each truck of a file."""
    shared = _shared(tags)
    titles = {}
    for tag in tags:
        title = tag
        for match in reversed(_numbered(tag)):
            if match[0] in shared:
                title = title[: match.start()] + title[match.end() :].lstrip(_BETWEEN)
        titles[tag] = title.strip(_BETWEEN)
    return titles


def _shared(tags: Sequence[str]) -> set[str]:
    names = [{match[0] for match in matches} for tag in tags if (matches := _numbered(tag))]
    return set.intersection(*names) if names else set()


def _numbered(tag: str) -> list[re.Match[str]]:
    outside = _BRACKETS.sub(lambda match: " " * len(match[0]), tag)
    matches = [match for match in _NUMBERED.finditer(outside) if not _PARTS.fullmatch(fold(match[1] or ""))]
    rest = len(re.findall(r"[^\W_]", outside)) - sum(len(re.findall(r"[^\W_]", match[0])) for match in matches)
    return matches if rest else []
