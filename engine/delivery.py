"""The delivery loop: claims what is waiting, sends it outside the lock, and notes how it went."""

import time
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import TypeAlias, TypeVar

from ..schedules import Instant
from .model.errors import ClockInDoubt, GridcoverError
from .notices import archive, outbox
from .notices.letters import Channel, LetterChannel
from .notices.sending import Carried, Outage, Round
from .storage.draft import Draft
from .writing.clock_guard import SLACK, ahead
from .writing.unit_of_work import UnitOfWork

T = TypeVar("T")
Sent: TypeAlias = tuple[Sequence[outbox.Claim], Sequence[Carried]]

_PAUSE, _TRIES = 0.05, 20
"""Seconds between tries for the book's lock, and how many one makes that must not wait."""


class _Locked(Exception):
    """Another writer has the book."""


class Sender:
    """Delivers one book's notices at least once, and in order for each user and recipient."""

    def __init__(self, unit: UnitOfWork, channels: Mapping[str, Channel]) -> None:
        self._unit, self._channels = unit, channels
        waits = (c.long_wait for c in channels.values() if isinstance(c, LetterChannel))
        self._lease = outbox.LEASE + int(max(waits, default=0))
        self._down: dict[str, Outage] = {}
        self._unrecorded: list[Sent] = []
        """What went out while another writer had the book."""

    def deliver(self, stop: Callable[[], bool], wait: bool) -> int:
        unit, sent = self._unit, 0
        if self._channels and unit.database.joined is not None:
            raise GridcoverError(
                "a notice cannot be taken back if the host's transaction is rolled back;"
                " deliver from a book that is opened on the engine"
            )
        # A server that asked for a pause has it from new messages too.
        now = unit.wall_time()
        self._down = {name: out for name, out in self._down.copy().items() if out.until > now}
        sending = Round(self._channels, self._down, unit.wall_time)
        tried: set[tuple[str, str]] = set()
        try:
            while self._unrecorded:
                sent += self._record(self._unrecorded.pop(), wait)
            while self._channels:
                ready = unit.query(lambda store: outbox.ready(store, unit.now(store.head)))
                untried = [one for one in ready if (one.notices[0], one.recipient) not in tried]
                for waiting in untried:
                    if stop():
                        return sent
                    tried.add((waiting.notices[0], waiting.recipient))
                    sent += self._send(sending, waiting, stop, wait)
                if not untried:
                    break
        except _Locked:
            pass
        return sent

    def _write(self, work: Callable[[Draft], T], wait: bool) -> T:
        """Never blocks on the book's lock, so that a worker can stop while a writer hangs."""
        tries = 0
        while (done := self._unit.write(lambda draft: [work(draft)], wait=False)) is None:
            if (tries := tries + 1) == _TRIES and not wait:
                raise _Locked
            time.sleep(_PAUSE)
        return done[0]

    def _send(
        self, sending: Round, waiting: outbox.Waiting, stop: Callable[[], bool], wait: bool
    ) -> int:
        unit = self._unit

        def claim(draft: Draft) -> list[outbox.Claim]:
            # A book that takes no writes stops here, before it sends what it could not record.
            now = unit.begin_live(draft)
            # What a book issued ahead of the clock may not be due at all.
            if doubt := ahead(draft.store, unit.wall_time(), SLACK):
                raise ClockInDoubt(doubt)
            return outbox.claim(draft, waiting, self._channels, now, now + self._lease)

        if not (claims := self._write(claim, wait)):
            return 0
        leased_at, held = unit.wall_time(), True

        def go_on() -> bool:
            """Each send starts with enough of the lease left to finish."""
            nonlocal leased_at, held
            if held and (now := unit.wall_time()) - leased_at >= outbox.LEASE // 2:
                try:
                    leased_at, held = now, self._write(partial(self._renew, claims, now), wait)
                except _Locked:
                    held = False
            return held and not stop()

        return self._record((claims, sending.send(claims, go_on)), wait)

    def _renew(self, claims: Sequence[outbox.Claim], now: Instant, draft: Draft) -> bool:
        return outbox.renew(draft.store, claims, max(now, draft.head.clock) + self._lease)

    def _record(self, sent: Sent, wait: bool) -> int:
        unit, (claims, carried) = self._unit, sent

        def settle(draft: Draft) -> None:
            now = unit.begin_live(draft)
            kept = [archive.keep(draft.store, draft.loaded, *one, now) for one in carried]
            unit.finish_live(draft, kept + outbox.settle(draft, claims, now), now)

        try:
            self._write(settle, wait)
        except _Locked:
            self._unrecorded.append(sent)
            raise
        return sum(claim.finished and claim.carried for claim in claims)
