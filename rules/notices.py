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
    terms: tuple[str, ...] = ()
    """The parameters that give the periods which it states."""
    deadlines: tuple[str, ...] = ()
    """The facts that are its deadlines."""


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
    terms: dict[str, str] = {}
    deadlines: dict[str, Instant] = {}
    """With `terms`, what it stated."""
    missed_at: Instant | None = None
    """The deadline whose miss it reports, if that is earlier than the notice fell due."""
    # The engine keeps these while the notice waits.
    due_at: Instant | None = None
    known_at: Instant | None = None
    approval: str | None = None
    declined: str | None = None
    declined_on: tuple[Decimal, Decimal] | None = None
    """The shortfall and the overdue amount when it was declined."""

    @property
    def served_at(self) -> Instant | None:
        """When it left the operator: by delivery or, if that was sooner, by hand."""
        if self.received_at is None or self.issued_at is None:
            return self.delivered_at
        by_hand = max(self.received_at, self.issued_at)
        return by_hand if self.delivered_at is None else min(by_hand, self.delivered_at)

    @property
    def reached_at(self) -> Instant | None:
        """When it really came to the user, as far as the book knows."""
        if self.received_at is None or self.issued_at is None:
            return self.delivered_at
        return max(self.received_at, self.issued_at)

    def had_from(self, calendar: Calendar, cut_off: time) -> Instant | None:
        """When the user has it: on deemed receipt, or on real receipt if that is later."""
        sent, real = self.delivered_at, self.received_at
        if real is not None and (sent is None or calendar.day_of(sent) > calendar.day_of(real)):
            sent = self.issued_at  # It went by hand, and a delivery adds nothing.
        if sent is None:
            return real
        day = calendar.day_of(sent)
        deemed = calendar.on_or_after(day + (sent > calendar.at(day, cut_off)))
        return max(sent, calendar.at(deemed), sent if real is None else real)

    def receipt(self, calendar: Calendar, cut_off: time) -> Day | None:
        """The day of receipt, real or deemed; None while the user does not have it."""
        had = self.had_from(calendar, cut_off)
        return None if had is None else calendar.day_of(had)
