"""The delivery loop: claims what is waiting, sends it outside the lock, and notes how it went."""

from collections.abc import Callable, Mapping

from .notices import outbox
from .notices.outbox import Channel
from .storage.draft import Draft
from .writing.unit_of_work import UnitOfWork


def deliver(unit: UnitOfWork, channels: Mapping[str, Channel], stop: Callable[[], bool]) -> int:
    sent, sending = 0, outbox.Round(channels)
    tried: set[tuple[str, str]] = set()
    while channels:
        ready = unit.query(lambda store: outbox.ready(store, unit.now(store.head)))
        untried = [message for message in ready if message not in tried]
        for notice, recipient in untried:
            if stop():
                return sent
            sent += _deliver(unit, sending, notice, recipient)
        if not untried:
            break
        tried.update(untried)
    return sent


def _deliver(unit: UnitOfWork, sending: outbox.Round, notice: str, recipient: str) -> bool:
    # A book that takes no writes stops here, before it sends what it could not record.
    claim = unit.write(lambda d: outbox.claim(d, notice, recipient, unit.begin_live(d)))
    if claim is None:
        return False
    outcome = sending.send(claim)

    def settle(draft: Draft) -> None:
        now = unit.begin_live(draft)
        unit.finish_live(draft, outbox.settle(draft, claim, outcome, now), now)

    unit.write(settle)
    return not outcome.error and bool(outcome.channels_done)
