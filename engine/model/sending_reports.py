"""What a book tells of the notices that wait, and of the feeds that they wait for."""

from datetime import datetime
from hashlib import sha256
from typing import Literal

from .reports import IssuedNotice, Moment, Report


class Obstacle(Report):
    """One thing that keeps a notice back. `reason` completes "it waits ..."."""

    on: Literal["hold", "feed", "credit", "approval", "declined"]
    reason: str


class WaitingNotice(Report):
    """A notice that is due and has not gone. `draft` is what it would be if it went now."""

    user: str
    kind: str
    subject: str | None
    since: Moment
    waited: int
    """Seconds since it was known to be due."""
    waits: list[Obstacle]
    approved_by: str | None
    fingerprint: str
    """Of the figures in `draft`. An approval that carries it holds only while they stand."""
    draft: IssuedNotice

    @property
    def key(self) -> tuple[str, str, str | None]:
        return self.user, self.kind, self.subject

    @property
    def needs_approval(self) -> bool:
        return any(wait.on == "approval" for wait in self.waits)

    @property
    def declined(self) -> bool:
        return any(wait.on == "declined" for wait in self.waits)

    def approval(self, at: datetime) -> dict[str, object]:
        """The event that approves this letter."""
        return self._event("notice.approved", at, fingerprint=self.fingerprint)

    def decline(self, at: datetime, reason: str) -> dict[str, object]:
        """The event that declines it."""
        return self._event("notice.declined", at, reason=reason)

    def _event(self, kind: str, at: datetime, **more: str) -> dict[str, object]:
        fields: dict[str, object] = {"type": kind, "at": at.isoformat(timespec="seconds")}
        fields |= {"user": self.user, "kind": self.kind, **more}
        fields |= {"subject": self.subject} if self.subject else {}
        digest = sha256(repr(fields).encode()).hexdigest()[:20]
        return {"id": f"{kind.removeprefix('notice.')}:{digest}", **fields}
