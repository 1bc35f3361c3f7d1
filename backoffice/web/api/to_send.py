"""The routes for letters that wait."""

from typing import Any, Literal

from fastapi import APIRouter, Request
from pydantic import BaseModel, ConfigDict, Field

from .... import engine
from ... import to_send as queue
from ..access import Readable, Writable, person
from ..site import site
from .routes import Limit, Offset, OneUser, Page

router = APIRouter(prefix="/api/books/{book}/to-send")


class Words(BaseModel):
    reference: str
    subject: str
    body: str
    addresses: list[str]


class WaitingLetter(BaseModel):
    """One user's waiting notices of one kind, and the letter that they would make now."""

    id: str = Field(description="It changes when the letter's figures do")
    stage: Literal["undecided", "waiting", "declined"]
    user: str
    kind: str
    since: str = Field(json_schema_extra={"format": "date-time"})
    waited: int = Field(description="Seconds")
    waits: list[engine.Obstacle]
    approved_by: str | None
    proposal: str | None = Field(description="An approval that waits for a second person")
    letter: Words
    notices: list[engine.IssuedNotice]


class WaitingLetters(Page):
    letters: list[WaitingLetter]


class Approval(BaseModel):
    model_config = ConfigDict(extra="forbid")

    letters: list[str] = Field(min_length=1, description="Their ids, as they were listed")


class Decline(Approval):
    reason: str


class Answered(BaseModel):
    answered: list[str]
    changed: list[WaitingLetter] = Field(description="Not answered: as they read now")
    gone: list[str] = Field(description="Not answered: no longer waiting")
    proposal: str | None


@router.get("")
def list_waiting_letters(
    request: Request, opened: Readable, user: OneUser = None, offset: Offset = 0, limit: Limit = 100
) -> WaitingLetters:
    """The letters that wait, each as it would go. Those that need a decision come first."""
    found = queue.waiting_letters(opened, user)[offset:]
    return WaitingLetters(letters=_told(request, opened, found[:limit]), more=len(found) > limit)


@router.post("/approve")
def approve_letters(request: Request, opened: Writable, body: Approval) -> Answered:
    """Lets letters go, once nothing else keeps them back. It needs an approver."""
    return _answered(request, opened, queue.approve(opened, body.letters, person(request)))


@router.post("/decline")
def decline_letters(request: Request, opened: Writable, body: Decline) -> Answered:
    """Keeps letters from going. It needs an approver."""
    answer = queue.decline(opened, body.letters, body.reason, person(request))
    return _answered(request, opened, answer)


def _answered(request: Request, book: engine.Book, answer: queue.Answer) -> Answered:
    return Answered(
        answered=[letter.id for letter in answer.answered],
        changed=_told(request, book, answer.changed),
        gone=answer.gone,
        proposal=answer.outcome.proposal,
    )


def _told(request: Request, book: engine.Book, letters: list[queue.WaitingLetter]) -> list[Any]:
    return [queue.describe(book, letter, site(request).config) for letter in letters]
