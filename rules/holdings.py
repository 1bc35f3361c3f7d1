"""What reports ask of a rulebook beyond its figures."""

from decimal import Decimal
from typing import NamedTuple

from ..schedules import Day


class CreditLine(NamedTuple):
    """What stands against one user's exposure."""

    allowance: Decimal
    limit: Decimal
    ratio: Decimal | None
    """In percent, as the user is judged: in a pool, that of the pool's whole exposure."""
    pool: str | None = None
    """Names the allowance, where several users share one."""


class HeldGuarantee(NamedTuple):
    name: str
    event: str
    guarantor: str
    amount: Decimal | None
    expires: Day | None
    why_not: str | None
    """Why it gives no allowance today, if that is so."""
