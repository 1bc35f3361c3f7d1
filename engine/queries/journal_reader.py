"""The reads of `Book` that give what is on record: events, the log, notices and memos."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from datetime import date, datetime, time
from functools import partial
from typing import Any, TypeVar

from ...rules import Fault
from ...rules.events import InvoiceIssued
from ...rules.faults import quoted
from ...rules.notices import Recipient
from ...rules.rulebook import AnyRulebook
from ...schedules import Instant
from ..model import reports as r
from ..model.errors import NotFound, Refused
from ..model.records import ClockTicked, LetterSent, record_id, stamp
from ..notices import archive, issued
from ..notices.letters import SentLetter
from ..storage import hash_chains, paging
from ..storage.draft import Draft
from ..writing import rebuild
from ..writing.unit_of_work import UnitOfWork
from .correction import correction
from .memos import Memos
from .roster import Roster

T = TypeVar("T")


def printable(text: str | None) -> bool:
    """Whether a name could be in the book at all. Databases refuse some that could not."""
    return text is None or not any(c < " " or "\ud800" <= c <= "\udfff" for c in text)


def only(user: str | None) -> list[str] | None:
    """The users that a read is about, or None for all."""
    if user == "" or not printable(user):
        raise NotFound(f"no user {quoted(user)} is registered in this book")
    return None if user is None else [user]


class JournalReader:
    def __init__(self, unit: UnitOfWork) -> None:
        self._unit = unit
        self._caches: dict[object, Any] = {}

    def _cache(self, key: object, make: Callable[[], T]) -> T:
        """Kept between reads, but not in a host's transaction, which may yet be rolled back."""
        if self._unit.database.joined:
            return make()
        if key not in self._caches:
            # Of two threads that race here, both get the first one's.
            self._caches.setdefault(key, make())
        return self._caches[key]

    @property
    def _roster(self) -> Roster:
        return self._cache(Roster, Roster)

    @property
    def name(self) -> str:
        return self._unit.name

    @property
    def rulebook(self) -> AnyRulebook:
        return self._unit.loaded.rulebook

    def head(self) -> str:
        """The hash that `verify` would give now, without its checks."""
        return self._unit.query(lambda store: hash_chains.head_hash(store.head))

    def log(
        self, user: str | None = None, *, after: int = 0, limit: int | None = None
    ) -> list[r.Entry]:
        """The transition log. To follow it, pass the last `seq` seen: none is ever skipped."""
        only(user)
        return self._unit.query(lambda s: paging.entries(s, self.rulebook, user, after, limit))

    def notices(
        self,
        user: str | None = None,
        *,
        after: int = 0,
        limit: int | None = None,
        undelivered: bool = False,
    ) -> list[r.IssuedNotice]:
        """Notices in the order of issue, from the cursor `after`."""
        only(user)
        return self._unit.read(lambda d, _: issued.notices(d, user, after, limit, undelivered))

    def message(self, notice: r.IssuedNotice, recipient: Recipient = "user") -> r.Message:
        """A notice as a channel is given it."""
        return self.messages([notice], recipient)[0]

    def messages(
        self, notices: Iterable[r.IssuedNotice], recipient: Recipient = "user"
    ) -> list[r.Message]:
        """The same for many at once. They need not have been issued yet."""
        given = list(notices)
        return self._unit.read(lambda draft, _: issued.messages(draft, given, recipient))

    def letters(
        self, user: str | None = None, *, notice: str | Iterable[str] | None = None
    ) -> list[SentLetter]:
        """Letters as each channel sent them, oldest first; with `notice`, those of these ids."""
        only(user)
        ids = None if notice is None else {notice} if isinstance(notice, str) else {*notice}
        return self._unit.query(lambda s: archive.letters(s, self._unit.loaded, user, ids))

    def user_ids(self) -> list[str]:
        """Every registered user, without the cost of its status."""
        return self._unit.query(self._roster.users)

    def journal(
        self,
        *,
        types: Collection[str] | None = None,
        user: str | None = None,
        live_only: bool = False,
        shared_only: bool = False,
    ) -> Iterator[dict[str, Any]]:
        """Events as recorded, the engine's own included. `live_only` leaves out the voided.

        `shared_only` is quick at any size: it keeps to those that can bear on others than their
        user, such as voids, assignments and payments with no user.
        """
        only(user)

        def shared(draft: Draft, _now: Instant) -> list[dict[str, Any]]:
            return [
                paging.as_fields(row)
                for row in draft.index.rows.values()
                if (types is None or row.type in types) and user in (None, row.owner)
                if not (live_only and draft.index.voided(row.id))
            ]

        if shared_only:
            return iter(self._unit.read(shared))
        return self._journal(types, user, live_only, self._unit.query(lambda s: s.head.journal_seq))

    def _journal(
        self, types: Collection[str] | None, user: str | None, live_only: bool, last: int
    ) -> Iterator[dict[str, Any]]:
        after = 0

        def read(draft: Draft, _now: Instant) -> tuple[int, list[dict[str, Any]]]:
            rows = paging.journal_page(draft.store, types, user, after, last)
            kept = (row for row in rows if not (live_only and draft.index.voided(row.id)))
            return rows[-1].seq if rows else last, [paging.as_fields(row) for row in kept]

        while after < last:
            after, page = self._unit.read(read)
            yield from page

    def find(self, ids: Iterable[str]) -> dict[str, dict[str, Any]]:
        """Those of these events that the journal holds."""
        wanted = [name for name in ids if printable(name)]
        return {row.id: paging.as_fields(row) for row in self._unit.query(lambda s: s.find(wanted))}

    def invoiced_on(self, day: date, *, containing: str = "") -> list[dict[str, Any]]:
        """That day's invoices as recorded, voided or not. It reads no other part of the journal."""
        ends = (datetime.combine(day, end, self.rulebook.zone) for end in (time.min, time.max))
        first, last = (int(end.timestamp()) for end in ends)
        kind = InvoiceIssued.name_of_type
        rows = self._unit.query(lambda store: store.dated(kind, first, last, containing))
        return [paging.as_fields(row) for row in rows]

    def correction(self, event: str, changes: Mapping[str, Any]) -> list[dict[str, Any]]:
        """A void of an event and its replacement, in which None takes a field out.

        Submitted together, they send only their net effect. `forecast` shows what that is.
        """
        if not printable(event):
            raise NotFound(f"the book has no event {quoted(event)}")
        return self._unit.read(lambda draft, now: correction(draft, now, event, changes))

    def memos(self, topic: str) -> list[r.Memo]:
        """All that `remember` was ever told under this topic, oldest first."""
        return self._unit.query(self._topic(topic).all)

    def recall(self, topic: str) -> dict[str, r.Memo]:
        """The memos that stand under this topic, by key."""
        return self._unit.query(self._topic(topic).standing)

    def _topic(self, topic: str) -> Memos:
        return self._cache(topic, partial(Memos, topic, self.rulebook.zone))

    def export(self) -> Iterator[dict[str, Any]]:
        """The whole journal, from which `replay` makes the same book."""
        head = self._unit.query(lambda store: store.head)
        filed: set[str] = set()
        for line in self._journal(None, None, False, head.journal_seq):
            yield line
            if line["type"] == LetterSent.name_of_type:
                yield from self._unit.query(partial(archive.parts, line=line, done=filed))
        if head.journal_seq:
            name, at = record_id("clock", head.journal_hash, head.clock), stamp(head.clock)
            closing = {"id": name, "type": ClockTicked.name_of_type, "at": at, "recorded_at": at}
            yield closing | {"began": head.began}

    def verify(
        self, head: str | None = None, *, progress: r.Progress | None = None
    ) -> r.Verification:
        """Checks both hash chains, and that a rebuild from the journal gives what is stored.

        Given an earlier `head`, it also checks that the book has only grown since.
        """
        earlier = head and head.strip().lower()
        if earlier is not None and (len(earlier) != 64 or earlier.strip("0123456789abcdef")):
            raise Refused([Fault(f"{quoted(head)} is not 64 hexadecimal digits", "head")])
        findings, top = self._unit.query(
            lambda s: (hash_chains.check_chains(s, earlier, progress), s.head)
        )
        findings = findings or self._unit.query(lambda s: archive.check(s, self._unit.loaded))
        if not findings:
            findings = self._unit.read(lambda d, _: rebuild.check_rebuild(d, progress), apart=True)
        return r.Verification(
            ok=not findings,
            head=hash_chains.head_hash(top),
            events=top.journal_seq,
            entries=top.log_seq,
            findings=findings,
        )
