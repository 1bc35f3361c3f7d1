"""A user's invoices, cover, exposure and charges, and the operator's duties towards it."""

from datetime import date
from decimal import Decimal
from typing import Literal

from .reports import Moment, Report


class Instalment(Report):
    """An undisputed amount with its own due date. `subject` is what a notice calls it."""

    subject: str
    amount: Decimal
    due: date
    overdue: bool


class OpenInvoice(Report):
    """An invoice that is not settled. `unpaid` includes `disputed`; `due` is the date it bore."""

    user: str
    invoice: str
    category: Literal["use_of_system", "other"]
    issued: date
    due: date
    amount: Decimal
    unpaid: Decimal
    overdue: Decimal
    disputed: Decimal
    in_dispute: bool
    """A dispute awaits its outcome, even if the amount has been paid meanwhile."""
    instalments: list[Instalment]


class Holding(Report):
    """Collateral, or a guarantee, whose `kind` is `guarantee` and whose amount may be unlimited."""

    user: str
    name: str
    kind: str
    event: str
    """The event that lodged it."""
    issuer: str | None
    guarantor: str | None
    amount: Decimal | None
    counts: Decimal | None
    """What it adds to `collateral`. A guarantee gives an allowance instead."""
    releasing: Decimal
    """Approved for release, and not yet returned."""
    expires: date | None
    why_not: str | None
    """Why it counts nothing, if that is so."""


class Position(Report):
    """A user's own exposure against its cover. Users with one `pool` share one `allowance`."""

    user: str
    name: str | None
    cover: str
    payment: str
    exposure: Decimal
    allowance: Decimal
    collateral: Decimal
    limit: Decimal
    ratio: Decimal | None
    shortfall: Decimal
    pool: str | None
    unsecured: Decimal
    """Exposure that its collateral does not meet."""
    beyond_limit: Decimal
    """Exposure that its allowance does not meet either. A pool's is shared by exposure."""
    allowance_counted: Decimal
    """What it adds to the book's allowance. A pool's counts for the user that names the pool."""


class Charges(Report):
    """A user's interest and fees to date. `settled` is what was paid or waived."""

    user: str
    name: str | None
    brought_forward: Decimal
    interest: Decimal
    fees: Decimal
    settled: Decimal
    owed: Decimal


class Duty(Report):
    """Something that the operator had to do by `due`: send a notice, or take another step."""

    user: str
    step: str
    """The kind of notice, or the deadline's step."""
    notice: bool
    subject: str | None
    meaning: str
    clause: str
    arose: Moment | None
    """None for a step that was outstanding when the span began."""
    due: Moment
    done: Moment | None
    outcome: Literal["met", "late", "open", "overdue", "held", "declined", "lapsed", "withdrawn"]
    """`lapsed`: its time ran out, and then its cause went before it was done."""
