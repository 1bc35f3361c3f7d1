"""The morning view."""

from fastapi import APIRouter, Request, Response
from fastapi.responses import RedirectResponse

from ...people import proposals
from ..access import books_of
from ..site import link, site
from .cover_chart import cover_chart
from .letters import unaddressed
from .lists import WORKING_DAYS, Tally, with_events
from .pages import page, to
from .visitor import AnyVisitor, Viewed

router = APIRouter()

GLANCE = 12
"""Rows in each part."""


@router.get("/")
def books(request: Request, visitor: AnyVisitor) -> Response:
    opened = books_of(request, visitor.token)
    if visitor.token.user is not None and opened:
        return RedirectResponse(to(request, opened[0], "own", id=visitor.token.user), 303)
    if visitor.token.holds("administrator") and not site(request).shelf.names():
        return RedirectResponse(link(request, "/set-up"), 303)
    if len(opened) == 1:
        return RedirectResponse(to(request, opened[0]), 303)
    return page(request, "books", None, books=[(book, book.overview()) for book in opened])


@router.get("/books/{book}")
def morning(request: Request, opened: Viewed, recorded: Tally = None) -> Response:
    problems, totals = opened.exceptions(), opened.totals()
    deadlines = opened.deadlines(working_days=WORKING_DAYS, routine=False)
    # However many users' deadlines come first, the operator's own must not drop out of sight.
    ours = [deadline for deadline in deadlines[GLANCE:] if deadline.party == "operator"]
    shown = deadlines[:GLANCE] + ours[:GLANCE]
    return page(
        request,
        "morning",
        opened,
        recorded=recorded,
        overview=opened.overview(),
        totals=totals,
        bars=cover_chart(totals),
        proposed=sum(proposal.state == "open" for proposal in proposals(opened)),
        stalled=site(request).scheduler.stalled,
        users=opened.users(needing_attention=True, limit=GLANCE),
        deadlines=shown,
        more_deadlines=len(deadlines) - len(shown),
        problems=with_events(opened, problems[:GLANCE]),
        problem_count=len(problems),
        notices=opened.notices(undelivered=True, limit=GLANCE),
        unaddressed=unaddressed(request, opened),
    )
