"""The queue of letters that wait, and a person's word on them."""

from collections.abc import Sequence

from fastapi import APIRouter, HTTPException, Request, Response
from fastapi.responses import RedirectResponse

from ....engine import Book, Fault, GridcoverError, Letter, Refused
from ... import to_send as queue
from ..access import person
from ..downloads import attachment
from ..site import site
from .lists import PAGE, PageNumber, Tally
from .pages import page, to
from .visitor import ActedOn, Form, Viewed, text

router = APIRouter()


@router.get("/books/{book}/to-send")
def to_send(
    request: Request,
    opened: Viewed,
    user: str = "",
    number: PageNumber = 1,
    approved: Tally = None,
    declined: Tally = None,
) -> Response:
    return _queue(request, opened, user, number, approved=approved, declined=declined)


@router.get("/books/{book}/to-send/draft.pdf")
def draft(request: Request, opened: Viewed, user: str, id: str) -> Response:
    letter = next((x for x in queue.waiting_letters(opened, user) if x.id == id), None)
    if letter is None:
        raise HTTPException(404, "this letter has gone or changed; open the queue again")
    return attachment(letter.words(opened, site(request).config, pdf=True).pdf, "draft.pdf")


@router.post("/books/{book}/to-send")
def answer(request: Request, opened: ActedOn, form: Form) -> Response:
    action, user = text(form, "answer"), text(form, "user")
    ids = [str(name) for name in form.getlist("shown" if action == "all" else "letter")]
    try:
        if not ids:
            raise Refused([Fault("tick the letters that you mean")])
        if action == "decline":
            given = queue.decline(opened, ids, text(form, "reason"), person(request))
        else:
            given = queue.approve(opened, ids, person(request))
    except Refused as refused:
        return _queue(request, opened, user, 1, 422, faults=refused.faults, ticked=ids)
    done = {"declined" if action == "decline" else "approved": len(given.answered)}
    if given.changed or given.gone:
        done = {} if given.outcome.proposal else done
        return _queue(request, opened, user, 1, 409, changed=given.changed, gone=given.gone, **done)
    if given.outcome.proposal:
        return RedirectResponse(to(request, opened, "proposals", made=given.outcome.proposal), 303)
    return RedirectResponse(to(request, opened, "to-send", user=user, **done), 303)


def in_words(
    request: Request, book: Book, letters: Sequence[queue.WaitingLetter]
) -> list[tuple[queue.WaitingLetter, Letter, str]]:
    """Each with its words and its user's name."""
    found: list[tuple[queue.WaitingLetter, Letter, str]] = []
    for letter in letters:
        try:
            words = letter.words(book, site(request).config)
        except GridcoverError as error:  # a faulty template must not hide the other letters
            words = Letter(reference="", subject="This cannot be put into words", body=str(error))
        found.append((letter, words, book.message(letter.first.draft).user_name or ""))
    return found


def _queue(
    request: Request, book: Book, user: str, number: int, status: int = 200, /, **said: object
) -> Response:
    letters = queue.waiting_letters(book, user or None)
    nothing = {"approved": None, "declined": None, "faults": (), "ticked": ()}
    return page(
        request,
        "to_send",
        book,
        status,
        **nothing | {"changed": (), "gone": ()} | said,
        letters=in_words(request, book, letters[(number - 1) * PAGE :][:PAGE]),
        total=len(letters),
        overview=book.overview(),
        user=user,
        number=number,
        more=len(letters) > number * PAGE,
    )
