"""One market's Working Days and local times."""

from collections.abc import Mapping
from datetime import date, datetime, time
from functools import lru_cache
from zoneinfo import ZoneInfo

from .days import Day, Instant, local_time
from .regions import Holidays

_MIDNIGHT = time()
_DAY = 86400


@lru_cache(1024)
def _same_time_after(zone: ZoneInfo, instant: Instant, days: int) -> Instant:
    """A period that is running is worked out again after each of its user's events."""
    moment = local_time(instant, zone)
    later = date.fromordinal(moment.toordinal() + days)
    return int(datetime.combine(later, moment.time(), zone).timestamp())


class Calendar:
    """Weekdays less holidays, with the operator's own `changes` laid over them."""

    def __init__(
        self, zone: ZoneInfo, holidays: Holidays, changes: Mapping[Day, bool] | None = None
    ) -> None:
        self.zone = zone
        self._holidays = holidays
        self._working = dict(changes or {})
        self._instants: dict[tuple[Day, time], Instant] = {}
        self._midnights: dict[int, tuple[Day, Instant, Instant]] = {}

    def local(self, instant: Instant) -> datetime:
        return local_time(instant, self.zone)

    def day_of(self, instant: Instant) -> Day:
        """The local day. Asked at every instant, so each UTC day's midnights are kept."""
        known = self._midnights.get(instant // _DAY)
        if known is None:
            day = self.local(instant // _DAY * _DAY).toordinal()
            known = self._midnights[instant // _DAY] = day, self.at(day + 1), self.at(day + 2)
        return known[0] + (instant >= known[1]) + (instant >= known[2])

    def at(self, day: Day, clock: time = _MIDNIGHT) -> Instant:
        """The instant of a local time; by default the day's start."""
        instant = self._instants.get((day, clock))
        if instant is None:
            moment = datetime.combine(date.fromordinal(day), clock, self.zone)
            instant = self._instants[day, clock] = int(moment.timestamp())
        return instant

    def end_of(self, day: Day) -> Instant:
        """23:59:59 local."""
        return self.at(day + 1) - 1

    def same_time_after(self, instant: Instant, days: int) -> Instant:
        """The same local time some calendar days on, whatever the clocks do between."""
        return _same_time_after(self.zone, instant, days)

    def is_working(self, day: Day) -> bool:
        working = self._working.get(day)
        if working is None:
            civil = date.fromordinal(day)
            working = civil.weekday() < 5 and day not in self._holidays(civil.year)
            self._working[day] = working
        return working

    def on_or_after(self, day: Day) -> Day:
        """The day itself if it is a Working Day, else the next."""
        while not self.is_working(day):
            day += 1
        return day

    def after(self, day: Day, working_days: int = 1) -> Day:
        """Counts Working Days from `day`, which itself never counts."""
        for _ in range(working_days):
            day = self.on_or_after(day + 1)
        return day

    def before(self, day: Day, working_days: int = 1) -> Day:
        while working_days:
            day -= 1
            working_days -= self.is_working(day)
        return day
