"""The engine's own events. They put in the journal what a re-run must not decide afresh."""

from datetime import UTC
from decimal import Decimal
from hashlib import sha256

from pydantic import Field, JsonValue

from ...rules import Draw, Event, Name, Order, UserEvent
from ...rules.events import RESERVED
from ...rules.fields import Text, Time
from ...rules.notices import Recipient
from ...schedules import Instant, local_time

WITHDRAWAL = "withdrawal"
"""The kind of notice that takes back another, whose id is its subject."""


class NoticeIssued(UserEvent):
    name_of_type = "notice.issued"
    kind: Name
    subject: Text = ""
    clause: Name
    facts: dict[str, str] = Field(default_factory=dict[str, str])
    copies: tuple[Recipient, ...] = ()
    awaits_delivery: bool = False
    replayed: bool = False
    approval: Name | None = None
    """The `notice.approved` that let it go."""
    approved_by: Name | None = None


class NoticeSetAside(UserEvent):
    """A notice no longer stands, but its case is closed, so a person decides whether to say so."""

    name_of_type = "notice.set_aside"
    notice: Name
    approval: Name | None = None
    subject: Text = ""


class NoticeDelivered(UserEvent):
    name_of_type = "notice.delivered"
    notice: Name


class LetterSent(UserEvent):
    """What one channel sent. The text and the PDF are filed under these hashes."""

    name_of_type = "letter.sent"
    kind: Name
    recipient: Recipient
    channel: str
    notices: tuple[Name, ...]
    reference: str
    addresses: tuple[str, ...] = ()
    text_sha256: Name
    pdf_sha256: Name | None = None


class DocumentPart(Event):
    """Carries part of a letter's text or PDF in an export. It is no part of the journal."""

    name_of_type = "document.part"
    sha256: Name
    start: int = Field(ge=0, lt=2**40)
    base64: str = Field(pattern=r"^([A-Za-z0-9+/]{4})*([A-Za-z0-9+/]{2}==|[A-Za-z0-9+/]{3}=)?$")


class ReceiptMatched(UserEvent):
    """Ties a `notice.received` to its notice. It is dated at the notice, whose clock it moves."""

    name_of_type = "receipt.matched"
    event: Name
    notice: Name
    received_at: Time


class ApprovalMatched(UserEvent):
    """Which notices a `notice.approved` or `notice.declined` was for, or why for none."""

    name_of_type = "approval.matched"
    event: Name
    subjects: tuple[str, ...] = ()
    refusal: Text | None = None
    owing: tuple[Decimal, Decimal] | None = None
    """For a decline: the shortfall and the overdue amount that the person saw."""


class CureRecorded(UserEvent):
    name_of_type = "cure.recorded"
    since: Time
    state: Name
    """The stage that had been reached."""
    after: Text | None = None
    """The deadline or notice of its instant that it followed, if any."""
    facts: dict[str, str] = Field(default_factory=dict[str, str])


class DecisionRecorded(UserEvent):
    name_of_type = "decision.recorded"
    event: Name
    draws: tuple[Draw, ...] = ()
    invoices: tuple[Name, ...] = ()
    refusal: Text | None = None

    def bearers(self) -> set[str]:
        """The other users that it draws on. What the user later repays is owed to them."""
        return {draw.user for draw in self.draws} - {self.user}


class ClockTicked(Event):
    """The engine caught up to this time. What follows ran on a `live` or a simulated clock."""

    name_of_type = "clock.ticked"
    live: bool | None = None
    """Left out of the line that closes an export, which is not part of the journal."""
    batch: int | None = Field(None, ge=0)
    """How many of the rows just before this came in the same transaction."""
    began: int | None = Field(None, ge=1)
    """In the line that closes an export: the revision that the book began under. Default: 1."""


class RulebookRevised(Event):
    """The book was upgraded. `defaults` apply from now, where no `parameter.set` says otherwise."""

    name_of_type = "rulebook.revised"
    order = Order.TERMS - 1
    revision: int
    defaults: dict[str, str] = Field(default_factory=dict[str, str])


class MemoRecorded(Event):
    """A fact of the office's, such as an address, that no feed may send and no rule reads."""

    name_of_type = "memo.recorded"
    topic: Name
    key: Name
    value: dict[str, JsonValue] | None = None


RECORDS = (
    NoticeIssued,
    NoticeSetAside,
    NoticeDelivered,
    LetterSent,
    DocumentPart,
    ReceiptMatched,
    ApprovalMatched,
    CureRecorded,
    DecisionRecorded,
    ClockTicked,
    RulebookRevised,
    MemoRecorded,
)
RECORD_TYPES = frozenset(record.name_of_type for record in RECORDS)


def record_id(kind: str, *parts: object) -> str:
    """The same history gives the same ids, so a restart never issues one thing under two."""
    digest = sha256("\n".join(map(str, parts)).encode()).hexdigest()
    return f"{RESERVED}{kind}:{digest[:24]}"


def stamp(instant: Instant) -> str:
    return local_time(instant, UTC).isoformat().replace("+00:00", "Z")
