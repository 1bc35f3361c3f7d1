"""What keeps a due notice back: a feed that is not in yet, or a person's word."""

from datetime import date, datetime, time
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, model_validator

from .events import Event, FieldError, UserEvent
from .fields import Name, Text, Time

ADVERSE = frozenset(
    (
        *("warning", "top_up", "breach", "cover_default", "response_overdue", "mpas_suspension"),
        *("payment_default", "margin_call", "replenishment", "reminder", "termination"),
        "payment_reminder",
    )
)
"""Kinds of notice that are against a user, unless a rulebook's `NoticeKind` says otherwise."""


def names(listed: str) -> list[str]:
    """The names in a parameter that lists them with commas."""
    return [name for part in listed.split(",") if (name := part.strip())]


def _end_of_day(value: Any) -> Any:
    if isinstance(value, str) and len(value.strip()) == len("2026-01-01"):
        return f"{value.strip()}T23:59:59"
    if isinstance(value, date) and not isinstance(value, datetime):
        return datetime.combine(value, time(23, 59, 59))
    return value


class FeedCompleted(Event):
    """All that this feed has up to `through` is recorded. A date alone is the end of that day."""

    name_of_type = "feed.completed"
    feed: Name
    through: Annotated[Time, BeforeValidator(_end_of_day)]

    @model_validator(mode="after")
    def _not_ahead(self) -> Self:
        if self.through.timestamp() > self.at.timestamp():
            cause = "is after the event's own time; a date alone is the end of that day"
            raise FieldError("through", cause)
        return self


class NoticeApproved(UserEvent):
    """Lets go the user's notices of this kind that are due now, and no later ones."""

    name_of_type = "notice.approved"
    kind: Name
    subject: Text | None = None
    fingerprint: Name | None = None
    """Of the figures that were shown. If they have changed, the approval does not hold."""


class NoticeDeclined(UserEvent):
    """The user's notices of this kind that are due now are not sent."""

    name_of_type = "notice.declined"
    kind: Name
    subject: Text | None = None
    reason: Name
