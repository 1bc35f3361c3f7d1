"""The auditor's file: all that the book holds on one user for a period, and how to check it."""

import io
import json
import re
from collections.abc import Iterable, Sequence
from datetime import datetime
from decimal import localcontext
from hashlib import sha256
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from ...engine import Book, SentLetter
from ...rules import EXACT, Event, EventValidator, EventVoided, PaymentAssigned, PaymentReceived
from .. import wording as w
from . import statement
from .compliance import compliance
from .files import as_xlsx
from .period import Period, When, past, period
from .tables import Report

_LINKS = "event", "payment", "same_as", "other"
"""The fields in which one event names another."""

_README = """\
Auditor's file for {user}
Book {book}, under {edition}. Amounts are in {currency}.
From {since}
to {at}.
Drawn up at {now}, with every correction recorded by then.

statement.xlsx  The position at each end of the period, the working of its closing figures, open
                invoices, collateral, defaults and the operator's deadlines. It also lists the
                events, log, notices and letters below.
events.jsonl    The journal's lines that are dated or were recorded in the period: the user's,
                its guarantors', the book's own terms, and those that void or assign any of them.
log.jsonl       The user's entries of the transition log, retractions included.
letters/        {letters} as sent. A notice that was served by hand has no copy here.
SHA256SUMS      The hash of each file.

The book's head hash is

    {head}

The journal and the log are each a chain, in which every line's hash covers all before it. The head
holds the end of both. Keep it where the operator cannot change it.

How to check. Steps 2 to 4 need the operator's database, or a copy of it: add --db PATH.

1. These files are as they were drawn up:

       sha256sum -c SHA256SUMS

2. No line of the book has been changed or removed since, and its rules give the stored figures:

       gridcover verify --book {book} --head {head}

3. Each event here is in that book. This prints any that is not:

       gridcover export --book {book} > journal.jsonl
       grep -Fxvf journal.jsonl events.jsonl

4. So is each log entry. This prints any that is not, or that has been retracted since:

       gridcover export --log --format jsonl --book {book} > whole-log.jsonl
       grep -Fxvf whole-log.jsonl log.jsonl

5. Each letter is the one that was sent: its hash in SHA256SUMS is the text_sha256 or pdf_sha256
   of a letter.sent line in events.jsonl.

To be sure that nothing was left out, draw the file up yourself with `gridcover report audit`.
"""


def audit_file(
    book: Book, user: str, *, since: When | None = None, at: When | None = None
) -> bytes:
    """A zip archive. The period ends at `at`, and by default starts a year earlier."""
    span = past(book, period(book, at, since))
    status, zone = book.status(user, at=span.asked), book.rulebook.zone
    journal = _journal(book, user)
    events = [e for e in journal if _within(span, *(w.local(e[t], zone) for t in statement.TIMES))]
    log = [entry for entry in book.log(user) if _within(span, entry.at, entry.recorded_at)]
    notices = [notice for notice in book.notices(user) if _within(span, notice.issued_at)]
    sent = {event["id"] for event in events}
    letters = {_stem(letter): letter for letter in book.letters(user) if letter.id in sent}
    standing = {e["id"] for e in book.journal(types=[EventVoided.name_of_type], live_only=True)}
    with localcontext(EXACT):
        own = compliance(book, span, user)
        tables = [
            *statement.standing(book, status, span),
            *own.tables,
            statement.events(book, events, {e["event"] for e in journal if e["id"] in standing}),
            statement.log(log),
            statement.notices(notices),
            statement.letters(letters),
        ]
    # Taken last, so that it covers all that was read.
    head, currency = book.head(), book.rulebook.currency
    named = f"{status.name} ({user})" if status.name else user
    title, notes = f"Statement for {named}", [*own.notes, f"The book's head hash is {head}"]
    workbook = Report("audit", title, book.name, currency, span.at, tables, {}, notes, span.since)
    readme = _README.format(
        user=named,
        book=book.name,
        edition=book.rulebook.edition,
        currency=currency,
        since=w.long_time(span.since, zone),
        at=w.long_time(span.at, zone),
        now=w.long_time(book.now(), zone),
        letters=w.count(len(letters), "letter"),
        head=head,
    )
    files = {
        "README.txt": readme.encode(),
        "statement.xlsx": as_xlsx(workbook),
        "events.jsonl": _lines(events),
        "log.jsonl": _lines(entry.as_json() for entry in log),
    }
    for stem, letter in letters.items():
        files[f"{stem}.txt"] = letter.text
        if letter.pdf is not None:
            files[f"{stem}.pdf"] = letter.pdf
    sums = (f"{sha256(content).hexdigest()}  {name}\n" for name, content in files.items())
    return _zipped(files | {"SHA256SUMS": "".join(sums).encode()}, book.now())


def audit_name(book: Book, user: str) -> str:
    return f"{book.name}-audit-{_safe(user)}.zip"


def _within(span: Period, *times: datetime) -> bool:
    return any(span.since <= moment <= span.at for moment in times)


def _journal(book: Book, user: str) -> list[dict[str, Any]]:
    """All that bears on the user, of any date, in the order of recording."""
    own = list(book.journal(user=user))
    for guarantor in sorted({event["provider"] for event in own if "provider" in event} - {user}):
        own += (event for event in book.journal(user=guarantor) if "party" in event)
    types = EventValidator(book.rulebook).types
    ownerless = [name for name, kind in types.items() if not _names_a_party(kind)]
    loose = [e for e in book.journal(types=ownerless) if not e.get("user")]
    terms = (e for e in loose if not (issubclass(types[e["type"]], PaymentReceived) or _links(e)))
    kept, size = {event["id"]: event for event in (*own, *terms)}, 0
    while size < len(kept):
        size, named = len(kept), {name for event in kept.values() for name in _links(event)}
        kept |= book.find(named - kept.keys())
        kept |= {event["id"]: event for event in loose if any(n in kept for n in _links(event))}
    return sorted(kept.values(), key=lambda event: event["recorded_at"])


def _names_a_party(kind: type[Event]) -> bool:
    """Whether it always does. Money that is not ours is assigned to nobody."""
    fields = (kind.model_fields.get(field) for field in ("user", "party"))
    return kind is not PaymentAssigned and any(field and field.is_required() for field in fields)


def _links(event: dict[str, Any]) -> Sequence[str]:
    return [event[field] for field in _LINKS if event.get(field)]


def _safe(text: str) -> str:
    return re.sub(r"[^A-Za-z0-9]+", "-", text).strip("-")[:60] or "user"


def _stem(letter: SentLetter) -> str:
    name = _safe(f"{letter.reference} {letter.recipient}")
    return f"letters/{letter.sent_at.date()}-{name}-{letter.seq}"


def _lines(values: Iterable[object]) -> bytes:
    """As `export` prints them, so that they can be compared line by line."""
    return "".join(f"{json.dumps(value)}\n" for value in values).encode()


def _zipped(files: dict[str, bytes], now: datetime) -> bytes:
    archive, dated = io.BytesIO(), (min(max(now.year, 1980), 2107), *now.timetuple()[1:6])
    with ZipFile(archive, "w") as written:
        for name, content in files.items():
            entry = ZipInfo(name, dated)
            entry.external_attr = 0o644 << 16
            written.writestr(entry, content, ZIP_DEFLATED)
    return archive.getvalue()
