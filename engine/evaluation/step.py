"""One step of a book: take in rows, find whom they touch, and bring those up to a time."""

from collections.abc import Sequence

from ...schedules import Instant
from ..model.rows import NEVER, Row
from ..storage.draft import Draft
from .affected import Affected
from .instants import Run, RunOptions
from .match_receipts import match_receipts
from .rerun import rerun


def step(
    draft: Draft, rows: Sequence[Row], known: Instant, until: Instant, options: RunOptions
) -> Run:
    """Takes the book to `until`, recording what it finds as of `known` at the earliest."""
    index, head, first = draft.index, draft.head, len(draft.rows)
    index.move_to(until)
    news = [*index.timers(head.clock, until), *rows]
    for row in rows:
        draft.append(row)
    match_receipts(draft, news)
    affected = Affected(draft)
    affected.add(news)
    if options.issuing and (affected.links or options.on_time):
        # A feed that is now complete, or a credit that is now placed, may free a notice.
        for user in draft.with_notices_due():
            if options.focus is None or user in options.focus:
                affected.redo_from(user, known)
    users = {*affected.fresh, *affected.redo}
    if options.focus is not None:
        users.update(options.focus)
    elif affected.everyone_from < NEVER or not draft.trusting:
        users |= draft.everyone()
    else:
        users |= draft.due(until)
    run = rerun(draft, affected, users, known, until, options)
    if known < until:
        draft.put_in_order(first)
    head.clock = max(head.clock, until)
    return run
