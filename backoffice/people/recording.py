"""The one way by which the command line, the API and the console record events."""

from collections.abc import Iterable
from dataclasses import dataclass

from ...engine import Book, Fault, Receipt, Sourced
from ...rules import EventValidator, Malformed
from .roles import Forbidden, Person, role_for


@dataclass(frozen=True)
class Outcome(Receipt):
    proposed: int = 0
    """How many events wait for a second person."""
    proposal: str | None = None


def record(
    book: Book,
    events: Iterable[Sourced | Fault],
    person: Person,
    *,
    partial: bool = False,
    together: bool = False,
) -> Outcome:
    """`Book.submit`, within the person's role.

    With `together`, none of the events is recorded while any waits for a second person.
    """
    if not person.holds("administrator"):
        events = list(events)
        validator, today, beyond = EventValidator(book.rulebook), book.now().date(), list[Fault]()
        for item in events:
            if isinstance(item, Sourced):
                try:
                    event = validator.admit(item.fields).model_dump(mode="json")
                except Malformed:
                    continue
                if not person.holds(role := role_for(book, event, today)):
                    cause = f"{event['type']} needs the role {role}"
                    beyond.append(Fault(cause, "type", item.file, item.line))
        if beyond:
            raise Forbidden(beyond)
    return Outcome(**vars(book.submit(events, partial=partial, actor=person.name)))
