"""Whose request it is, and what each route needs of them.

Every route declares a `Needs`, or that it is `PUBLIC`. A login that is limited to one user is
refused wherever the declaration does not say otherwise.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Annotated

from fastapi import Depends, HTTPException, Path, Request

from ...engine import Book, Fault, NotFound, Refused, Role, Sourced, Token
from ...rules import quoted
from .. import people
from ..feeds import reconcile
from .site import site

BookName = Annotated[str, Path(description="The book's name", examples=["main"])]


@dataclass(frozen=True)
class Needs:
    """The least role for a route."""

    role: Role = "reader"
    one_user: str | bool = False
    """Opens the route to a one-user login. Either the name of the parameter that must be that
    user, or True for a route that narrows its own answer."""

    def admit(self, request: Request, token: Token) -> Token:
        if token.user is not None and not self._is_about(request, token.user):
            raise HTTPException(403, f"this login sees only the position of {quoted(token.user)}")
        if not token.holds(self.role):
            held = "read-only" if token.role == "reader" else f"for the role {token.role}"
            raise HTTPException(403, f"this token is {held}; this needs the role {self.role}")
        request.state.gridcover_token = token
        return token

    def _is_about(self, request: Request, user: str) -> bool:
        if isinstance(self.one_user, bool):
            return self.one_user
        if self.one_user in request.path_params:
            return request.path_params[self.one_user] == user
        return request.query_params.getlist(self.one_user) == [user]


class ApiCaller(Needs):
    """Gives the bearer token."""

    def __call__(self, request: Request) -> Token:
        return self.admit(request, bearer(request))


class ApiBook(Needs):
    """Gives the book in the path."""

    def __call__(self, request: Request, book: BookName) -> Book:
        return open_book(request, self.admit(request, bearer(request)), book)


def public() -> None:
    """Declares a route that needs no login."""


def bearer(request: Request) -> Token:
    scheme, _, secret = request.headers.get("authorization", "").partition(" ")
    if scheme.lower() != "bearer":
        detail = "send a token as `Authorization: Bearer ...`; `gridcover token create` makes one"
        raise HTTPException(401, detail, {"www-authenticate": 'Bearer realm="gridcover"'})
    token = site(request).shelf.tokens.find(secret.strip())
    if token is None:
        challenge = {"www-authenticate": 'Bearer realm="gridcover", error="invalid_token"'}
        raise HTTPException(401, "the token is unknown or revoked, or has expired", challenge)
    return token


def open_book(request: Request, token: Token, name: str) -> Book:
    """The answer for a book outside the token's does not tell whether it exists."""
    if not token.opens(name):
        raise HTTPException(403, f"this token does not open the book {quoted(name)}")
    try:
        return site(request).shelf.book(name)
    except (NotFound, Refused):  # the engine's words would name the database and other books
        raise HTTPException(404, f"there is no book {quoted(name)}") from None


def books_of(request: Request, token: Token) -> list[Book]:
    shelf = site(request).shelf
    return [shelf.book(name) for name in shelf.names() if token.opens(name)]


def caller(request: Request) -> Token:
    """Whom the route's declaration admitted."""
    return request.state.gridcover_token


def person(request: Request) -> people.Person:
    token = caller(request)
    return people.Person(token.name, token.role)


def record(
    request: Request,
    book: Book,
    events: Iterable[Sourced | Fault],
    *,
    partial: bool = False,
    together: bool = False,
) -> people.Outcome:
    """Records events under the caller's name and role. No route calls `Book.submit` itself."""
    events = reconcile(events, book, together=together)
    return people.record(book, events, person(request), partial=partial, together=together)


PUBLIC = Depends(public)
Bearer = Annotated[Token, Depends(ApiCaller())]
Readable = Annotated[Book, Depends(ApiBook())]
OwnReadable = Annotated[Book, Depends(ApiBook(one_user="user"))]
Writable = Annotated[Book, Depends(ApiBook("clerk"))]
