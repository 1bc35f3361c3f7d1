"""Periods that run from a notice. A notice keeps its word: what it states is never cut short.

Revision 1 went by each day's parameters and by any recorded receipt, and a book's past keeps that.
"""

from collections.abc import Callable
from datetime import datetime

from ..schedules import Day, Instant
from .notices import Notice, NoticeKind
from .parameters import Parameters
from .world import A, AnyWorld, P, World


def stated_terms(terms: Parameters, kind: NoticeKind) -> dict[str, str]:
    """The periods that a notice gives, as its facts."""
    return {name: str(getattr(terms, name)) for name in kind.terms}


def keep_word(world: World[P, A], account: A, kind: NoticeKind, notice: Notice) -> None:
    """Keeps the periods and deadlines of a notice that has just gone out."""
    facts, today = notice.facts, stated_terms(world.terms(account), kind)
    notice.terms = {name: facts.get(name, value) for name, value in today.items()}
    notice.deadlines = {n: _instant(world, facts[n]) for n in kind.deadlines if n in facts}


def _instant(world: AnyWorld, fact: str) -> Instant:
    moment = datetime.fromisoformat(fact)
    return int(moment.timestamp()) if moment.tzinfo else world.calendar.at(moment.toordinal())


def from_receipt(
    world: World[P, A], account: A, notice: Notice | None, fact: str, ends: Callable[[P, Day], int]
) -> Instant | None:
    """The end of a period in Working Days. None until the user has the notice."""
    if notice is None:
        return None
    day = notice.receipt(world.calendar, world.terms(account).receipt_cut_off)
    if world.revision == 1 and notice.received_at is not None:
        day = world.calendar.day_of(notice.received_at)
    return None if day is None else end(world, account, notice, fact, lambda t: ends(t, day))


def from_having(
    world: World[P, A],
    account: A,
    notice: Notice | None,
    fact: str,
    ends: Callable[[P, Instant], Instant],
) -> Instant | None:
    """The end of a period in hours or weeks. None until the user has the notice."""
    if notice is None:
        return None
    had = notice.had_from(world.calendar, world.terms(account).receipt_cut_off)
    start = had if world.revision > 1 else notice.served_at
    return None if start is None else end(world, account, notice, fact, lambda t: ends(t, start))


def end(
    world: World[P, A], account: A, notice: Notice, fact: str, ends: Callable[[P], Instant]
) -> Instant:
    """The latest of the deadline that the notice stated, its own period, and today's period."""
    terms = world.terms(account)
    found = ends(terms)
    if world.revision == 1:
        return found
    if any(str(getattr(terms, name)) != value for name, value in notice.terms.items()):
        found = max(found, ends(terms.changed(notice.terms)))
    return max(found, notice.deadlines.get(fact, found))
