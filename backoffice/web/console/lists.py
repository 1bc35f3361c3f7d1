"""The full list behind each part of the morning view."""

from collections.abc import Sequence
from datetime import datetime
from typing import Annotated, Any, NamedTuple, TypeVar

from fastapi import APIRouter, Query, Request, Response

from ....engine import Book, Problem
from ...reports import Table
from ...wording import local
from ..downloads import FileFormat, download
from . import list_tables as tables
from .pages import page
from .visitor import Viewed

router = APIRouter()

T = TypeVar("T")

WORKING_DAYS = 10
PAGE = 50

PageNumber = Annotated[int, Query(alias="page", ge=1, le=10**6)]
Download = Annotated[FileFormat | None, Query(alias="format")]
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


def _in_order(found: Sequence[T], table: Table, sort: str) -> list[T]:
    return [found[place] for place in table.order(sort)]


def _file(book: Book, table: Table, sort: str, form: FileFormat) -> Response:
    return download(tables.whole(book, table.sorted(sort)), form, for_excel=True)


@router.get("/books/{book}/users")
def users(
    request: Request,
    opened: Viewed,
    q: str = "",
    attention: bool = False,
    sort: str = "",
    form: Download = None,
    number: PageNumber = 1,
) -> Response:
    search, start = q.strip() or None, (number - 1) * PAGE
    counts = opened.overview(search=search)
    total = counts.needing_attention if attention else counts.total
    if sort or form:
        # Only the usual order is stored, so any other reads every user.
        found = opened.users(search=search, needing_attention=attention)
        if form:
            return _file(opened, tables.users(found), sort, form)
        shown = _in_order(found, tables.users(found), sort)[start:][:PAGE]
    else:
        shown = opened.users(search=search, needing_attention=attention, offset=start, limit=PAGE)
    return page(
        request,
        "users",
        opened,
        users=shown,
        q=search or "",
        attention=attention,
        sort=sort,
        total=total,
        number=number,
        more=start + PAGE < total,
    )


@router.get("/books/{book}/deadlines")
def deadlines(
    request: Request,
    opened: Viewed,
    routine: bool = False,
    sort: str = "",
    form: Download = None,
    number: PageNumber = 1,
) -> Response:
    limit = None if sort or form else number * PAGE + 1
    found = opened.deadlines(working_days=WORKING_DAYS, routine=routine, limit=limit)
    if form:
        return _file(opened, tables.deadlines(found), sort, form)
    if sort:
        found = _in_order(found, tables.deadlines(found), sort)
    return page(
        request,
        "deadlines",
        opened,
        deadlines=found[(number - 1) * PAGE :][:PAGE],
        routine=routine,
        sort=sort,
        number=number,
        more=len(found) > number * PAGE,
    )


@router.get("/books/{book}/exceptions")
def exceptions(
    request: Request, opened: Viewed, sort: str = "", form: Download = None, number: PageNumber = 1
) -> Response:
    found = opened.exceptions()
    if form:
        return _file(opened, tables.exceptions(opened, found), sort, form)
    if sort:
        found = _in_order(found, tables.exceptions(opened, found), sort)
    return page(
        request,
        "exceptions",
        opened,
        ahead=opened.scheduled(),
        problems=with_events(opened, found[(number - 1) * PAGE :][:PAGE]),
        total=len(found),
        sort=sort,
        number=number,
        more=len(found) > number * PAGE,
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
