"""Plays a bundled story, and gathers what the run did into dated steps."""

import json
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path
from typing import Any

from ...engine import Book, Entry, IssuedNotice, Status, Working
from ...rules import read_time
from . import bundle


@dataclass
class Step:
    """All that the book learned and did at one time."""

    events: list[dict[str, Any]] = field(default_factory=list[dict[str, Any]])
    entries: list[Entry] = field(default_factory=list[Entry])
    notices: list[IssuedNotice] = field(default_factory=list[IssuedNotice])
    users: list[Status] = field(default_factory=list[Status])
    """Those concerned or changed, as the book then believed them to stand."""


@dataclass(frozen=True)
class Story:
    book: Book
    file: Path
    opening: str
    figures: list[str]
    """Those worth following. The last is the one that the rulebook judges by."""
    clauses: dict[str, str]
    steps: dict[datetime, Step]


def play(rulebook: str) -> Story:
    """The caller closes the story's book, which is in memory."""
    script, file = bundle.settings(rulebook, "story"), bundle.events_file(rulebook)
    events = [json.loads(line) for line in file.read_text(encoding="utf-8").splitlines()]
    book = Book.replay(events, rulebook=rulebook, until=script["until"])
    zone, steps = book.rulebook.zone, defaultdict[datetime, Step](Step)
    for event in events:
        learned = read_time(event.get("recorded_at", event["at"]), zone)
        steps[learned.astimezone(zone)].events.append(event)
    for entry in book.log():
        steps[entry.recorded_at].entries.append(entry)
    for notice in book.notices():
        steps[notice.issued_at].notices.append(notice)
    ordered, seen = dict(sorted(steps.items())), dict[str, list[object]]()
    for at, step in ordered.items():
        concerned = {e.get("user", e.get("party")) for e in step.events}
        concerned |= {item.user for item in (*step.entries, *step.notices)}
        for status in book.users(at=at, known_at=at):
            figures = [status[name] for name in script["figures"]]
            if status.user in concerned or figures != seen.get(status.user):
                step.users.append(status)
            seen[status.user] = figures
    clauses = dict(_clauses(book.explain(book.users()[0].user).figures))
    return Story(book, file, script["opening"], script["figures"], clauses, ordered)


def _clauses(workings: list[Working]) -> Iterator[tuple[str, str]]:
    for working in workings:
        yield from _clauses(list(working.parts))
        if working.clause:
            yield working.name, working.clause
