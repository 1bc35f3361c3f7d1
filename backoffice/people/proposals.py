"""Four eyes: whether a book asks for it, and what waits for a second person. Both are memos."""

import json
from collections.abc import Sequence
from datetime import datetime
from hashlib import sha256
from typing import Any, Literal

from pydantic import BaseModel, Field

from ...engine import Book, Fault, NotFound, Role
from ...rules import quoted
from .roles import Fields, Forbidden, Person

_TOPIC = "proposal"
_SWITCH = "control", "four_eyes"


class Proposal(BaseModel):
    """Events that wait for a second person. With none, it is to switch four eyes off."""

    id: str
    state: Literal["open", "confirmed", "declined"] = "open"
    events: list[dict[str, Any]]
    role: Role = Field(description="The least role that may confirm it")
    proposed_by: str | None = Field(description="Null until a person puts their name to it")
    proposed_at: datetime
    decided_by: str | None = None
    decided_at: datetime | None = None
    reason: str | None = None

    def is_by(self, name: str) -> bool:
        return (self.proposed_by or "").casefold() == name.strip().casefold()


def four_eyes(book: Book) -> bool:
    return _SWITCH[1] in book.recall(_SWITCH[0])


def switch(book: Book, on: bool, actor: str | None) -> None:
    book.remember(*_SWITCH, {"on": True} if on else None, actor=actor)


def set_four_eyes(book: Book, on: bool, person: Person) -> Proposal | None:
    """Switching it on takes effect at once. Switching it off is only proposed."""
    if not person.holds("administrator"):
        raise Forbidden([Fault("only an administrator may switch four eyes on or off")])
    if on == four_eyes(book):
        return None
    if not on:
        return propose(book, [], "administrator", person)
    switch(book, True, person.name)
    return None


def proposals(book: Book) -> list[Proposal]:
    """Oldest first, the decided included."""
    found = [Proposal.model_validate(memo.value) for memo in book.recall(_TOPIC).values()]
    return sorted(found, key=lambda proposal: proposal.proposed_at.timestamp())


def find_proposal(book: Book, name: str) -> Proposal:
    memo = book.recall(_TOPIC).get(name)
    if memo is None:
        raise NotFound(f"there is no proposal {quoted(name)}")
    return Proposal.model_validate(memo.value)


def waiting_in(found: Sequence[Proposal]) -> dict[str, Proposal]:
    """The open proposal of each event that waits, by the event's id."""
    return {event["id"]: p for p in found if p.state == "open" for event in p.events}


def propose(
    book: Book, events: Sequence[Fields], role: Role, person: Person, *, whole: bool = False
) -> Proposal:
    """What waits already is not proposed again, since each day's export repeats the last."""
    wanted, earlier = [dict(event) for event in events], proposals(book)
    if wanted and not whole:
        waiting = waiting_in(earlier)
        wanted = [e for e in wanted if e["id"] not in waiting or e not in waiting[e["id"]].events]
        if not wanted:
            return waiting[events[0]["id"]]
    for proposal in earlier:
        if proposal.state == "open" and proposal.events == wanted:
            return proposal
    # With the count in it, an id never comes to stand for a later request.
    name = sha256(json.dumps([len(earlier), wanted], sort_keys=True).encode()).hexdigest()[:10]
    proposer = person.name and person.name.strip()
    made = Proposal(id=name, events=wanted, role=role, proposed_by=proposer, proposed_at=book.now())
    return keep(book, made, proposer)


def keep(book: Book, proposal: Proposal, actor: str | None, **changes: object) -> Proposal:
    changed = proposal.model_copy(update=changes)
    book.remember(_TOPIC, changed.id, changed.model_dump(mode="json"), actor=actor)
    return changed
