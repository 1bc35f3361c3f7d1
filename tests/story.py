"""Tests as small dated ledgers: one event a line, then what follows from them."""

import shlex
from datetime import datetime, timedelta
from itertools import count
from zoneinfo import ZoneInfo

from gridcover.engine import Book, load_rulebook
from gridcover.rules.validation import EventValidator

# A Credit Allowance of 25,000,000 x 2% x 20% = 100,000.
GB = """
    2025-12-18 base_rate.set rate=3.75
    2026-01-05 rav.set amount=25000000
    2026-01-05 user.registered
    2026-01-05 rating.set party=acme agency=sp rating=BBB+
"""

# The minimum requirement of 100,000, posted in cash.
AUSTRIA = """
    2025-06-11 base_rate.set rate=1.53
    2026-01-02 price.published price=30
    2026-01-05 user.registered
    2026-01-05 collateral.lodged collateral=C kind=cash amount=100000
"""

_WORDS = {"true": True, "false": False, "null": None}
_numbers = count(1)


def events(text, rulebook="dcusa"):
    """`AT TYPE field=value ...` lines as events. `user` is acme wherever the type needs one."""
    types = EventValidator(load_rulebook(rulebook)).types
    found = []
    for words in filter(None, (shlex.split(line, comments=True) for line in text.splitlines())):
        event = {"id": f"e{next(_numbers):06}", "at": words[0], "type": words[1]}
        field = types[words[1]].model_fields.get("user")
        if field and (field.is_required() or words[1] == "payment.received"):
            event["user"] = "acme"
        for name, _, value in (word.partition("=") for word in words[2:]):
            event[name] = _WORDS.get(value, value)
        found.append(event)
    return found


def minute(moment):
    return f"{moment:%Y-%m-%dT%H:%M}"


class Story:
    """Questions about a book, answered in local times to the minute."""

    def __init__(self, book):
        self.book = book

    def figures(self, *names, user="acme", at=None):
        """As `status --json` shows them: one value, or a tuple of several."""
        status = self.book.status(user, at=at).as_json()
        return status[names[0]] if len(names) == 1 else tuple(status[name] for name in names)

    def entered(self, state, user="acme", *, retracted=False):
        moves = [e for e in self.book.log(user) if e.kind == "transition" and e.to == state]
        return sorted(minute(move.at) for move in moves if move.retracted == retracted)

    def notices(self, kind, user="acme", *, withdrawn=False):
        issued = [n for n in self.book.notices(user) if n.kind == kind]
        return [minute(n.issued_at) for n in issued if n.withdrawn == withdrawn]

    def exceptions(self):
        return {problem.event: problem.reason for problem in self.book.exceptions()}


def play(text, until, rulebook="dcusa"):
    """Replays a story. Every one also shows that a rebuild gives the stored state."""
    book = Book.replay(events(text, rulebook), rulebook=rulebook, until=until)
    assert book.verify().findings == []
    return Story(book)


class Clock:
    """A clock that a test sets, in local time."""

    def __init__(self, time, zone="Europe/London"):
        self.zone = ZoneInfo(zone)
        self.set(time)

    def set(self, time):
        self.now = datetime.fromisoformat(time).replace(tzinfo=self.zone)

    def advance(self, **span):
        self.now += timedelta(**span)

    def __call__(self):
        return self.now
