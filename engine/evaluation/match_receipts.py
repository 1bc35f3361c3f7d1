"""Ties a `notice.received` to its notice. The match is final, so in doubt none is made."""

from ...rules.account import BEFORE_ALL
from ...rules.events import NoticeReceived
from ..model.records import NoticeIssued, ReceiptMatched, record_id, stamp
from ..model.rows import Row
from ..storage.draft import Draft
from .instants import hindsight


def match_receipt(draft: Draft, row: Row) -> None:
    """To the latest notice of its kind that was issued on or before its day.

    One that is left unmatched goes to a notice issued later that day, or stays an exception.
    """
    loaded, name, now = draft.loaded, record_id("receipt", row.id), draft.index.now
    kind = loaded.event_as(row, NoticeReceived).kind
    calendar = draft.index.book_terms.terms_at(row.at)[1]
    day = calendar.day_of(row.at)
    notices = [
        found
        for found in draft.rows_of(row.owner, BEFORE_ALL)
        if found.type == NoticeIssued.name_of_type
        and found.at <= calendar.end_of(day)
        and loaded.event_as(found, NoticeIssued).kind == kind
    ]
    if not notices or draft.find(name):
        return
    notice = max(notices, key=lambda found: (found.at, found.seq))
    _, account = hindsight(draft, row.owner, now, lambda _: True)
    current = [known for known in account.notices.values() if known.kind == kind]
    if not any(known.id == notice.id for known in current):
        # It would reopen an old matter. If such a notice may yet go out, it is for that one.
        coming = any(
            step == kind and at <= calendar.end_of(day) for at, step, _ in account.deadlines
        )
        unsent = any(known.id is None for known in current)
        if coming or unsent or now == calendar.at(day):
            return
    fields = {"event": row.id, "notice": notice.id, "received_at": stamp(row.at)}
    draft.record(ReceiptMatched, now, id=name, at=stamp(notice.at), user=row.owner, **fields)
