"""Confirming and declining a proposal."""

from ...engine import Book, Fault, GridcoverError, Refused, Sourced
from ...rules import quoted, read_time
from .proposals import Proposal, find_proposal, keep, switch
from .recording import TAKES_EFFECT_WHEN_CONFIRMED
from .roles import Forbidden, Person

_NAME = 90
"""Of each name, so that both fit an event's `actor`. The proposal keeps them whole."""


def why_not_confirm(proposal: Proposal, person: Person) -> str | None:
    if proposal.is_by(person.name or ""):
        return "you proposed this, so another person must confirm it"
    if not person.holds(proposal.role):
        return f"confirming this needs the role {proposal.role}"
    return None


def may_decline(proposal: Proposal, person: Person) -> bool:
    return person.holds(proposal.role) or proposal.is_by(person.name or "")


def to_record(book: Book, proposal: Proposal) -> list[Sourced]:
    """Its events as they would be recorded now."""
    now, held = book.now(), book.find(event["id"] for event in proposal.events)
    events: list[Sourced] = []
    for place, event in enumerate(proposal.events, 1):
        if event["type"] in TAKES_EFFECT_WHEN_CONFIRMED:
            later = max(now, read_time(event["at"], book.rulebook.zone)).isoformat()
            event = event | {"at": held.get(event["id"], {}).get("at", later)}
        events.append(Sourced(event, None, place))
    return events


def confirm(book: Book, name: str, person: Person) -> Proposal:
    """Records what was proposed, under both names.

    What came with no name, as from a watched folder, may be anyone's. So the first person to
    confirm it becomes its proposer, and it stays open for a second.
    """
    proposal, second = _open(book, name), _named(person)
    if cause := why_not_confirm(proposal, person):
        raise Forbidden([Fault(cause)])
    if proposal.proposed_by is None:
        return keep(book, proposal, second, proposed_by=second)
    both = f"{proposal.proposed_by[:_NAME]}, confirmed by {second[:_NAME]}"
    # The effect comes first: after a crash between the two writes, confirming again is harmless.
    if proposal.events:
        book.submit(to_record(book, proposal), actor=both)
    else:
        switch(book, False, both)
    return keep(book, proposal, second, state="confirmed", decided_by=second, decided_at=book.now())


def decline(book: Book, name: str, person: Person, reason: str | None = None) -> Proposal:
    """The proposer may withdraw it so, too."""
    proposal, actor = _open(book, name), _named(person)
    if not may_decline(proposal, person):
        raise Forbidden([Fault(f"declining this needs the role {proposal.role}")])
    if reason and not (len(reason) <= 1000 and reason.isprintable()):
        raise Refused([Fault("use one line of up to 1,000 characters", "reason")])
    decision = {"decided_by": actor, "decided_at": book.now(), "reason": reason or None}
    return keep(book, proposal, actor, state="declined", **decision)


def _open(book: Book, name: str) -> Proposal:
    proposal = find_proposal(book, name)
    if proposal.state != "open":
        raise GridcoverError(f"this proposal was {proposal.state} by {proposal.decided_by} already")
    return proposal


def _named(person: Person) -> str:
    name = (person.name or "").strip()
    if not (0 < len(name) <= 200 and name.isprintable()):
        raise Refused([Fault(f"{quoted(name)} is no name", "actor")])
    return name
