"""Rebuilds a book from its journal, and says where that differs from what is stored."""

from collections.abc import Iterator
from operator import attrgetter
from typing import Any

import sqlalchemy as sa

from ...rules import Account, Deadline
from ...rules.account import BEFORE_ALL
from ...schedules import Instant, local_time
from ..evaluation.affected import Affected
from ..evaluation.instants import Run, RunOptions
from ..evaluation.rerun import rerun
from ..model.journal_index import JournalIndex
from ..model.records import NoticeIssued, NoticeSetAside, record_id, stamp
from ..model.reports import Progress
from ..model.rows import NEVER, Row
from ..storage.draft import Draft
from ..storage.schema import accounts
from .commit import summary

_BATCH = 200
_SCHEDULING = {"clock", "deadlines", "since_snapshot", "bulk", "next_event_at"}
"""Fields that depend on when the engine happened to run."""


def rerun_everyone(
    draft: Draft, known: Instant, options: RunOptions
) -> Iterator[tuple[set[str], Run]]:
    """Runs every account from the start of the journal, a batch at a time, to spare memory."""
    store, index = draft.store, draft.index
    draft.trusting = False
    users = {*store.journal_owners(), *store.owners()}
    circles = sorted({index.circle(user) for user in users})
    size = max(len(circles), 1) if index.has_joints else _BATCH
    for start in range(0, len(circles), size):
        batch = {user for circle in circles[start : start + size] for user in circle}
        draft.accounts.clear()
        affected = Affected(draft)
        affected.redo = dict.fromkeys(batch, BEFORE_ALL)
        yield batch, rerun(draft, affected, batch, known, known, options)


def changes_to_history(draft: Draft, run: Run) -> Iterator[str]:
    """Where a rebuild without issuing differs from the log and the engine's records."""

    def when(at: Instant) -> str:
        return local_time(at, draft.loaded.rulebook.zone).isoformat()

    for line in sorted(draft.lines, key=lambda line: line.at):
        move = f"{line.user}: {line.machine} {line.source} to {line.to} at {when(line.at)}"
        if line.retracts:
            yield f"log row {line.retracts} would no longer hold ({move})"
        else:
            yield f"the log would gain an entry ({move})"
    for row in run.world.unfounded.values():
        kind = draft.loaded.event_as(row, NoticeIssued).kind
        yield f"{row.owner}: the {kind} notice of {when(row.at)} would be withdrawn"
    for row in draft.rows:
        yield f"{row.owner}: the journal would gain a {row.type} at {when(row.at)}"
    for account in draft.accounts.values():
        run.world.go_to(draft.head.clock)
        for notice in (due for due in account.due() if run.issuer.free(account, due)):
            yield f"{account.user}: a {notice.kind} notice would be due, and none was issued"


def set_aside_if_closed(draft: Draft, notice: Row, now: Instant) -> None:
    """A withdrawal would reopen a closed case, so it waits for a person. Goes by the old log."""
    record = draft.loaded.event_as(notice, NoticeIssued)
    if record.replayed or notice.id in draft.index.withdrawn or _still_amiss(draft, notice):
        return
    fields = {"notice": notice.id, "approval": record.approval, "subject": record.subject}
    name = record_id("set_aside", notice.id)
    draft.record(NoticeSetAside, now, id=name, at=stamp(now), user=notice.owner, **fields)


def _still_amiss(draft: Draft, notice: Row) -> bool:
    """Whether a machine has been away from its first state ever since the notice."""
    amiss: set[str] = set()
    for line in sorted(draft.standing_lines(notice.owner, BEFORE_ALL), key=attrgetter("at")):
        if line.kind != "transition":
            continue
        if line.to == draft.loaded.machines[line.machine].states[0]:
            amiss.discard(line.machine)
        elif line.at <= notice.at:
            amiss.add(line.machine)
    return bool(amiss)


def check_rebuild(draft: Draft, progress: Progress | None) -> list[str]:
    findings: list[str] = []
    current, done, total = draft.trusting, 0, len(draft.store.owners())
    for batch, run in rerun_everyone(draft, draft.head.clock, RunOptions(issuing=False)):
        findings += changes_to_history(draft, run)
        if current:
            findings += _changes_to_states(draft, sorted(batch))
        draft.reset()
        done += len(batch)
        if progress:
            progress(done, max(done, total))
    return findings


def _changes_to_states(draft: Draft, users: list[str]) -> Iterator[str]:
    stored: dict[str, Any] = {}
    for start in range(0, len(users), 500):
        query = sa.select(accounts).where(
            accounts.c.book == draft.store.book, accounts.c.owner.in_(users[start : start + 500])
        )
        stored |= {found.owner: found for found in draft.store.connection.execute(query)}
    for user in users:
        rebuilt, found = draft.accounts[user], stored.get(user)
        account: Account | None = draft.loaded.decode(found.state) if found else None
        if left_out := account is not None and account.clock == NEVER:
            account = _from_snapshot(draft, user)
        if found is None or account is None:
            if rebuilt.clock > BEFORE_ALL:
                yield f"{user}: the stored state is missing or unreadable; `rebuild` restores it"
            continue
        fields = [f for f in rebuilt.__struct_fields__ if f not in _SCHEDULING]
        differing = [name for name in fields if getattr(rebuilt, name) != getattr(account, name)]
        if _binding(draft, rebuilt) != _binding(draft, account):
            differing.append("deadlines")
        if _summary_differs(draft, account, found, left_out):
            differing.append("its summary")
        if differing:
            yield f"{user}: the stored state differs from a rebuild in {', '.join(differing)}"


def _from_snapshot(draft: Draft, user: str) -> Account:
    """A state that was left out, as any reader would come by it."""
    head, store = draft.head, draft.store
    reader = Draft(store, JournalIndex(draft.loaded, head.began, store.shared_rows(0), head.clock))
    rerun(reader, Affected(reader), {user}, head.clock, head.clock, RunOptions(issuing=False))
    return reader.accounts[user]


def _summary_differs(draft: Draft, account: Account, stored: Any, left_out: bool) -> bool:
    wake_at, *rest = summary(draft, account)
    if left_out:
        # Its routine wakes may differ, but it must wake for what binds.
        binding = (at for at, _, _ in _binding(draft, account))
        wake_at = min(stored.wake_at, account.next_event_at or NEVER, *binding)
    return tuple(stored[2:8]) != (wake_at, *rest)


def _binding(draft: Draft, account: Account) -> list[Deadline]:
    """A routine wake may be set to be safe and later prove needless, so those are left out."""
    steps = draft.loaded.steps
    return [d for d in account.deadlines if not (steps[d[1]].routine and steps[d[1]].passive)]
