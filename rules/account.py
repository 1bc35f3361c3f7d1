"""The working state of one party. It is rebuilt from the journal whenever that is needed."""

from decimal import Decimal
from typing import TypeAlias

from msgspec import Struct, field

from ..schedules import Day, Instant
from .collateral import Instrument, Request
from .interest import Interest
from .ledger import Ledger
from .money import ZERO
from .notices import Notice

Deadline: TypeAlias = tuple[Instant, str, str]
"""Its time, the name of its step, and its subject (an invoice, say) or an empty string."""

BEFORE_ALL: Instant = -(2**60)


class Waiting(Struct, array_like=True, gc=False):
    """An event that applies by itself once what it names arrives."""

    id: str
    type: str
    at: Instant
    body: str
    reason: str


class Account(Struct, omit_defaults=True, gc=False):
    """A user, or a party such as a guarantor that is never registered. Rulebooks extend it."""

    user: str
    registered: bool = False
    name: str | None = None
    email: str | None = None
    cover: str = "normal"
    payment: str = "current"
    ledger: Ledger = field(default_factory=Ledger)
    collateral: dict[str, Instrument] = {}
    requests: list[Request] = []
    returns: dict[str, Day] = {}
    """Instruments that the operator must return, with the day each release was approved."""
    payables: Decimal = ZERO
    interest: Interest | None = None
    fees: Decimal = ZERO
    charges_settled: Decimal = ZERO
    charges_brought_forward: Decimal = ZERO
    opened: dict[str, str] = {}
    """Each field that was stated at the cut-over, with the event that did so."""
    stage: tuple[str, Instant | None] | None = None
    """The stage that was stated and when its notice was received, until the machine is there."""
    hold: str | None = None
    terms: dict[str, str] = {}
    notices: dict[str, Notice] = {}
    unsent: dict[str, None] = {}
    """The keys of those notices that are due, since many more may be kept."""
    exceptions: list[tuple[str, str]] = []

    # The engine keeps the rest.
    clock: Instant = BEFORE_ALL
    deadlines: list[Deadline] = []
    waiting: list[Waiting] = []
    last_cure: str | None = None
    review_at: Instant | None = None
    next_event_at: Instant | None = None
    since_snapshot: int = 0
    """Events, deadlines and notices: the work of a run from the last snapshot to here."""
    bulk: int = 0
    """The size of a large state when it was last written or read, in bytes."""
    heard: Instant = BEFORE_ALL
    """When the last of the events that this state rests on was recorded."""
    entered: dict[str, tuple[Instant, Instant]] = {}
    """For each machine that has left its first state: when it did, and when it last moved."""

    def require(self, kind: str, subject: str = "", facts: dict[str, str] | None = None) -> None:
        """Says that a notice is due. It stays due until it is issued or dropped."""
        key = notice_key(kind, subject)
        self.unsent.pop(key, None)
        self.notices[key], self.unsent[key] = Notice(kind, subject, facts or {}), None

    def due(self) -> list[Notice]:
        """The notices that are due and not yet issued, oldest first."""
        return [self.notices[key] for key in self.unsent if key in self.notices]

    def notice(self, kind: str, subject: str = "") -> Notice | None:
        return self.notices.get(notice_key(kind, subject))

    def drop(self, *kinds: str, subject: str = "") -> None:
        """These notices are no longer warranted, or no longer run a clock."""
        for kind in kinds:
            self.notices.pop(key := notice_key(kind, subject), None)
            self.unsent.pop(key, None)


def notice_key(kind: str, subject: str) -> str:
    return f"{kind}:{subject}" if subject else kind
