"""The full list behind each part of the morning view."""

from collections.abc import Sequence
from datetime import datetime
from typing import Annotated, Any, NamedTuple

from fastapi import APIRouter, Query, Request, Response

from ....engine import Book, Problem
from ...wording import local
from .pages import page
from .visitor import Viewed

router = APIRouter()

WORKING_DAYS = 10
PAGE = 50

PageNumber = Annotated[int, Query(alias="page", ge=1, le=10**6)]
Tally = Annotated[int | None, Query(ge=0, le=10**9)]


class Loose(NamedTuple):
    """An exception, with its event's time and fields if it has one."""

    problem: Problem
    at: datetime | None
    event: dict[str, Any]


def with_events(book: Book, problems: Sequence[Problem]) -> list[Loose]:
    events = book.find(problem.event for problem in problems if problem.event)
    found = [(problem, events.get(problem.event or "", {})) for problem in problems]
    return [Loose(p, local(e["at"], book.rulebook.zone) if e else None, e) for p, e in found]


@router.get("/books/{book}/users")
def users(
    request: Request, opened: Viewed, q: str = "", attention: bool = False, number: PageNumber = 1
) -> Response:
    search, start = q.strip() or None, (number - 1) * PAGE
    counts = opened.overview(search=search)
    total = counts.needing_attention if attention else counts.total
    return page(
        request,
        "users",
        opened,
        users=opened.users(search=search, needing_attention=attention, offset=start, limit=PAGE),
        q=search or "",
        attention=attention,
        total=total,
        number=number,
        more=start + PAGE < total,
    )


@router.get("/books/{book}/deadlines")
def deadlines(
    request: Request, opened: Viewed, routine: bool = False, number: PageNumber = 1
) -> Response:
    found = opened.deadlines(working_days=WORKING_DAYS, routine=routine, limit=number * PAGE + 1)
    shown, more = found[(number - 1) * PAGE :][:PAGE], len(found) > number * PAGE
    return page(
        request, "deadlines", opened, deadlines=shown, routine=routine, number=number, more=more
    )


@router.get("/books/{book}/exceptions")
def exceptions(request: Request, opened: Viewed, number: PageNumber = 1) -> Response:
    found = opened.exceptions()
    shown = with_events(opened, found[(number - 1) * PAGE :][:PAGE])
    more = len(found) > number * PAGE
    return page(
        request, "exceptions", opened, problems=shown, total=len(found), number=number, more=more
    )


@router.get("/books/{book}/deliveries")
def deliveries(
    request: Request, opened: Viewed, after: Annotated[int, Query(ge=0, lt=2**53)] = 0
) -> Response:
    found = opened.notices(undelivered=True, after=after, limit=PAGE + 1)
    return page(
        request,
        "deliveries",
        opened,
        notices=found[:PAGE],
        more=len(found) > PAGE,
        overview=opened.overview(),
    )
