"""Puts accounts back to snapshots from before whatever has changed."""

from operator import itemgetter
from typing import NamedTuple

from ...rules.account import BEFORE_ALL
from ...schedules import Instant
from ..model.rows import NEVER, Row
from ..storage.draft import Draft
from .affected import Affected

_FIRST = itemgetter(0)


class Start(NamedTuple):
    """Where a run starts from."""

    circles: list[tuple[str, ...]]
    joints: list[Row]
    """The joint events that lie on the way."""
    restored: dict[str, Instant]
    """The users that were put back, each with the time of its snapshot."""


def restore(draft: Draft, affected: Affected, users: set[str], until: Instant) -> Start:
    """Puts each circle back before the first change to it.

    A joint event on the way needs everyone at its instant. Putting them back may uncover an
    earlier joint event, so this goes round until none is uncovered.
    """
    index, accounts, everyone_from = draft.index, draft.accounts, affected.everyone_from
    has_joints, tied = index.has_joints, index.circles
    restored: dict[str, Instant] = {}
    while True:
        circles = sorted({tied.get(user) or (user,) for user in users}, key=_FIRST)
        draft.load([user for circle in circles for user in circle])
        earliest = NEVER
        for circle in circles:
            start = min(everyone_from, affected.first_change(circle))
            for user in circle:
                if start <= accounts[user].clock:
                    draft.rewind(circle, start)
                    restored.update((member, accounts[member].clock) for member in circle)
                    break
            if has_joints:
                earliest = min(earliest, *(_resumes_after(draft, user) for user in circle))
        joints = index.joints(earliest, until) if earliest < NEVER else []
        everyone = draft.everyone() if joints else users
        if not joints or (joints[0].at >= everyone_from and users >= everyone):
            return Start(circles, joints, restored)
        users, everyone_from = users | everyone, min(everyone_from, joints[0].at)


def _resumes_after(draft: Draft, user: str) -> Instant:
    """A party has no part in the joint events before its own first event."""
    clock = draft.accounts[user].clock
    if clock > BEFORE_ALL:
        return clock
    return min((row.at for row in draft.rows_of(user, BEFORE_ALL)), default=NEVER) - 1
