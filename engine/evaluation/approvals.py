"""Applies a person's word on due notices. What it was for is recorded, and never grows."""

from ...rules import Account
from ...rules.sending import NoticeApproved, NoticeDeclined
from ..model.records import ApprovalMatched, record_id, stamp
from ..model.rows import Row
from . import waits
from .world import BookWorld

APPROVAL_TYPES = NoticeApproved.name_of_type, NoticeDeclined.name_of_type


def apply_approval(world: BookWorld, row: Row, match: ApprovalMatched | None) -> None:
    """`match` is the record of what this approval or decline was for, if there is one yet."""
    account, answer = world.accounts[row.owner], world.loaded.event(row)
    assert isinstance(answer, NoticeApproved | NoticeDeclined)
    match = match or _match(world, account, answer)
    if match.refusal:
        account.exceptions.append((row.id, match.refusal))
        return
    approves = isinstance(answer, NoticeApproved)
    for subject in match.subjects:
        notice = account.notice(answer.kind, subject)
        if notice and notice.id is None and (row.id, subject) not in world.index.spent:
            notice.approval, notice.declined = (row.id, None) if approves else (None, row.id)
            notice.declined_on = match.owing
    cause = f"{row.type} {row.id}{f' by {answer.actor}' if answer.actor else ''}"
    if isinstance(answer, NoticeDeclined):
        cause += f": {answer.reason}"
    kind, to = ("approval", "approved") if approves else ("decline", "declined")
    clause, figures = world.loaded.notices[answer.kind].clause, {"notices": len(match.subjects)}
    world.log(kind, row.owner, "notice", answer.kind, to, clause, figures, cause, [row.id])


def _match(
    world: BookWorld, account: Account, answer: NoticeApproved | NoticeDeclined
) -> ApprovalMatched:
    due = account.due() if answer.subject is None else [account.notice(answer.kind, answer.subject)]
    subjects = [
        notice.subject
        for notice in due
        if notice and notice.kind == answer.kind and notice.id is None
        # One that was found later is not what the person saw.
        if (notice.known_at or world.now) <= world.now
    ]
    fields: dict[str, object] = {"subjects": subjects}
    if not subjects:
        fields = {
            "refusal": f"no {answer.kind} notice was due then, and this does not wait for one"
        }
    elif isinstance(answer, NoticeDeclined):
        fields["owing"] = waits.owing(world, account)
    elif answer.fingerprint not in (None, waits.fingerprint(world, account)):
        fields = {"refusal": "the figures had changed since the letter was shown; look at it again"}
    fields |= {"id": record_id("approval", answer.id), "at": stamp(world.now), "event": answer.id}
    row = world.draft.record(
        ApprovalMatched, max(world.now, world.known), user=answer.user, **fields
    )
    return world.loaded.event_as(row, ApprovalMatched)
