"""Ties a `notice.received` to its notice. The match is final, so in doubt it waits for a day."""

from collections.abc import Sequence

from ...rules.account import BEFORE_ALL
from ...rules.events import NoticeReceived
from ..model.records import NoticeIssued, ReceiptMatched, record_id, stamp
from ..model.rows import NEVER, Row
from ..storage.draft import Draft
from .as_known import Knowledge
from .rerun import look_back

_RECEIVED = NoticeReceived.name_of_type
_RECENT = 45 * 86400
_EVERYTHING = Knowledge(NEVER, lambda _: True)


def match_receipts(draft: Draft, news: Sequence[Row]) -> None:
    """`news` are the rows of this step, and those whose time has come."""
    for name in dict.fromkeys([row.id for row in news if row.type == _RECEIVED]):
        receipt, match = draft.index.rows[name], record_id("receipt", name)
        if receipt.at > draft.index.now or draft.find(match):
            continue
        notice = notice_for(draft, receipt)
        # One that goes out later on the same day takes the receipt as it goes.
        if notice is None or (notice.seq > receipt.seq and notice.at >= receipt.heard):
            continue
        if not _may_be_for_another(draft, receipt, notice, news):
            fields = {"event": name, "notice": notice.id, "received_at": stamp(receipt.at)}
            fields |= {"id": match, "at": stamp(notice.at), "user": receipt.owner}
            draft.record(ReceiptMatched, draft.index.now, **fields)


def notice_for(draft: Draft, receipt: Row) -> Row | None:
    """The latest notice of the receipt's kind that was issued on or before its day."""
    loaded, calendar = draft.loaded, draft.index.book_terms.terms_at(receipt.at)[1]
    kind, end = loaded.event_as(receipt, NoticeReceived).kind, calendar.day_of(receipt.at)
    for after in receipt.at - _RECENT, BEFORE_ALL:
        notices = [
            row
            for row in draft.rows_of(receipt.owner, after)
            if row.type == NoticeIssued.name_of_type
            and row.at <= calendar.end_of(end)
            and loaded.event_as(row, NoticeIssued).kind == kind
        ]
        if notices:
            return max(notices, key=lambda row: (row.at, row.seq))
    return None


def _may_be_for_another(draft: Draft, receipt: Row, notice: Row, news: Sequence[Row]) -> bool:
    """Whether it would reopen a closed matter, while such a notice may still go out that day."""
    now, calendar = draft.index.now, draft.index.book_terms.terms_at(receipt.at)[1]
    day, kind = calendar.day_of(receipt.at), draft.loaded.event_as(receipt, NoticeReceived).kind
    if now > calendar.end_of(day):
        return False
    _, account = look_back(draft, now, receipt.owner, now, _EVERYTHING, news)
    current = [known for known in account.notices.values() if known.kind == kind]
    if any(known.id == notice.id for known in current):
        return False
    coming = any(step == kind and at <= calendar.end_of(day) for at, step, _ in account.deadlines)
    whole_day_ahead = now == calendar.at(day) and account.cover != "terminated"
    return coming or whole_day_ahead or any(known.id is None for known in current)
