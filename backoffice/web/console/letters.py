"""Letters as they were sent, for a user's page and as PDFs."""

from collections.abc import Sequence
from typing import Annotated, NamedTuple

from fastapi import APIRouter, Query, Request, Response

from ....engine import Book, GridcoverError, IssuedNotice, Letter, NotFound, SentLetter
from ...delivery import without_contact
from ...delivery.correspondence import correspondence, correspondence_of
from ..downloads import attachment
from ..site import site
from .visitor import Viewed

router = APIRouter()


class Shown(NamedTuple):
    notices: list[IssuedNotice]
    letter: Letter | None
    as_sent: bool = False
    sent: Sequence[SentLetter] = ()
    fault: str = ""


def shown_letters(
    request: Request, book: Book, notices: Sequence[IssuedNotice], limit: int | None
) -> list[Shown]:
    """Neither a faulty template nor a damaged letter may hide the rest of the page."""
    try:
        found = correspondence(book, notices, limit)
    except GridcoverError as error:
        return [Shown([notice], None, fault=str(error)) for notice in notices[::-1][:limit]]
    shown: list[Shown] = []
    for one in found:
        try:
            letter, fault = one.letter(book, site(request).config, pdf=False), ""
        except GridcoverError as error:
            letter, fault = None, str(error)
        shown.append(Shown(one.notices, letter, bool(one.as_sent), one.sent, fault))
    return shown


def unaddressed(request: Request, book: Book) -> list[str]:
    try:
        return without_contact(book, site(request).config)
    except GridcoverError:  # the config was spoilt since the start; the Contacts page says how
        return []


@router.get("/books/{book}/letter")
def letter_pdf(
    request: Request,
    opened: Viewed,
    user: Annotated[str, Query(alias="id")],
    notice: Annotated[int, Query(ge=1, lt=2**31)],
    sent: int | None = None,
) -> Response:
    """`notice` and `sent` are places in the journal. Without `sent` it is the user's own letter."""
    issued = [n for n in opened.notices(user, after=notice - 1, limit=1) if n.seq == notice]
    if not issued:
        raise NotFound("this user has no such notice")
    found = correspondence_of(opened, issued[0])
    if sent is None:
        letter = found.letter(opened, site(request).config, pdf=True)
    else:
        letter = next((one for one in found.sent if one.seq == sent), None)
    if letter is None or letter.pdf is None:
        raise NotFound("no such PDF was sent")
    return attachment(letter.pdf, f"{letter.reference}.pdf")
