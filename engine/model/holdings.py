"""A user's open invoices, its cover and its exposure, as a book tells them."""

from datetime import date
from decimal import Decimal
from typing import Literal

from .reports import Report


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
