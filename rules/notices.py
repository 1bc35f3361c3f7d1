"""Notices as the rules see them. Rules say that one is due; only the engine issues it."""

from dataclasses import dataclass
from datetime import time
from decimal import Decimal
from typing import Literal, TypeAlias

from msgspec import Struct, field

from ..schedules import Calendar, Day, Instant

Recipient: TypeAlias = Literal["user", "authority", "operator"]


@dataclass(frozen=True)
class NoticeKind:
    clause: str
    meaning: str
    copies: tuple[Recipient, ...] = ()
    kept: bool = False
    """Stays on the account once issued, until dropped, because a rule goes by it."""
    sanction: bool = False
    """Waits while a hold stands."""
    adverse: bool | None = None
    """Against the user, so it waits for feeds. By default sanctions and the usual names are."""


class Notice(Struct, omit_defaults=True, gc=False):
    kind: str
    subject: str
    facts: dict[str, str] = field(default_factory=dict[str, str])
    id: str | None = None
    """Set once issued."""
    issued_at: Instant | None = None
    delivered_at: Instant | None = None
    """The time of issue, unless the book waits for delivery."""
    received_at: Instant | None = None
    """Real receipt, where the operator has recorded it."""
    # The engine keeps these while the notice waits.
    due_at: Instant | None = None
    known_at: Instant | None = None
    approval: str | None = None
    declined: str | None = None
    declined_on: tuple[Decimal, Decimal] | None = None
    """The shortfall and the overdue amount when it was declined."""

    @property
    def served_at(self) -> Instant | None:
        """When a clock that runs from the notice itself starts: never before the user has it."""
        if self.received_at is None or self.issued_at is None:
            return self.delivered_at
        by_hand = max(self.received_at, self.issued_at)
        return by_hand if self.delivered_at is None else min(by_hand, self.delivered_at)

    def receipt(self, calendar: Calendar, cut_off: time) -> Day | None:
        """The day of receipt, real or deemed; None while the user does not have it."""
        if self.received_at is not None:
            return calendar.day_of(self.received_at)
        if self.delivered_at is None:
            return None
        day = calendar.day_of(self.delivered_at)
        return calendar.on_or_after(day + (self.delivered_at > calendar.at(day, cut_off)))
