"""Renders the console's templates. Whatever goes into one is escaped."""

from functools import partial
from typing import Any

import jinja2
from fastapi import Request, Response
from fastapi.responses import RedirectResponse

from ....engine import Book
from ... import wording as w
from ...people import Outcome
from ..site import link
from .indicators import cause, ratio, reason, tone
from .navigation import sections

_TEMPLATES = jinja2.Environment(
    loader=jinja2.PackageLoader(__name__.rpartition(".")[0]),
    autoescape=True,
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
    auto_reload=False,
)


@jinja2.pass_context
def _prose(context: jinja2.runtime.Context, text: object) -> str:
    return w.prose(text, context["rulebook"])


_FILTERS: Any = _TEMPLATES.filters  # pyright: ignore[reportUnknownMemberType]
_FILTERS.update(prose=_prose, counted=w.count, grouped="{:,}".format, made_up=w.is_made_up)
for _filter in (
    *(w.label, w.figure, w.field, w.day, w.minute, w.dated, w.local, w.from_now, w.span),
    *(w.late_feed, w.clock_fault, cause, ratio, reason, tone),
):
    _FILTERS[_filter.__name__] = _filter


def page(
    request: Request, template: str, book: Book | None, status_code: int = 200, /, **values: object
) -> Response:
    shared: dict[str, object] = {
        "visitor": getattr(request.state, "gridcover_visitor", None),
        "link": partial(link, request),
        "book": book,
        "sections": sections,
    }
    if book is not None:
        shared |= {"rulebook": book.rulebook, "now": book.now(), "to": partial(to, request, book)}
    html = _TEMPLATES.get_template(f"{template}.html").render(shared | values)
    return Response(html.encode(errors="replace"), status_code, media_type="text/html")


def to(request: Request, book: Book, path: str = "", /, **query: object) -> str:
    """The address of one of a book's pages."""
    return link(request, f"/books/{book.name}/{path}".rstrip("/"), **query)


def after_recording(
    request: Request, book: Book, outcome: Outcome, path: str = "", /, **query: object
) -> Response:
    """Goes on to a page of the book, or to the proposals if something waits there now."""
    if outcome.proposal:
        recorded = outcome.recorded or None
        where = to(request, book, "proposals", made=outcome.proposal, recorded=recorded)
    else:
        where = to(request, book, path, **query, recorded=str(outcome.recorded))
    return RedirectResponse(where, 303)
