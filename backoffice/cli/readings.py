"""Says how each table was read."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from .terminal import complain, say

if TYPE_CHECKING:
    from ..feeds.reading import Reading


def show(readings: "Sequence[Reading]", *, on_stderr: bool = False) -> None:
    for reading in readings:
        if on_stderr:
            complain(reading.heading())
            for line in reading.details():
                complain(f"  {line}")
        else:
            say(reading.heading())
            for line in reading.details():
                say(line, first="  ", rest="    ")
