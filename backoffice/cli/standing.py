"""Prints where users stand, and what happens to them next."""

from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from .. import wording as w
from ..wording import whole
from .alerts import print_alerts, print_lag
from .tables import Column, Row, print_table
from .terminal import Tone, say

if TYPE_CHECKING:
    from ...engine import Book, Status, Upcoming

_LEADING = ("shortfall", "overdue")
_SPARE = ("collateral", "unpaid", "late_payments")
_BALANCES = ("prepayment", "written_off", "payables", "interest", "fees", "charges_owed")
_COMMON = {*_LEADING, *_SPARE, *_BALANCES}


def users_json(users: "Sequence[Status]") -> dict[str, Any]:
    return {status.user: status.as_json() for status in users}


def print_users(
    book: "Book", users: "Sequence[Status]", *, present: bool = True, stored: bool = True
) -> None:
    if users:
        _print_heading(book, users[0], f"Book {book.name}")
        print_table(
            [
                *(Column(title) for title in ("user", "cover", "payment")),
                *(Column(name, right=True) for name in _LEADING),
                *(Column(w.words(name), right=True, spare=True) for name in _SPARE),
            ],
            [_row(status) for status in users],
        )
        needy = sum(bool(status.attention) for status in users)
        doubted = sum(bool(status.unconfirmed) and not status.attention for status in users)
        late = sum(int(status.figures.get("late_payments") or 0) for status in users)
        say()
        say(
            f"{w.count(len(users), 'user')}, {needy:,} needing attention"
            f"{f', {doubted:,} unconfirmed' if doubted else ''};"
            f" {w.count(late, 'late payment')} to date."
        )
    else:
        say(f"The book {book.name} has no users{' yet' if present else ' at that time'}.")
    if present:
        print_alerts(book.overview(), book.exceptions(), stored)


def _print_heading(book: "Book", status: "Status", title: str) -> None:
    rulebook = book.rulebook
    when = whole(f"{w.iso_day_and_minute(status.at)} {status.at.tzname()}")
    say(f"{title} ({rulebook.name}, {rulebook.currency}) on {when}", "strong")
    say()


def _row(status: "Status") -> Row:
    figures = status.figures
    amounts = (w.figure(figures.get(name)) for name in (*_LEADING, *_SPARE))
    notes = list(_obstacles(status))
    if status.attention or notes:
        own = own_figures(figures)
        notes[:0] = filter(None, [w.figures(own), status.next and _next(status.next)])
    tone: Tone = "grave" if figures["overdue"] else "warning" if status.attention else None
    return Row([status.user, status.cover, status.payment, *amounts], notes, tone)


def own_figures(figures: Mapping[str, object]) -> dict[str, object]:
    """Those that a rulebook adds to what every rulebook reports."""
    return {name: value for name, value in figures.items() if name not in _COMMON}


def _next(step: "Upcoming") -> str:
    return f"Next, {w.iso_day_and_minute(step.at)}: {describe(step)}"


def describe(step: "Upcoming") -> str:
    subject = f" ({whole(step.subject)})" if step.subject else ""
    return f"{'OVERDUE: ' * step.overdue}{step.meaning}{subject}, {w.clause(step.clause)}"


def _obstacles(status: "Status") -> Iterator[str]:
    if status.unconfirmed:
        states = " and ".join(status[machine] for machine in status.unconfirmed)
        yield f"UNCONFIRMED: a feed that is not in yet could undo {states}"
    if status.blocked:
        yield f"BLOCKED: {status.blocked}"
    if status.hold is not None and status.hold not in (status.blocked or ""):
        yield f"ON HOLD: {status.hold}"
    if status.delivery_error:
        yield f"DELIVERY FAILING: {status.delivery_error}"
    elif status.undelivered:
        yield f"Not delivered yet: {w.count(status.undelivered, 'message')}"


def print_user(book: "Book", status: "Status", present: bool) -> None:
    _print_heading(book, status, whole(status.user) + (f", {status.name}" if status.name else ""))
    print_table(
        [Column("figure"), Column("value", right=True)],
        [
            Row(["cover", status.cover]),
            Row(["payment", status.payment]),
            *(Row([w.words(name), w.figure(value)]) for name, value in status.figures.items()),
        ],
    )
    say()
    say(_next(status.next) if status.next else "No deadline lies ahead.", rest="  ")
    for line in _obstacles(status):
        say(line, "grave", rest="  ")
    if present:
        for problem in book.exceptions(status.user):
            event = f" ({whole(problem.event)})" if problem.event else ""
            say(f"Exception{event}: {problem.reason}", "warning", rest="  ")
        print_lag(book)
