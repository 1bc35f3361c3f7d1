"""What a book tells. `as_json()` gives any report as the command line and the API print it."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from typing import Annotated, Any, Literal, TypeAlias

from pydantic import BaseModel, ConfigDict, Field, PlainSerializer, WithJsonSchema
from pydantic_core import core_schema

from ...rules import Fault, Working
from ...rules.fields import core_type
from ...rules.notices import Recipient


def _iso(moment: datetime) -> str:
    return moment.isoformat()


Moment: TypeAlias = Annotated[
    datetime,
    core_type(core_schema.datetime_schema),
    PlainSerializer(_iso, when_used="json"),
    WithJsonSchema({"type": "string", "format": "date-time"}),
]
"""Zone-aware, in the rulebook's local time."""

Progress: TypeAlias = Callable[[int, int], None]
"""Told how much of a stage is done, and of how much."""


class Report(BaseModel):
    model_config = ConfigDict(frozen=True, populate_by_name=True, defer_build=True)

    def as_json(self) -> dict[str, Any]:
        return self.model_dump(mode="json", by_alias=True)


@dataclass(frozen=True)
class Receipt:
    """What a write did. `faults` are those passed over with `partial`."""

    recorded: int = 0
    duplicates: int = 0
    transitions: int = 0
    notices: int = 0
    faults: tuple[Fault, ...] = ()


class Upcoming(Report):
    """A deadline. `party` is who can avert or must meet it; an operator's may be `overdue`."""

    user: str
    at: Moment
    step: str
    subject: str | None
    meaning: str
    clause: str
    party: Literal["user", "operator"] | None
    overdue: bool


class Status(Report):
    """Where a user stands. The rulebook's figures are further attributes, also in `figures`."""

    model_config = ConfigDict(extra="allow")

    user: str
    name: str | None
    at: Moment
    cover: str
    payment: str
    attention: int
    """Zero if nothing is amiss; higher is graver."""
    hold: str | None
    next: Upcoming | None
    blocked: str | None
    """Why the timetable stands still, if it does: a notice that waits, or has not arrived."""
    unconfirmed: list[str] = []
    """Machines whose state an awaited feed could still undo. `attention` leaves them out."""
    undelivered: int
    delivery_error: str | None

    @property
    def figures(self) -> dict[str, Decimal | int | None]:
        return dict(self.model_extra or {})

    def __getitem__(self, name: str) -> Any:
        figures = self.model_extra or {}
        return figures[name] if name in figures else self.__dict__[name]


class Entry(Report):
    """An entry of the transition log. A retraction repeats the entry that it takes back."""

    seq: int
    kind: Literal["transition", "draw", "retraction", "approval", "decline"]
    user: str
    machine: str
    from_: str = Field(serialization_alias="from")
    to: str
    at: Moment
    recorded_at: Moment
    cause: str
    events: list[str]
    clause: str
    figures: dict[str, Any]
    edition: str
    retracts: int | None
    retracted: bool
    hash: str


class Delivery(Report):
    recipient: Recipient
    state: Literal["pending", "failing", "delivered", "cancelled", "skipped"]
    attempts: int
    error: str | None
    next_attempt_at: Moment | None
    delivered_at: Moment | None


class IssuedNotice(Report):
    """`delivery` is its worst state, or `replayed` or `manual` where it is not ours to send."""

    seq: int
    id: str
    user: str
    kind: str
    subject: str | None
    meaning: str
    clause: str
    issued_at: Moment
    withdrawn: bool
    facts: dict[str, str]
    recipients: list[Recipient]
    delivery: Literal["replayed", "manual", "pending", "failing", "delivered", "cancelled"]
    deliveries: list[Delivery]
    approved_by: str | None = None


class Message(Report):
    """One notice for one recipient. `id` is the same on every attempt.

    `contact` (the user's), `authority` and `operator` are the details that the book keeps now.
    """

    id: str
    book: str
    rulebook: str
    currency: str
    recipient: Recipient
    user_name: str | None
    notice: IssuedNotice
    contact: dict[str, Any] = {}
    authority: dict[str, Any] = {}
    operator: dict[str, Any] = {}


class Problem(Report):
    """An exception: something that needs a person. With no `event` it is about the whole book."""

    event: str | None
    user: str | None
    reason: str
    unmatched_payment: bool = False
    held: bool = False
    """It is money that may repeat other money, and counts for nobody meanwhile."""


class Setting(Report):
    """A parameter's value."""

    name: str
    value: str
    default: str
    clause: str
    meaning: str
    per_user: bool


class Memo(Report):
    """A fact of the office's, such as a contact. With no `value` it is forgotten."""

    seq: int
    at: Moment
    topic: str
    key: str
    value: dict[str, Any] | None
    actor: str | None


class Explanation(Report):
    user: str
    at: Moment
    edition: str
    currency: str
    cover: str
    payment: str
    figures: list[Working]


class Point(Report):
    """A user at one time. `amounts` has the exposure, then the limit, then other thresholds."""

    at: Moment
    cover: str
    payment: str
    amounts: dict[str, Decimal]


class ForecastStep(Report):
    at: Moment
    user: str
    kind: Literal["deadline", "transition", "draw", "retraction", "approval", "decline", "notice"]
    name: str
    """The deadline's step, the state entered, or the notice's kind."""
    subject: str | None
    meaning: str
    clause: str
    figures: dict[str, Any]


class Cure(Report):
    """The least payment, or else the least collateral, that cures; and what is overdue."""

    least_payment: Decimal | None
    least_collateral: Decimal
    overdue: Decimal


class Forecast(Report):
    """`users`, `cures` and `exceptions` are as of `at`, with any given events applied."""

    at: Moment
    until: Moment
    users: dict[str, Status]
    cures: dict[str, Cure]
    exceptions: list[Problem]
    steps: list[ForecastStep]
    timeline: list[Point]
    """The way ahead, where one user is asked for."""
    assumes: str | None = None
    """What it takes for granted, in a book whose notices wait."""


class Feed(Report):
    """A feed that notices wait for. It is `late` once it is over a Working Day behind."""

    feed: str
    through: Moment | None
    wanted_through: Moment
    late: bool


class Totals(Report):
    """The book's sums, with each pooled amount counted once."""

    at: Moment
    exposure: Decimal
    unsecured: Decimal
    """Exposure that its own user's collateral does not meet."""
    allowance: Decimal
    """The credit that is given without collateral."""
    beyond_limit: Decimal
    """Exposure that neither collateral nor allowance meets."""
    figures: dict[str, Decimal]
    """Sums of the amounts that every rulebook reports."""


class Overview(Report):
    """A book in sum. `users` counts those in each state of each machine."""

    book: str
    rulebook: str
    edition: str
    currency: str
    live: bool
    delivers: bool
    at: Moment
    total: int
    needing_attention: int
    users: dict[str, dict[str, int]]
    next_deadline: Moment | None
    lag: int
    """Seconds since the oldest deadline that is due and has not fired."""
    undelivered: int
    failing: int
    journal_seq: int
    log_seq: int
    feeds: list[Feed] = []
    unconfirmed: int = 0
    """Users who would need attention, but that an awaited feed could still clear."""
    notices_due: int = 0
    """Those that have not gone, the declined included. `Book.to_send` lists them."""
    clock_fault: str | None = None
    """Why no deadline fires, if the book's time and the host's disagree."""


class Verification(Report):
    """`findings` is empty if all is well, and starts with the first fault otherwise."""

    ok: bool
    head: str
    events: int
    entries: int
    findings: list[str]
