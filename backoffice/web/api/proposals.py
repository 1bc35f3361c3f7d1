"""The routes for four eyes."""

from typing import Annotated

from fastapi import APIRouter, Depends, Path, Query, Request
from pydantic import BaseModel, Field

from ....engine import Book
from ... import people
from ..access import ApiBook, Readable, Writable, person

router = APIRouter(prefix="/api/books/{book}")

ProposalId = Annotated[str, Path(description="The `proposal` of a receipt")]


class Proposals(BaseModel):
    four_eyes: bool
    proposals: list[people.Proposal]


class FourEyes(BaseModel):
    four_eyes: bool
    proposal: str | None = Field(description="What a second administrator must confirm")


@router.get("/proposals")
def list_proposals(
    opened: Readable, decided: Annotated[bool, Query(description="The decided too")] = False
) -> Proposals:
    """What waits for a second person, oldest first."""
    found = [p for p in people.proposals(opened) if decided or p.state == "open"]
    return Proposals(four_eyes=people.four_eyes(opened), proposals=found)


@router.post("/proposals/{proposal}/confirm")
def confirm_proposal(
    request: Request, opened: Annotated[Book, Depends(ApiBook("approver"))], proposal: ProposalId
) -> people.Proposal:
    """Records what another person has proposed, under both names."""
    return people.confirm(opened, proposal, person(request))


@router.post("/proposals/{proposal}/decline")
def decline_proposal(
    request: Request, opened: Writable, proposal: ProposalId, reason: str | None = None
) -> people.Proposal:
    """Turns a proposal down, or withdraws one's own."""
    return people.decline(opened, proposal, person(request), reason)


@router.post("/four-eyes")
def set_four_eyes(
    request: Request, opened: Annotated[Book, Depends(ApiBook("administrator"))], on: bool
) -> FourEyes:
    """Switches four eyes on at once, or proposes to switch it off."""
    made = people.set_four_eyes(opened, on, person(request))
    return FourEyes(four_eyes=people.four_eyes(opened), proposal=made.id if made else None)
