"""The Reports page, each report, and the auditor's file."""

from datetime import datetime
from typing import Annotated

from fastapi import APIRouter, Query, Request, Response

from ....engine import Book
from ...reports import REPORTS, report
from ..downloads import download, download_audit
from ..horizon import within_reach
from .lists import Download, PageNumber
from .pages import page
from .visitor import Viewed

router = APIRouter()

_ROWS = 200
_SUGGESTED = 1000
"""Users that the auditor's form offers. Any other id can be typed."""


def _period(book: Book, since: str, at: str) -> tuple[datetime | None, datetime | None]:
    """A date alone is the end of that day, as on a statement, and today is now."""
    end = within_reach(book, f"{at}T23:59:59" if len(at) == 10 else at or None, "at")
    today = len(at) == 10 and end is not None and end.date() == book.now().date()
    return within_reach(book, since or None, "since"), None if today else end


@router.get("/books/{book}/reports")
def reports(request: Request, opened: Viewed, user: str = "") -> Response:
    users = opened.user_ids()[:_SUGGESTED]
    return page(request, "reports", opened, reports=REPORTS, users=users, user=user)


@router.get("/books/{book}/reports/{name}")
def one_report(
    request: Request,
    opened: Viewed,
    name: str,
    at: str = "",
    since: str = "",
    sort: str = "",
    form: Download = None,
    number: PageNumber = 1,
) -> Response:
    start, end = _period(opened, since, at)
    found = report(opened, name, at=end, since=start).sorted(sort)
    if form:
        return download(found, form, for_excel=True)
    rows = found.tables[0].rows
    return page(
        request,
        "report",
        opened,
        reports=REPORTS,
        report=found,
        rows=rows[(number - 1) * _ROWS :][:_ROWS],
        query={"at": at, "since": since},
        sort=sort,
        number=number,
        more=len(rows) > number * _ROWS,
    )


@router.get("/books/{book}/audit")
def audit(
    opened: Viewed, user: Annotated[str, Query(alias="id")], since: str = "", at: str = ""
) -> Response:
    return download_audit(opened, user, *_period(opened, since, at))
