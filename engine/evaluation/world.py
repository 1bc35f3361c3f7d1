"""The `World` that rules see: one instant of the book, and what they may record in it."""

from bisect import bisect_right
from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal
from typing import Any, cast

from ...rules import Account, Deadline, Decision, Draw, Event, Figures, Notice, Parameters, World
from ...rules.account import BEFORE_ALL
from ...rules.world import E
from ...schedules import Instant
from ..model.records import CureRecorded, DecisionRecorded, record_id, stamp
from ..model.rows import Line, Row
from ..storage.draft import Draft
from .cures import Cures

_CAUSES_NAMED = 5


def plain(figures: Figures) -> dict[str, Any]:
    return {name: str(v) if isinstance(v, Decimal) else v for name, v in figures.items()}


def name_causes(rows: Sequence[Row]) -> tuple[str, list[str]]:
    named, more = rows[:_CAUSES_NAMED], len(rows) - _CAUSES_NAMED
    text = ", ".join(f"{row.type} {row.id}" for row in named)
    return f"{text} and {more} more" if more > 0 else text, [row.id for row in named]


class RunAgain(Exception):
    """Ends a run that has found that it set out wrongly, so that it is made again.

    Either an issued notice was `overtaken`, or a draw has tied users whom it runs apart.
    """

    def __init__(self, overtaken: Row | None = None) -> None:
        super().__init__()
        self.overtaken = overtaken


