"""Whose request it is, and which books it may read or write."""

from typing import Annotated

from fastapi import Depends, HTTPException, Path, Request

from ...engine import Book, NotFound, Refused, Token
from ...rules import quoted
from .site import site

BookName = Annotated[str, Path(description="The book's name", examples=["main"])]


def bearer(request: Request) -> Token:
    scheme, _, secret = request.headers.get("authorization", "").partition(" ")
    if scheme.lower() != "bearer":
        detail = "send a token as `Authorization: Bearer ...`; `gridcover token create` makes one"
        raise HTTPException(401, detail, {"www-authenticate": 'Bearer realm="gridcover"'})
    token = site(request).shelf.tokens.find(secret.strip())
    if token is None:
        challenge = 'Bearer realm="gridcover", error="invalid_token"'
        raise HTTPException(401, "the token is unknown or revoked", {"www-authenticate": challenge})
    return token


def open_book(request: Request, token: Token, name: str, *, write: bool = False) -> Book:
    """The answer for a book outside the token's does not tell whether it exists."""
    if not token.opens(name):
        raise HTTPException(403, f"this token does not open the book {quoted(name)}")
    if write and not token.writable:
        raise HTTPException(403, "this token is read-only")
    try:
        return site(request).shelf.book(name)
    except (NotFound, Refused):  # the engine's words would name the database and other books
        raise HTTPException(404, f"there is no book {quoted(name)}") from None


def books_of(request: Request, token: Token) -> list[Book]:
    shelf = site(request).shelf
    return [shelf.book(name) for name in shelf.names() if token.opens(name)]


def _readable(request: Request, book: BookName) -> Book:
    return open_book(request, bearer(request), book)


def _writable(request: Request, book: BookName) -> tuple[Book, Token]:
    token = bearer(request)
    return open_book(request, token, book, write=True), token


Bearer = Annotated[Token, Depends(bearer)]
Readable = Annotated[Book, Depends(_readable)]
Writable = Annotated[tuple[Book, Token], Depends(_writable)]
