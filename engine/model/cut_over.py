"""Which `cut_over` stands. It bears on all the time before it, whenever it is dated."""

from collections.abc import Callable, Iterable
from datetime import date
from operator import attrgetter
from typing import NamedTuple

from ...rules.account import BEFORE_ALL
from ...rules.events import ParameterSet
from ...schedules import Instant
from .loaded_rulebook import LoadedRulebook
from .rows import Row

TOO_LATE = "users have been judged already, so the cut-over cannot be set or moved"


class CutOver(NamedTuple):
    day: str = ""
    at: Instant = BEFORE_ALL
    refused: tuple[str, ...] = ()
    """The events that came too late."""


def sets_cut_over(loaded: LoadedRulebook, row: Row) -> bool:
    if row.type != ParameterSet.name_of_type:
        return False
    return loaded.event_as(row, ParameterSet).name == "cut_over"


def standing(
    loaded: LoadedRulebook, rows: Iterable[Row], had_users: Callable[[Row], bool]
) -> CutOver:
    """It goes by when each was recorded: a backdated user must not turn history into sanctions."""
    found, calendar = CutOver(), loaded.calendar(loaded.rulebook.parameters(), {})
    for row in sorted(rows, key=attrgetter("recorded_at", "at", "id")):
        if found.at < row.recorded_at and had_users(row):
            found = found._replace(refused=(*found.refused, row.id))
        else:
            day = loaded.event_as(row, ParameterSet).value
            at = calendar.at(date.fromisoformat(day).toordinal()) if day else BEFORE_ALL
            found = found._replace(day=day, at=at)
    return found
