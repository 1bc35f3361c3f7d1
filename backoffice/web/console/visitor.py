"""Who is at the console: the session's cookie, and the checks against forged forms."""

import hmac
from collections.abc import AsyncGenerator
from dataclasses import dataclass
from typing import Annotated
from urllib.parse import quote

from fastapi import Depends, HTTPException, Request
from starlette.datastructures import FormData

from ....engine import Book, Token
from ..access import Needs, bearer, open_book
from ..site import link, prefix, site

COOKIE = "gridcover_session"


@dataclass(frozen=True)
class Visitor:
    token: Token
    csrf: str | None
    """None for a bearer token, which no browser sends by itself."""


def inner_path(request: Request) -> str:
    """The request's path within the app."""
    path, mount = quote(request.scope["path"]), prefix(request)
    return path.removeprefix(mount) if path.startswith(f"{mount}/") else path


def signed_in(request: Request) -> Token | None:
    """The powers of the cookie's session, whether a token or the provider began it."""
    here, session = site(request), request.cookies.get(COOKIE, "")
    if here.provider and (claims := here.shelf.tokens.logged_in(session)):
        return here.provider.powers(claims)
    return here.shelf.tokens.signed_in(session)


def _visitor(request: Request) -> Visitor:
    if request.headers.get("authorization", "").lower().startswith("bearer "):
        visitor = Visitor(bearer(request), None)
    else:
        session = request.cookies.get(COOKIE, "")
        token = signed_in(request)
        if token is None:
            query = request.scope["query_string"].decode("latin-1")
            wanted = f"{inner_path(request)}?{query}".rstrip("?")
            returning = request.method == "GET" and wanted != "/"
            where = link(request, "/sign-in", next=returning and wanted)
            raise HTTPException(303, "sign in first", {"location": where})
        visitor = Visitor(token, hmac.new(session.encode(), b"csrf", "sha256").hexdigest())
    request.state.gridcover_visitor = visitor
    return visitor


_Identified = Annotated[Visitor, Depends(_visitor)]


class ConsoleVisitor(Needs):
    """Gives the visitor."""

    def __call__(self, request: Request, visitor: _Identified) -> Visitor:
        self.admit(request, visitor.token)
        return visitor


class ConsoleBook(Needs):
    """Gives the book in the path."""

    def __call__(self, request: Request, visitor: _Identified, book: str) -> Book:
        return open_book(request, self.admit(request, visitor.token), book)


def refuse_other_sites(request: Request) -> None:
    """Browsers say where a form came from. `Origin` is for those without `Sec-Fetch-Site`."""
    source, origin = request.headers.get("sec-fetch-site"), request.headers.get("origin")
    if source is not None:
        foreign = source not in ("same-origin", "none")
    else:
        foreign = origin is not None and origin.partition("://")[2] != request.headers.get("host")
    if foreign:
        raise HTTPException(403, "this form was sent from another site")


async def _form(request: Request, visitor: _Identified) -> AsyncGenerator[FormData]:
    refuse_other_sites(request)
    async with request.form(max_files=50, max_part_size=site(request).body_limit) as form:
        given = text(form, "csrf").encode(errors="replace")
        if visitor.csrf is not None and not hmac.compare_digest(given, visitor.csrf.encode()):
            raise HTTPException(403, "this form is from another session; open it again")
        yield form


def text(form: FormData, name: str) -> str:
    value = form.get(name)
    return value.strip() if isinstance(value, str) else ""


Form = Annotated[FormData, Depends(_form)]
AnyVisitor = Annotated[Visitor, Depends(ConsoleVisitor(one_user=True))]
SignedIn = Annotated[Visitor, Depends(ConsoleVisitor())]
Administrator = Annotated[Visitor, Depends(ConsoleVisitor("administrator"))]
Viewed = Annotated[Book, Depends(ConsoleBook())]
OwnViewed = Annotated[Book, Depends(ConsoleBook(one_user="id"))]
ActedOn = Annotated[Book, Depends(ConsoleBook("clerk"))]
Decided = Annotated[Book, Depends(ConsoleBook("approver"))]
Administered = Annotated[Book, Depends(ConsoleBook("administrator"))]
