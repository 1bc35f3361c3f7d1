"""What events would do: the book's forecast with them, set against its forecast without."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import partial
from hashlib import sha256

from ....engine import Book, Fault, Forecast, ForecastStep, Problem, Sourced, Status
from ....rules import read_time

_AHEAD = timedelta(days=31)
_FURTHEST = timedelta(days=92)


@dataclass(frozen=True)
class Shift:
    """One user before and after. With no `before`, the events register it."""

    before: Status | None
    after: Status

    @property
    def figures(self) -> list[tuple[str, object, object]]:
        old = self.before.figures if self.before else {}
        return [
            (name, old.get(name), new)
            for name, new in self.after.figures.items()
            if (new != old.get(name) if self.before else new)
        ]

    @property
    def moves(self) -> bool:
        old, new = self.before, self.after
        return old is None or (old.cover, old.payment) != (new.cover, new.payment)

    @property
    def matters(self) -> bool:
        old, new = self.before, self.after
        if old is None or self.moves or self.figures:
            return True
        return (old.hold, old.name, old.next) != (new.hold, new.name, new.next)


@dataclass(frozen=True)
class Effect:
    new: int
    """How many of the events the book does not hold yet."""
    waits: bool
    """Whether some are dated in the future."""
    shifts: list[Shift]
    steps: list[ForecastStep]
    raised: list[Problem]
    cleared: list[Problem]
    user: str | None
    """The one user that the events are about, if there is one."""
    ahead: list[ForecastStep]
    averted: list[ForecastStep]

    @property
    def digest(self) -> str:
        """Stands for the moves, notices, draws and exceptions, and not for the passing time."""
        steps = sorted(repr(_what(step)) for step in self.steps)
        moves = sorted(
            (s.after.user, s.after.cover, s.after.payment) for s in self.shifts if s.moves
        )
        raised = sorted(problem.event or "" for problem in self.raised)
        return sha256(ascii((steps, moves, raised)).encode()).hexdigest()


def effect_of(book: Book, events: Sequence[Sourced | Fault]) -> Effect:
    """Raises `Refused` as `submit` would. Users who share cover are looked at too."""
    now, given = book.now(), [event.fields for event in events if isinstance(event, Sourced)]
    last = max([now, *(_time(book, fields.get("at")) or now for fields in given)])
    until = min(last, now + _FURTHEST)
    look = partial(book.forecast, until=until, among=book.touched(events))
    after, before = look(events=events), look()
    shifts = [Shift(before.users.get(user), status) for user, status in after.users.items()]
    shifts = [shift for shift in shifts if shift.matters]
    named = {str(fields.get("user") or fields.get("party") or "").strip() for fields in given}
    about = [*named] if named != {""} else [shift.after.user for shift in shifts]
    user = about[0] if len(about) == 1 and about[0] in after.users else None
    shifts.sort(key=lambda s: (s.after.user != user, not s.moves, -s.after.attention))
    ahead, averted = list[ForecastStep](), list[ForecastStep]()
    if user is not None:
        with_them = book.forecast(user, events=events, until=until + _AHEAD)
        ahead = [step for step in with_them.steps if step.at > max(until, with_them.at)]
        if user in before.users:
            without = book.forecast(user, until=until + _AHEAD)
            averted = [step for step in _only_in(without, with_them) if step.at > without.at]
    ids = {str(fields["id"]).strip() for fields in given}
    was, will_be = set(before.exceptions), set(after.exceptions)
    return Effect(
        new=len(ids) - len(book.find(ids)),
        waits=last > now,
        shifts=shifts,
        steps=_only_in(after, before),
        raised=[problem for problem in after.exceptions if problem not in was],
        cleared=[problem for problem in before.exceptions if problem not in will_be],
        user=user,
        ahead=ahead,
        averted=averted,
    )


def _time(book: Book, value: object) -> datetime | None:
    try:
        return read_time(value, book.rulebook.zone)
    except ValueError:
        return None  # the forecast names the fault


def _what(step: ForecastStep) -> tuple[object, ...]:
    amount = step.figures.get("amount") if step.kind == "draw" else None
    return step.user, step.kind, step.name, step.subject, amount


def _only_in(one: Forecast, other: Forecast) -> list[ForecastStep]:
    def key(step: ForecastStep, forecast: Forecast) -> tuple[object, ...]:
        # The two forecasts were not made in the same second.
        return *_what(step), None if step.at == forecast.at else step.at

    common = {key(step, other) for step in other.steps}
    return [s for s in one.steps if s.kind != "deadline" and key(s, one) not in common]
