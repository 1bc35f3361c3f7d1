"""The book-wide events as dated data: parameters, calendar, rates and prices at any time."""

from bisect import bisect_right
from collections.abc import Iterable, Mapping

from ...rules import Event, Parameters
from ...rules.account import BEFORE_ALL
from ...rules.events import CalendarChanged, ParameterSet
from ...schedules import Calendar, Day, Instant
from .loaded_rulebook import LoadedRulebook
from .records import RulebookRevised
from .rows import Row


class BookTerms:
    def __init__(self, loaded: LoadedRulebook, rows: Iterable[Row], revision: int) -> None:
        self.rows = sorted(rows, key=lambda row: (row.at, loaded.event(row).order, row.id))
        self.times = [row.at for row in self.rows]
        self.series: dict[str, tuple[list[Instant], list[Event]]] = {}
        self._agreed: dict[object, Parameters] = {}
        parameters: Parameters = loaded.rulebook.parameters().changed(
            loaded.former_defaults(revision)
        )
        chosen: set[str] = set()
        changes: dict[Day, bool] = {}
        self._since = [BEFORE_ALL]
        self._terms = [(parameters, loaded.calendar(parameters, changes), revision)]
        for row in self.rows:
            event = loaded.event(row)
            times, events = self.series.setdefault(row.type, ([], []))
            times.append(row.at)
            events.append(event)
            if isinstance(event, ParameterSet):
                parameters = parameters.changed({event.name: event.value})
                chosen.add(event.name)
            elif isinstance(event, RulebookRevised):
                unset = {n: v for n, v in event.defaults.items() if n not in chosen}
                parameters, revision = parameters.changed(unset), event.revision
            elif isinstance(event, CalendarChanged):
                changes[event.date.toordinal()] = event.working
            else:
                continue
            self._since.append(row.at)
            self._terms.append((parameters, loaded.calendar(parameters, changes), revision))

    def terms_at(self, at: Instant) -> tuple[Parameters, Calendar, int]:
        """The parameters, the calendar and the rulebook's revision."""
        return self._terms[bisect_right(self._since, at) - 1]

    def agreed(self, parameters: Parameters, terms: Mapping[str, str]) -> Parameters:
        """One of the book's sets of parameters, with a user's own terms laid over it."""
        key = id(parameters), *terms.items()
        if key not in self._agreed:
            self._agreed[key] = parameters.changed(terms)
        return self._agreed[key]
