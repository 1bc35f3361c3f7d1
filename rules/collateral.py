"""Instruments that a user has lodged, and how much of each counts on a day."""

from collections.abc import Mapping
from decimal import Decimal

from msgspec import Struct

from ..schedules import Day, iso
from .money import PERCENT, ZERO


class Instrument(Struct, omit_defaults=True, gc=False):
    name: str
    event: str
    kind: str
    amount: Decimal
    expires: Day | None = None
    effectiveness: Decimal = Decimal(100)
    releasing: Decimal = ZERO
    """Approved for release and not yet returned."""
    returned: bool = False
    ineligible: str | None = None
    replaces: str | None = None

    @property
    def held(self) -> Decimal:
        return max(self.amount - self.releasing, ZERO)

    def why_not(self, today: Day, others: Mapping[str, "Instrument"]) -> str | None:
        """Why none of it counts today, if that is so."""
        if self.ineligible:
            return self.ineligible
        if self.expires is not None and today > self.expires:
            return f"it expired at the end of {iso(self.expires)}"
        if self.replaces:
            old = others[self.replaces]
            if old.expires is not None and today <= old.expires and not old.ineligible:
                return f"it replaces {old.name}, and counts from {iso(old.expires + 1)}"
        return None

    def counts(self, today: Day, others: Mapping[str, "Instrument"]) -> Decimal:
        if self.why_not(today, others):
            return ZERO
        return self.held * self.effectiveness * PERCENT


def counted(instruments: Mapping[str, Instrument], today: Day) -> Decimal:
    value = ZERO
    for instrument in instruments.values():
        value += instrument.counts(today, instruments)
    return value
