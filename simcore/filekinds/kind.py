from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from simcore.base.progress import Progress
from simcore.base.settings import Settings
from simcore.readers.reading import Reading


@dataclass(frozen=True)
class FileKind:
    name: str
    summary: str
    settings: type[Settings]
    read: Callable[[Path, Any, Progress], Reading[Any]]
    figures: Callable[[Any], dict[str, Any]]  # the data in brief, as JSON

    @property
    def example(self) -> str:
        """A small made-up file, as CSV."""
        return (Path(__file__).parent / "examples" / f"{self.name}.csv").read_text(encoding="utf-8")
