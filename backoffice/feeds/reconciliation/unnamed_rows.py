"""Notices a change to a row that has neither an id nor a number."""

from collections import defaultdict
from typing import Any, NamedTuple

from ....rules import Sourced
from .. import ids
from ..tables.event_table import content
from .facts import Facts


class Change(NamedTuple):
    event: str
    field: str
    was: object


def changed_rows(rows: list[Sourced], facts: Facts) -> dict[object, Change]:
    """A row with no id or number is known only by what it says, so a corrected one looks new."""
    ours = {id: row for row in rows if (id := str(row.fields["id"])).startswith(ids.ROW)}
    stored = facts.stored(ours)
    changes: dict[object, Change] = {}
    for name in {row.fields["type"] for id, row in ours.items() if id not in stored}:
        of_type = {id: row for id, row in ours.items() if row.fields["type"] == name}
        changes |= _corrections(str(name), of_type, stored.keys() & of_type.keys(), facts)
    return changes


def _corrections(
    name: str, ours: dict[str, Sourced], repeated: set[str], facts: Facts
) -> dict[object, Change]:
    """New rows that differ in one field from an earlier row that this file should hold but lacks.

    A file that repeats nothing adds to the book rather than restating it. There, only another
    amount at the same time, for the same invoice or reference, is taken as a change.
    """
    lacked = [
        event
        for fields in (facts.book.journal(types=[name], live_only=True) if facts.book else ())
        if fields["id"].startswith(ids.ROW) and fields["id"] not in ours
        if not facts.voided(fields["id"]) and (event := facts.event(fields))
    ]
    if not lacked:
        return {}
    events = {id: event for id, row in ours.items() if (event := facts.event(row.fields))}
    times = [event.at for event in events.values()]
    earliest, latest = min(times), max(times)
    missing: dict[str, list[tuple[str, dict[str, Any]]]] = defaultdict(list)
    for event in lacked:
        if earliest <= event.at <= latest:
            said = content(event)
            if repeated or said.keys() & {"invoice", "reference"}:
                for key in _all_but_one(said):
                    missing[key].append((event.id, said))
    changes: dict[object, Change] = {}
    for id in sorted(events.keys() - repeated) if missing else ():
        said = content(events[id])
        for key in _all_but_one(said):
            old, was = missing[key][-1] if missing.get(key) else ("", said)
            field = next((f for f in {**was, **said} if was.get(f) != said.get(f)), "")
            if field and field not in ("user", "party") and (repeated or field == "amount"):
                missing[key].pop()
                changes[id] = Change(old, field, was.get(field, ""))
                break
    return changes


def _all_but_one(said: dict[str, Any]) -> list[str]:
    """Keys that two rows share if they differ in one field, or one lacks one."""
    items = sorted(said.items())
    return [repr(items[:index] + items[index + 1 :]) for index in range(len(items) + 1)]
