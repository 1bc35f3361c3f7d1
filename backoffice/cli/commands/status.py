"""`status`: where users stand, and what happens next."""

from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ... import wording as w
from ...wording import whole
from .. import options as o
from ..opening import open_book
from ..tables import Column, Row, print_table
from ..terminal import Tone, print_json, say
from .contacts import warn_of_missing

if TYPE_CHECKING:
    from ....engine import Book, Feed, Overview, Problem, Status, Upcoming

_LEADING = ("shortfall", "overdue")
_SPARE = ("collateral", "unpaid", "late_payments")
_BALANCES = ("prepayment", "written_off", "payables", "interest", "fees", "charges_owed")
_COMMON = {*_LEADING, *_SPARE, *_BALANCES}
_TOLERATED_LAG = 60


def status(
    user: o.User = None,
    at: o.At = None,
    known_at: Annotated[
        str | None, typer.Option(metavar="TIME", help="Use only what the book knew by this time.")
    ] = None,
    attention: Annotated[
        bool, typer.Option("--attention", help="Only the users who need attention.")
    ] = False,
    db: o.Db = o.DEFAULT_DB,
    name: o.BookName = None,
    config: o.Config = None,
    as_json: o.Json = False,
) -> None:
    """Show who needs attention, and what happens next."""
    with open_book(db, name) as book:
        if user is None:
            users = book.users(at=at, known_at=known_at, needing_attention=attention)
        else:
            users = [book.status(user, at=at, known_at=known_at)]
        present = at is None and known_at is None
        fault = book.clock_fault()
        if fault and not as_json:
            say(w.clock_fault(fault), "grave")
            say()
        if present and not as_json:
            _print_late_feeds(book.feeds())
        if as_json:
            feeds = [feed.as_json() for feed in book.feeds()]
            alerts = {"feeds": feeds, "clock_fault": fault}
            print_json({"users": users_json(users)} | {k: v for k, v in alerts.items() if v})
        elif user is not None:
            _print_user(book, users[0], present)
        elif attention and not users:
            say("No user needs attention.")
            _print_alerts(book.overview(), book.exceptions())
        else:
            print_users(book, users, present=present)
        if present and not as_json:
            _print_scheduled(book, user)
            warn_of_missing(book, config, user)
        if known_at is not None and not as_json:
            say(f"As the book knew it at {known_at}.")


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
        _print_alerts(book.overview(), book.exceptions(), stored)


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


def _print_user(book: "Book", status: "Status", present: bool) -> None:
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
        _print_lag(book)


def _print_scheduled(book: "Book", user: str | None) -> None:
    if ahead := book.scheduled(user):
        say(f"Dated ahead: {w.count(len(ahead), 'event')}; see {whole('`gridcover exceptions`')}.")


def _print_late_feeds(feeds: "Sequence[Feed]") -> None:
    for feed in (feed for feed in feeds if feed.late):
        say(w.late_feed(feed.feed, feed.through), "grave")
        say()


def _print_alerts(overview: "Overview", problems: "Sequence[Problem]", stored: bool = True) -> None:
    if problems:
        where = whole("`gridcover exceptions`") if stored else "--json"
        say(f"{w.count(len(problems), 'exception')}; {where} lists all.", "warning")
        for problem in problems[:3]:
            about = problem.event or problem.user
            say(f"{whole(about)}: {problem.reason}" if about else problem.reason, None, "  - ")
    if overview.notices_due and stored:
        where = whole("`gridcover to-send`")
        say(
            f"Waiting to be sent: {w.count(overview.notices_due, 'notice')}; see {where}.",
            "warning",
        )
    if overview.delivers and not overview.feeds:
        say(w.WAITS_FOR_NO_FEED, "warning")
    if overview.failing:
        where = whole("`gridcover notices --undelivered`")
        say(
            f"Delivery is failing for {w.count(overview.failing, 'message')}; see {where}.", "grave"
        )
    if overview.live:
        _warn_of_lag(overview.lag)


def _print_lag(book: "Book") -> None:
    # The overview counts every user, which one user's status must not wait for.
    if due := book.next_deadline():
        _warn_of_lag(int(book.now().timestamp() - due.timestamp()))


def _warn_of_lag(seconds: int) -> None:
    if seconds > _TOLERATED_LAG:
        say(
            f"The scheduler is {w.span(seconds)} behind, and no notice goes out until"
            f" {whole('`gridcover run`')} or {whole('`gridcover tick`')} catches up.",
            "grave",
        )