class BookWorld(World[Parameters, Account]):
    """`known` is when the engine learns what it finds. Nothing is recorded as of before then."""

    cures: Cures
    """A run sets it. Without one, the world serves to read figures."""

    def __init__(self, draft: Draft, known: Instant, *, issuing: bool = False) -> None:
        self.draft = draft
        self.index = draft.index
        self.accounts = draft.accounts
        self.known = known
        self.issuing = issuing
        self.loaded = draft.loaded
        self.rulebook = draft.loaded.rulebook
        self.book_terms = draft.index.book_terms
        self.cut_over = self.book_terms.cut_over.at
        self.memo = {}
        self.now = BEFORE_ALL
        self.lines: list[Line] = []
        self.causes: Sequence[Row] = ()
        self.reason: str | None = None
        """The deadline or notice of this instant that was last dealt with."""
        self._upheld: str | None = None
        self.later_decisions: dict[str, Row] = {}
        self.unfounded: dict[str, Row] = {}
        """Notices on record that this run finds should not stand, by id."""
        self.far_ahead: dict[str, list[Row]] = {}
        """Each user's rows that are dated years ahead, read once for all its notices."""

    def go_to(self, now: Instant) -> "BookWorld":
        if now != self.now:
            self.now = now
            self.parameters, self.calendar, self.revision = self.book_terms.terms_at(now)
            self.today = self.calendar.day_of(now)
        self.memo.clear()
        return self

    def terms(self, account: Account) -> Parameters:
        if account.terms:
            return self.book_terms.agreed(self.parameters, account.terms)
        return self.parameters

    def history(self, kind: type[E], since: Instant | None = None) -> Sequence[E]:
        times, events = self.book_terms.series.get(kind.name_of_type, ([], []))
        start = 0 if since is None else bisect_right(times, since)
        return cast(list[E], events[start : bisect_right(times, self.now)])

    def latest(self, kind: type[E], at: Instant | None = None) -> E | None:
        times, events = self.book_terms.series.get(kind.name_of_type, ([], []))
        count = bisect_right(times, self.now if at is None else min(at, self.now))
        return cast(E, events[count - 1]) if count else None

    def circle(self, account: Account) -> Sequence[Account]:
        names = self.index.circles.get(account.user)
        if names is None:
            return (account,)
        key = "circle", names[0]
        if key not in self.memo:
            self.memo[key] = [self.accounts[name] for name in names]
        return self.memo[key]

    def everyone(self) -> Sequence[Account]:
        return [self.accounts[name] for name in sorted(self.accounts)]

    def move(self, account: Account, machine: str, to: str, *, stated: bool = False) -> None:
        source, table = getattr(account, machine), self.loaded.machines[machine]
        move = table.place(account, to) if stated else table.drive(account, to)
        if to == table.states[0]:
            account.entered.pop(machine, None)
        elif stated:
            # The office found it so, and no feed has to confirm it.
            account.entered[machine] = BEFORE_ALL, BEFORE_ALL
        elif table.states.index(to) > table.states.index(source):
            account.entered[machine] = account.entered.get(machine, (self.now,))[0], self.now
        cause, events = self._cause(account)
        if self._upheld == account.user:
            cause += "; the cure stands against events recorded after it"
            self._upheld = None
        figures = plain(self.rulebook.figures(self, account))
        self.log(
            "transition", account.user, machine, source, to, move.clause, figures, cause, events
        )

    def log_draw(self, draw: Draw, order: Event, clause: str) -> None:
        figures = {"amount": str(draw.amount), "instrument": draw.name}
        cause = f"{order.type} {order.id}"
        self.log(
            "draw", draw.user, "recovery", draw.source, "drawn", clause, figures, cause, [order.id]
        )

    def log(
        self,
        kind: Any,
        user: str,
        machine: str,
        source: str,
        to: str,
        clause: str,
        figures: dict[str, Any],
        cause: str,
        events: list[str],
    ) -> None:
        line = Line(
            kind=kind,
            user=user,
            machine=machine,
            source=source,
            to=to,
            at=self.now,
            recorded_at=max(self.now, self.known),
            cause=cause,
            events=events,
            clause=clause,
            figures=figures,
            edition=self.rulebook.edition,
        )
        self.lines.append(line)

    def _cause(self, account: Account) -> tuple[str, list[str]]:
        if self.reason:
            return self.reason, []
        members = self.circle(account)
        near = {"", *(member.user for member in members)}
        rows = [r for r in self.causes if r.owner in near or self.loaded.event(r).joint]
        text, events = name_causes(rows)
        # A deadline that acts fires after this judgement, and is then the reason.
        steps = self.loaded.steps
        passed = [
            d for m in members for d in m.deadlines if d[0] == self.now and steps[d[1]].passive
        ]
        dates = [name_deadline(deadline) for deadline in passed[:_CAUSES_NAMED]]
        return ", ".join(filter(None, [text, *dates])) or "a fresh judgement", events

    def decide(
        self, account: Account, event: Event | str, decide: Callable[[], Decision]
    ) -> Decision:
        event = event if isinstance(event, str) else event.id
        name = record_id("decision", event)
        row = self.later_decisions.pop(event, None) or self.draft.find(name)
        if row is not None:
            return self._decision(row)
        decision = decide()
        fields = {"id": name, "at": stamp(self.now), "user": account.user, "event": event}
        circle, known = self.index.circle(account.user), max(self.now, self.known)
        self.draft.record(DecisionRecorded, known, **fields, **dict(decision))
        if self.index.circle(account.user) != circle:
            raise RunAgain
        return decision

    def decides_at(self, event: str) -> Instant:
        if self.now < self.cut_over:
            return self.now
        row = self.later_decisions.get(event) or self.draft.find(record_id("decision", event))
        return max(self.now, self.known if row is None else row.at)

    def withdraw(self, account: Account, notice: Notice) -> None:
        row = self.draft.find(notice.id) if notice.id else None
        if row is not None:
            if self.issuing:
                raise RunAgain(row)
            self.unfounded[row.id] = row

    def cure_facts(self, account: Account) -> Mapping[str, str]:
        cure = self.cures.latest.get(account.user)
        return self.loaded.event_as(cure, CureRecorded).facts if cure else {}

    def promised(self) -> Sequence[tuple[str, Decision]]:
        return [
            (row.owner, self._decision(row))
            for event, row in self.later_decisions.items()
            if row.at >= self.now and not self.index.voided(event)
        ]

    def _decision(self, row: Row) -> Decision:
        found = self.loaded.event_as(row, DecisionRecorded)
        return Decision(draws=found.draws, invoices=found.invoices, refusal=found.refusal)

    def reprieved(self, account: Account, cures: Any) -> bool:
        return self.cures.reprieved(self, account, cures)

    def cured(
        self,
        account: Account,
        since: Instant,
        cures: Any,
        facts: Callable[[], dict[str, str]] | None = None,
    ) -> bool:
        cured = self.cures.cured(self, account, since, cures, facts, self.reason)
        if cured and not cures(self, account):
            # Else the log would show a cure beside figures that do not make one.
            self._upheld = account.user
        return cured

    def may_begin(self, account: Account, short: Any) -> bool:
        return self.cures.may_begin(self, account, short)


def name_deadline(deadline: Deadline) -> str:
    return f"deadline {deadline[1]} {deadline[2]}".strip()
