"""Validates input, and tells duplicates from conflicts."""

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple, TypeAlias, cast

from ...rules import FINDINGS, Event, Fault, Sourced
from ...rules.faults import quoted
from ...rules.validation import EventValidator, Malformed
from ..model.errors import Refused
from ..storage.draft import Draft

Input: TypeAlias = Mapping[str, object] | Sourced | Fault
"""An event's fields, alone or with their place in a file, or a fault that a reader found."""


class Admitted(NamedTuple):
    event: Event
    file: str | None
    line: int | None


def admit(
    validator: EventValidator, inputs: Iterable[Input] | Input, faults: list[Fault]
) -> Iterator[Admitted]:
    """The well-formed events. What is wrong with the others is added to `faults`."""
    alone = isinstance(cast(object, inputs), Mapping | Sourced | Fault | str)
    items = cast(Iterable[Input], [inputs] if alone else inputs)
    for line, item in enumerate(items, 1):
        file = None
        if type(item) is not dict:
            if isinstance(item, Fault):
                faults.append(item)
                continue
            if isinstance(item, Sourced):
                item, file, line = item
        try:
            yield Admitted(validator.admit(cast(object, item)), file, line)
        except Malformed as malformed:
            faults += [Fault(f.cause, f.field, file, line) for f in malformed.faults]


def check_actor(actor: str | None) -> None:
    if actor is not None and not (0 < len(actor.strip()) <= 200 and actor.isprintable()):
        raise Refused([Fault(f"{quoted(actor)} is no name", "actor")])


def conflict(first: Event, again: Admitted, *, any_actor: bool = False) -> Fault | None:
    """None if the second event is a duplicate of the first."""
    old, new = first.model_dump(mode="json"), again.event.model_dump(mode="json")
    if any_actor or again.event.actor is None:
        new["actor"] = old["actor"]
    changes = [
        f"{name} was {quoted(old.get(name))} and is now {quoted(new.get(name))}"
        for name in (["type"] if old["type"] != new["type"] else old)
        if old.get(name) != new.get(name)
    ]
    if not changes:
        return None
    cause = (
        f"{quoted(first.id)} is taken by an event with other content ({'; '.join(changes)});"
        " to correct it, void it, then load the table again or send the event under a new id"
    )
    return Fault(cause, "id", again.file, again.line)


def sift(
    draft: Draft, admitted: list[Admitted], faults: list[Fault], actor: str | None
) -> tuple[list[Event], int]:
    """The events that are new to the book, and how many were duplicates."""
    stored = draft.store.find([one.event.id for one in admitted])
    known = {row.id: draft.loaded.event(row) for row in stored}
    new: list[Event] = []
    duplicates = 0
    for one in admitted:
        event = one.event
        first = known.setdefault(event.id, event)
        if first is event:
            new.append(event if actor is None else event.model_copy(update={"actor": actor}))
        elif fault := conflict(first, one, any_actor=actor is not None):
            faults.append(fault)
        else:
            duplicates += event.type not in FINDINGS
    return new, duplicates


def in_order(faults: list[Fault]) -> list[Fault]:
    files = {file: n for n, file in enumerate(dict.fromkeys(fault.file for fault in faults))}
    return sorted(dict.fromkeys(faults), key=lambda fault: (files[fault.file], fault.line or 0))


def refuse_if(faults: list[Fault]) -> None:
    if faults:
        raise Refused(in_order(faults))
