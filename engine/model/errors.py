"""What a book raises. Each message names the cause, and is fit to show as it is."""

from collections.abc import Iterable

from ...rules import Fault


class GridcoverError(Exception):
    """The base of every error that gridcover raises on purpose."""


class Refused(GridcoverError, ValueError):
    """Input had faults, and none of it was recorded."""

    def __init__(self, faults: Iterable[Fault]) -> None:
        self.faults = tuple(faults)
        more = len(self.faults) - 20
        lines = [*map(str, self.faults[:20]), *([f"and {more} more"] if more > 0 else [])]
        super().__init__("\n".join(lines))


class NotFound(GridcoverError, LookupError):
    """No such database, book, rulebook or user."""


class StorageError(GridcoverError):
    """The database could not be read or written. Submitting the same events again is safe."""


class HistoryDiffers(GridcoverError):
    """This installation would decide the past differently, so the book takes no writes."""


class ClockInDoubt(GridcoverError):
    """The host's clock and the book's disagree. Nothing was written, so it is safe to try again."""
