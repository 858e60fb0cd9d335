"""How long work reports its progress, and how it is stopped."""

from collections.abc import Callable

Progress = Callable[[float], None]
"""Called between chunks of work with the share done, 0 to 1. It cancels the work by raising."""


def no_progress(share: float) -> None:
    """For callers that do not follow the work."""


def stage(progress: Progress, start: float, end: float) -> Progress:
    """The callback for a part of the work that takes `progress` from `start` to `end`."""
    return lambda share: progress(start + (end - start) * share)
