"""The one way by which the command line, the API and the console record events."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from ...engine import ROLES, Book, Fault, Receipt, Role, Sourced
from ...rules import EventValidator, Malformed
from .proposals import four_eyes, proposals, propose, waiting_in
from .roles import VOID, Fields, Forbidden, Person, role_for, role_to_propose, rule_for

TAKES_EFFECT_WHEN_CONFIRMED = frozenset({"recovery.ordered"})
"""Dated as proposed, an order would draw for a debt that has been paid since."""
_INVOICE = "invoice.issued"


@dataclass(frozen=True)
class Outcome(Receipt):
    proposed: int = 0
    """How many events wait for a second person."""
    proposal: str | None = None


@dataclass(frozen=True)
class Triage:
    """A batch, parted by what this person may do with each event."""

    direct: list[Sourced | Fault]
    """With the faulty and the known, which `Book.submit` tells apart."""
    held: list[Fields]
    forbidden: list[Fault]
    confirmer: Role


def record(
    book: Book,
    events: Iterable[Fields | Sourced | Fault],
    person: Person,
    *,
    partial: bool = False,
    together: bool = False,
) -> Outcome:
    """`Book.submit` within the person's role, less what must wait for a second person.

    With `together`, none of the events is recorded while any waits.
    """
    if person.holds("administrator") and not four_eyes(book):
        return Outcome(**vars(book.submit(events, partial=partial, actor=person.name)))
    items = [
        item if isinstance(item, Sourced | Fault) else Sourced(item, None, line)
        for line, item in enumerate(events, 1)
    ]
    parted = triage(book, items, person, together=together)
    if parted.forbidden and not partial:
        raise Forbidden(parted.forbidden)
    receipt = book.submit([*parted.direct, *parted.forbidden], partial=partial, actor=person.name)
    if not parted.held:
        return Outcome(**vars(receipt))
    proposal = propose(book, parted.held, parted.confirmer, person, whole=together)
    return Outcome(**vars(receipt), proposed=len(parted.held), proposal=proposal.id)


def triage(
    book: Book, items: Sequence[Sourced | Fault], person: Person, *, together: bool = False
) -> Triage:
    """Records nothing, so a preview may ask."""
    events = _well_formed(book, items)
    batch = {event["id"]: event for event in reversed(events.values())}
    known, asked, today = book.find(batch), four_eyes(book), book.now().date()
    direct, forbidden = dict(enumerate(items)), list[Fault]()
    new: dict[int, Fields] = {}
    held: dict[int, Fields] = {}
    confirmers: list[Role] = ["approver"]
    for place, event in events.items():
        item = items[place]
        if event["id"] in known:
            if event["type"] in TAKES_EFFECT_WHEN_CONFIRMED and _was_confirmed(book, event):
                direct[place] = Sourced({**event, "at": known[event["id"]]["at"]}, *_where(item))
            continue
        role = role_for(book, event, today, batch)
        waits = asked and rule_for(event).four_eyes
        if not person.holds(least := role_to_propose(role) if waits else role):
            forbidden.append(Fault(_beyond(event, least, person), None, *_where(item)))
            del direct[place]
            continue
        new[place] = event
        if waits:
            held[place] = event
            confirmers.append(role)
    if held and together:
        held = new
        confirmers.extend(role_for(book, event, today, batch) for event in new.values())
    elif held:
        held |= _replacements(book, new, list(held.values()))
    rest = [item for place, item in direct.items() if place not in held]
    return Triage(rest, list(held.values()), forbidden, max(confirmers, key=ROLES.index))


def _replacements(book: Book, new: dict[int, Fields], held: list[Fields]) -> dict[int, Fields]:
    """New invoices that come with the void of one to the same user, or that wait with it already.

    Recorded while the void waits, a corrected invoice would count twice and could start a default.
    """
    earlier = proposals(book)
    seen = {event["id"] for proposal in earlier for event in proposal.events}
    waiting = waiting_in(earlier)
    targets = book.find(e["event"] for e in held if e["type"] == VOID and e["id"] not in seen)
    users = {target["user"] for target in targets.values() if target["type"] == _INVOICE}
    return {
        place: event
        for place, event in new.items()
        if event["type"] == _INVOICE and (event["user"] in users or event["id"] in waiting)
    }


def _well_formed(book: Book, items: Sequence[Sourced | Fault]) -> dict[int, dict[str, Any]]:
    """By place, as the book reads them: how an event was spelt must not decide who may send it."""
    validator, found = EventValidator(book.rulebook), dict[int, dict[str, Any]]()
    for place, item in enumerate(items):
        if isinstance(item, Sourced):
            with suppress(Malformed):
                event = validator.admit(item.fields)
                found[place] = event.model_dump(mode="json", exclude_unset=True, exclude={"actor"})
    return found


def _where(item: Sourced | Fault) -> tuple[str | None, int | None]:
    return item.file, item.line


def _was_confirmed(book: Book, event: Fields) -> bool:
    return any(p.state == "confirmed" and event in p.events for p in proposals(book))


def _beyond(event: Fields, least: Role, person: Person) -> str:
    what = event["type"].replace(".", " ").replace("_", " ")
    if event["type"] == VOID:
        what = "voiding that event"
    elif rule_for(event).role != rule_for(event).backdated:
        what = f"“{what}” with a date before today"
    else:
        what = f"“{what}”"
    return f"{what} needs the role {least}, and yours is {person.role}"
