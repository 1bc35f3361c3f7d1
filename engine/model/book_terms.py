"""The book-wide events as dated data: parameters, calendar, rates and prices at any time."""

from bisect import bisect_right
from collections.abc import Callable, Iterable, Mapping

from ...rules import Event, Parameters
from ...rules.account import BEFORE_ALL
from ...rules.events import CalendarChanged, ParameterSet
from ...schedules import Calendar, Day, Instant
from .cut_over import sets_cut_over, standing
from .loaded_rulebook import LoadedRulebook
from .records import RulebookRevised
from .rows import Row


class BookTerms:
    def __init__(
        self,
        loaded: LoadedRulebook,
        rows: Iterable[Row],
        revision: int,
        had_users: Callable[[Row], bool],
    ) -> None:
        cutting: list[Row] = []
        dated: list[Row] = []
        for row in rows:
            (cutting if sets_cut_over(loaded, row) else dated).append(row)
        self.cut_over = standing(loaded, cutting, had_users)
        self._loaded = loaded
        self.rows: list[Row] = []
        self.times: list[Instant] = []
        self.series: dict[str, tuple[list[Instant], list[Event]]] = {}
        self._agreed: dict[object, Parameters] = {}
        parameters: Parameters = loaded.rulebook.parameters().changed(
            loaded.former_defaults(revision) | {"cut_over": self.cut_over.day}
        )
        self._chosen: set[str] = set()
        self._days: dict[Day, bool] = {}
        self._since = [BEFORE_ALL]
        self._terms = [(parameters, loaded.calendar(parameters, self._days), revision)]
        for row in sorted(dated, key=self._order):
            self.append(row)

    def _order(self, row: Row) -> tuple[Instant, int, str]:
        return row.at, self._loaded.event(row).order, row.id

    def ends_before(self, row: Row) -> bool:
        """Whether the row can be appended. A cut-over bears on all the time before it."""
        if sets_cut_over(self._loaded, row):
            return False
        return not self.rows or self._order(self.rows[-1]) < self._order(row)

    def append(self, row: Row) -> None:
        event, (parameters, _, revision) = self._loaded.event(row), self._terms[-1]
        self.rows.append(row)
        self.times.append(row.at)
        times, events = self.series.setdefault(row.type, ([], []))
        times.append(row.at)
        events.append(event)
        if isinstance(event, ParameterSet):
            parameters = parameters.changed({event.name: event.value})
            self._chosen.add(event.name)
        elif isinstance(event, RulebookRevised):
            unset = {n: v for n, v in event.defaults.items() if n not in self._chosen}
            parameters, revision = parameters.changed(unset), event.revision
        elif isinstance(event, CalendarChanged):
            self._days[event.date.toordinal()] = event.working
        else:
            return
        self._since.append(row.at)
        self._terms.append((parameters, self._loaded.calendar(parameters, self._days), revision))

    def terms_at(self, at: Instant) -> tuple[Parameters, Calendar, int]:
        """The parameters, the calendar and the rulebook's revision."""
        return self._terms[bisect_right(self._since, at) - 1]

    def agreed(self, parameters: Parameters, terms: Mapping[str, str]) -> Parameters:
        """One of the book's sets of parameters, with a user's own terms laid over it."""
        key = id(parameters), *terms.items()
        if key not in self._agreed:
            self._agreed[key] = parameters.changed(terms)
        return self._agreed[key]
