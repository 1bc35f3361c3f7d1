"""One user's page, now or at a past time, and its printable statement.

The id is a query parameter, since a browser would fold one such as `..` out of a path.
"""

from datetime import datetime, timedelta
from typing import Annotated, Any

from fastapi import APIRouter, Query, Request, Response

from ....engine import Book, Fault, NotFound, Refused, Status
from ....rules import read_time
from ..horizon import within_reach
from . import holdings
from .chart import chart
from .letters import shown_letters, unaddressed
from .lists import Tally, with_events
from .pages import page
from .visitor import Viewed

router = APIRouter()

UserId = Annotated[str, Query(alias="id")]

_LATEST = 10
FORECAST = timedelta(days=31)


def looked_back(book: Book, at: str, time: str = "") -> datetime | None:
    """None for now. A date alone is the end of that day, as on a statement."""
    if not at:
        return None
    when = f"{at}T{time or '23:59:59'}" if len(at) == 10 else at
    moment, now = within_reach(book, when, "at"), book.now()
    if moment and moment.date() > now.date():
        raise Refused([Fault("is in the future; the forecast shows what lies ahead", "at")])
    return moment if moment and moment < now else None


def _standing(book: Book, user: str, then: datetime | None) -> dict[str, Any]:
    status, explanation = book.status(user, at=then), book.explain(user, at=then)
    events, invoices = holdings.events_of(book, user, then), book.invoices(user, at=then)
    return {
        "status": status,
        "then": then,
        "explanation": explanation,
        "events": events,
        "invoices": invoices,
        "settled": holdings.settled([e for e in events if e.at <= status.at], invoices),
        "cover": book.collateral(user, at=then),
    }


def _believed(book: Book, status: Status) -> Status | None:
    """What the book showed at that time, if later events have changed it."""
    try:
        shown = book.status(status.user, at=status.at, known_at=status.at)
    except NotFound:
        return None
    same = (shown.cover, shown.payment) == (status.cover, status.payment)
    return None if same and shown.figures == status.figures else shown


def _chart_start(book: Book, end: datetime, days: int) -> datetime:
    """A register tells only part of the time before its cut-over, which can look like a breach."""
    start = end - timedelta(days=days)
    day = next((setting.value for setting in book.parameters() if setting.name == "cut_over"), "")
    cut_over = read_time(day, book.rulebook.zone).astimezone(end.tzinfo) if day else start
    return cut_over if start < cut_over <= end else start


@router.get("/books/{book}/user")
def user_page(
    request: Request,
    opened: Viewed,
    user: UserId,
    at: str = "",
    time: str = "",
    days: Annotated[int, Query(ge=1, le=3660)] = 90,
    everything: Annotated[bool, Query(alias="all")] = False,
    recorded: Tally = None,
) -> Response:
    then, shown = looked_back(opened, at, time), None if everything else _LATEST
    standing = _standing(opened, user, then)
    status: Status = standing["status"]
    past = opened.timeline(user, since=_chart_start(opened, status.at, days), until=then)
    forecast = None if then else opened.forecast(user, until=status.at + FORECAST)
    ahead = min(FORECAST, max(timedelta(days=10), (status.at - past[0].at) / 3))
    log = [entry for entry in reversed(opened.log(user)) if entry.at <= status.at]
    notices = [n for n in opened.notices(user) if n.issued_at <= status.at]
    return page(
        request,
        "user",
        opened,
        **standing,
        recorded=recorded,
        when={"at": then and at, "time": then and time},
        days=days,
        shown=shown,
        believed=then and _believed(opened, status),
        forecast=forecast,
        chart=chart(past, forecast.timeline if forecast else (), then or status.at + ahead),
        problems=[] if then else with_events(opened, opened.exceptions(user)),
        log=log,
        causes=opened.find(event for entry in log[:shown] for event in entry.events),
        notice_count=len(notices),
        letters=shown_letters(request, opened, notices, shown),
        unaddressed=not then and user in unaddressed(request, opened),
    )


@router.get("/books/{book}/statement")
def statement(
    request: Request, opened: Viewed, user: UserId, at: str = "", time: str = ""
) -> Response:
    standing = _standing(opened, user, looked_back(opened, at, time))
    return page(request, "statement", opened, **standing, when={"at": at, "time": time})
