"""How apps plug into simcore, which knows none of them by name."""

from typing import Protocol, TypeVar


class Named(Protocol):
    @property
    def name(self) -> str: ...


Entry = TypeVar("Entry", bound=Named)


class Registry(dict[str, Entry]):
    """Entries by name, in the order in which the apps' `ready()` added them."""

    def add(self, *entries: Entry) -> None:
        for entry in entries:
            if self.setdefault(entry.name, entry) is not entry:
                raise ValueError(f"{entry.name} is registered twice")
