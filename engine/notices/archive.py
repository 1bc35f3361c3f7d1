"""Keeps letters as they were sent. Each text and PDF is filed under its hash, which is chained."""

import sqlite3
from base64 import b64decode, b64encode
from collections.abc import Iterable, Iterator, Sequence, Set
from hashlib import sha256
from typing import Any, TypeVar

import sqlalchemy as sa

from ...schedules import Instant, local_time
from ..model.errors import StorageError
from ..model.loaded_rulebook import LoadedRulebook
from ..model.records import DocumentPart, LetterSent, record_id, stamp
from ..model.reports import Message
from ..model.rows import Row
from ..storage.book_store import Store
from ..storage.paging import journal_page
from ..storage.schema import documents
from .letters import Letter, SentLetter

A = TypeVar("A", bound=tuple[Any, ...])

_PART = 24_000
"""Bytes of a document in one line of an export."""


def _file(store: Store, content: bytes) -> str:
    digest = sha256(content).hexdigest()
    key = {"book": store.book, "sha256": digest}
    if not store.connection.scalar(sa.select(documents.c.sha256).filter_by(**key)):
        store.connection.execute(documents.insert(), key | {"content": content})
    return digest


def _stored(store: Store, digest: str) -> bytes | None:
    # In SQLite an edit by hand can leave text there, which may not even decode.
    c = documents.c
    query = sa.select(sa.cast(c.content, sa.LargeBinary))
    return store.connection.scalar(query.where(c.book == store.book, c.sha256 == digest))


def _fault(content: bytes | None, digest: str) -> str | None:
    if content is None:
        return "is missing"
    return None if sha256(content).hexdigest() == digest else "was edited"


def _documents(record: LetterSent) -> dict[str, str]:
    return {"text": record.text_sha256} | ({"PDF": record.pdf_sha256} if record.pdf_sha256 else {})


def keep(
    store: Store,
    loaded: LoadedRulebook,
    channel: str,
    messages: Sequence[Message],
    letter: Letter,
    now: Instant,
) -> Row:
    """Files the letter, and gives its record for the journal."""
    first = messages[0]
    return loaded.record(
        LetterSent,
        now,
        id=record_id("letter", store.head.journal_hash, channel, first.id),
        at=stamp(now),
        user=first.notice.user,
        kind=first.notice.kind,
        recipient=first.recipient,
        channel=channel,
        notices=[message.notice.id for message in messages],
        reference=letter.reference,
        addresses=letter.addresses,
        text_sha256=_file(store, letter.text),
        pdf_sha256=None if letter.pdf is None else _file(store, letter.pdf),
    )


def _records(
    store: Store, loaded: LoadedRulebook, user: str | None
) -> Iterator[tuple[int, LetterSent]]:
    after, last = 0, store.head.journal_seq
    while page := journal_page(store, [LetterSent.name_of_type], user, after, last):
        yield from ((row.seq, loaded.event_as(row, LetterSent)) for row in page)
        if user is not None:
            return
        after = page[-1].seq


def letters(
    store: Store, loaded: LoadedRulebook, user: str | None, notices: Set[str] | None
) -> list[SentLetter]:
    """What no longer has its hash is never passed off as what was sent."""
    found: list[SentLetter] = []
    for seq, record in _records(store, loaded, user):
        if notices is not None and notices.isdisjoint(record.notices):
            continue
        contents: dict[str, Any] = {}
        for name, digest in _documents(record).items():
            contents[name] = _stored(store, digest)
            if fault := _fault(contents[name], digest):
                raise StorageError(
                    f"the {name} of letter {record.reference} {fault}; restore it from a backup"
                )
        subject, _, body = contents["text"].decode().partition("\n\n")
        found.append(
            SentLetter(
                **{name: value for name, value in record if name in SentLetter.model_fields},
                seq=seq,
                sent_at=local_time(int(record.at.timestamp()), loaded.rulebook.zone),
                subject=subject,
                body=body,
                pdf=contents.get("PDF"),
            )
        )
    return found


def check(store: Store, loaded: LoadedRulebook) -> list[str]:
    return [
        f"the {name} of letter {record.reference} (journal row {seq}) {fault}"
        for seq, record in _records(store, loaded, None)
        for name, digest in _documents(record).items()
        if (fault := _fault(_stored(store, digest), digest))
    ]


def parts(store: Store, line: dict[str, Any], done: set[str]) -> list[dict[str, Any]]:
    """The lines that carry a letter's documents in an export, but for those `done` already."""
    made: list[dict[str, Any]] = []
    for digest in filter(None, (line["text_sha256"], line.get("pdf_sha256"))):
        content = b"" if digest in done else _stored(store, digest) or b""
        done.add(digest)
        made += (
            {
                "id": record_id("document", digest, start),
                "type": DocumentPart.name_of_type,
                "at": line["at"],
                "recorded_at": line["recorded_at"],
                "sha256": digest,
                "start": start,
                "base64": b64encode(content[start : start + _PART]).decode(),
            }
            for start in range(0, len(content), _PART)
        )
    return made


class ExportedDocuments:
    """Holds an export's documents on disk while its events are replayed."""

    def __init__(self) -> None:
        self._db = sqlite3.connect("")
        self._db.execute("CREATE TABLE parts (sha256, start, content, PRIMARY KEY (sha256, start))")

    def close(self) -> None:
        self._db.close()

    def set_aside(self, admitted: Iterable[A]) -> Iterator[A]:
        """Passes on all but the documents."""
        for one in admitted:
            if isinstance(part := one[0], DocumentPart):
                values = part.sha256, part.start, b64decode(part.base64)
                self._db.execute("INSERT OR IGNORE INTO parts VALUES (?, ?, ?)", values)
            else:
                yield one

    def file(self, store: Store, loaded: LoadedRulebook) -> None:
        if not self._db.execute("SELECT 1 FROM parts").fetchone():
            return
        query = "SELECT content FROM parts WHERE sha256 = ? ORDER BY start"
        for _, record in _records(store, loaded, None):
            for digest in _documents(record).values():
                _file(store, b"".join(part for (part,) in self._db.execute(query, [digest])))
