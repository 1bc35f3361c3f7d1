"""Reports on what is dated ahead of the clock."""

from .reports import IssuedNotice, Moment, Report


class ScheduledEvent(Report):
    """An event that is recorded, and waits for its time."""

    event: str
    type: str
    user: str | None
    at: Moment


class SetBack(Report):
    """What setting a book back to the clock does. The lists of events hold their ids."""

    stood_at: Moment
    kept_as: str
    """The name under which the book stays as it was, for the auditor."""
    recorded_again: int
    redated: list[str]
    """Events that the wrong clock had dated, and that are now dated by the right one."""
    voided: list[str]
    """Such events that vouch for a feed or a notice. They are for a person to give again."""
    notices: list[IssuedNotice]
    """Issued on the wrong clock. Any that went out is for a person to take back."""
    decided_again: list[str]
    """Recovery orders and release requests."""
