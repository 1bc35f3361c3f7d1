"""Events that are dated ahead, and wait for their time."""

from collections.abc import Iterator

from ...schedules import Instant, local_time
from ..evaluation.far_dates import ADVICE, FAR
from ..model.clock_reports import ScheduledEvent
from ..model.records import RECORD_TYPES
from ..model.reports import Problem
from ..storage.draft import Draft


def scheduled(draft: Draft, after: Instant, user: str | None) -> list[ScheduledEvent]:
    index, zone = draft.index, draft.loaded.rulebook.zone
    # A timer may stand for its row at a later time than the row's own.
    shared = (index.rows[timer.id] for timer in index.timers(after))
    rows = {row.id: row for row in (*draft.store.dated_after(after, user), *shared)}
    return [
        ScheduledEvent(event=r.id, type=r.type, user=r.owner or None, at=local_time(r.at, zone))
        for r in sorted(rows.values(), key=lambda row: (row.at, row.seq))
        if r.at > after and user in (None, r.owner)
        if r.type not in RECORD_TYPES and not index.voided(r.id)
    ]


def far_ahead(draft: Draft, now: Instant, user: str | None) -> Iterator[Problem]:
    for one in scheduled(draft, now + FAR, user):
        reason = f"it is dated {one.at.year}, and does not count until then; {ADVICE}"
        yield Problem(event=one.event, user=one.user, reason=reason)
