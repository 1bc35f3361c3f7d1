"""Checks that statements add up and follow on, and says how far a feed is complete."""

import re
from collections.abc import Iterable, Iterator
from datetime import date, datetime, time
from decimal import Decimal
from itertools import groupby
from typing import Any, NamedTuple

from ....engine import Book
from ....rules import Sourced
from ....schedules import Day
from ...wording import day_and_month
from .. import ids
from ..bank.statement import same_account
from .discrepancies import Discrepancies
from .facts import WINDOW, Facts, Fields

_SERIAL = re.compile(r"([0-9]{1,5})(/[0-9]+)?").fullmatch


class _Read(NamedTuple):
    last: Day
    first: Day
    id: str
    account: str
    format: str
    label: str
    final: bool
    opening: Decimal | None
    closing: Decimal | None
    movement: Decimal

    @property
    def balances(self) -> tuple[Decimal | None, Decimal | None]:
        return self.opening, self.closing

    @property
    def adds_up(self) -> bool:
        if self.opening is None or self.closing is None:
            return True
        return self.opening + self.movement == self.closing

    @property
    def name(self) -> str:
        named = f"statement {self.label}" if self.label else "the statement"
        return f"{named} of {day_and_month(date.fromordinal(self.last))}"


def awaited(book: Book, settings: Iterable[Fields] = ()) -> list[str]:
    """With those that these `parameter.set` events, which are yet to be recorded, name."""
    values = [setting.value for setting in book.parameters() if setting.name == "wait_for"]
    values += (e["value"] for e in settings if e["name"] == "wait_for" and "recorded_at" not in e)
    listed = ",".join(values)
    return [name.strip().casefold() for name in listed.split(",")]


def completed(feed: str, through: str, now: datetime) -> Sourced:
    fields = {"type": "feed.completed", "at": now.isoformat(), "feed": feed, "through": through}
    return Sourced({"id": f"completed:{ids.digest(fields)}", **fields}, None, None)


def complete(facts: Facts, feed: str, day: Day | None = None) -> Iterator[Sourced]:
    """Through the end of that day or else now, if the book waits for the feed and that is news."""
    if not (facts.book and facts.now):
        return
    through = now = facts.now
    if day is not None:
        through = min(now, datetime.combine(date.fromordinal(day), time(23, 59, 59), now.tzinfo))
    if feed in awaited(facts.book, facts.of("parameter.set")):
        # One that was voided is not declared again.
        said = (e for e in facts.of("feed.completed") if e["feed"].casefold() == feed)
        times = [(datetime.fromisoformat(e["through"]), facts.voided(e["id"])) for e in said]
        if not any(at == through or (at > through and not voided) for at, voided in times):
            yield facts.emit(completed(feed, through.isoformat(), now))


def statements(facts: Facts, discrepancies: Discrepancies) -> Iterator[Sourced]:
    accounts = _by_account([_read(facts, event) for event in facts.live("statement.read")])
    said = (e for e in facts.live("feed.completed") if e["feed"].casefold() == "bank")
    declared = max((facts.day(event["through"]) for event in said), default=0)
    amiss, reached = list[dict[str, Any]](), list[Day]()
    latest = max((reads[-1].last for reads in accounts), default=0)
    for reads in accounts:
        end = reads[-1]
        through = end.last - (not any(read.final for read in reads if read.last == end.last))
        of = f"account {end.account}" if end.account else "the bank's CSV"
        for about, first, last, reason in _faults(reads, facts):
            amiss.append({"about": about, "reason": f"{of}: {reason}"})
            if last > declared and not discrepancies.dismissed("statement", about):
                through = min(through, first - 1)
        if latest > facts.calendar.after(end.last, WINDOW):
            reason = f"{of} has sent nothing since {end.name}; if it is closed, dismiss this"
            amiss.append({"about": f"after {end.id}", "reason": reason})
        if not discrepancies.dismissed("statement", f"after {end.id}"):
            reached.append(through)
    yield from discrepancies.replace("statement", amiss)
    if reached:
        yield from complete(facts, "bank", min(reached))


def _read(facts: Facts, event: Fields) -> _Read:
    opening, closing = (Decimal(event[n]) if n in event else None for n in ("opening", "closing"))
    return _Read(
        *(facts.day(event["last"]), facts.day(event["first"]), event["id"], event["account"]),
        *(event["format"], event.get("label", ""), event.get("final", True), opening, closing),
        Decimal(event["movement"]),
    )


def _by_account(reads: list[_Read]) -> list[list[_Read]]:
    """A file that names no account is taken to be of the only one."""
    accounts: dict[str, list[_Read]] = {}
    for read in sorted(reads):
        known = (name for name in accounts if same_account(name, read.account))
        accounts.setdefault(next(known, read.account), []).append(read)
    if len(accounts) == 2 and "" in accounts:
        return [sorted(reads)]
    return list(accounts.values())


def _faults(reads: list[_Read], facts: Facts) -> Iterator[tuple[str, Day, Day, str]]:
    """What each is about, the first and last day that it leaves in doubt, and the reason."""
    before: list[_Read] = []
    for _, grouped in groupby(reads, lambda read: read.last):
        day = list(grouped)
        for read in day:
            if not any(o.adds_up and o.balances == read.balances for o in day):
                reason = (
                    f"the entries of {read.name} take its balance from {read.opening:,} to"
                    f" {(read.opening or 0) + read.movement:,}, but it closes at {read.closing:,};"
                    " load it whole"
                )
                yield f"sum of {read.id}", read.first, read.last, reason
        loose = [read for read in day if not _follows(read, before, day, facts)]
        if not before:
            # One of them is the first of all.
            loose.sort(key=lambda read: (read.first, len(read.label), read.label))
            loose = [
                r for r in loose if r.format == loose[0].format and r.opening != loose[0].opening
            ]
        for read in loose[:1]:
            previous = max(before, key=lambda r: r.final) if before else None
            since = previous.last + 1 if previous else read.first
            if not any(o.first <= since and o.last > read.last for o in reads):
                reason = f"a statement is missing before {read.name}"
                if read.opening is not None:
                    reason += f", which opens at {read.opening:,}"
                if previous and previous.closing is not None:
                    reason += f"; {previous.name} closed at {previous.closing:,}"
                yield f"before {read.id}", since, max(read.first - 1, since), reason
        before = day


def _follows(read: _Read, before: list[_Read], day: list[_Read], facts: Facts) -> bool:
    pages = (o.closing for o in day if o is not read and o.opening != o.closing)
    if read.opening is None or (before and read.first <= before[0].last):
        return True
    if read.opening in pages and not any(o.closing == read.opening for o in before):
        return True
    closed = [other for other in before if other.closing is not None] or before
    return any(
        other.closing in (None, read.opening) and not _skips(other, read, facts) for other in closed
    )


def _skips(earlier: _Read, later: _Read, facts: Facts) -> bool:
    """An account that is swept each night has the same balance on both sides of a gap."""
    one, other = _SERIAL(earlier.label), _SERIAL(later.label)
    if not (one and other and earlier.format == later.format):
        return False
    return int(other[1]) > int(one[1]) + 1 and facts.calendar.after(earlier.last) < later.first
