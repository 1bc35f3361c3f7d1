"""Instruments that a user has lodged, and how much of each counts on a day."""

from collections.abc import Mapping
from decimal import Decimal

from msgspec import Struct

from ..schedules import Day, Instant, iso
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
    replaced_by: tuple[str, ...] = ()
    issued: Day | None = None
    bank_fault: str | None = None
    """Why it is ineligible, if no extension could mend that."""
    requested_by: str | None = None
    """The request for the release that is approved."""

    @property
    def held(self) -> Decimal:
        return max(self.amount - self.releasing, ZERO)

    def expired(self, today: Day) -> bool:
        return self.expires is not None and today > self.expires

    def why_not(self, today: Day, others: Mapping[str, "Instrument"]) -> str | None:
        """Why none of it counts today, if that is so."""
        if self.expires is not None and today > self.expires:
            return f"it expired at the end of {iso(self.expires)}"
        if self.ineligible:
            return self.ineligible
        old = others[self.replaces] if self.replaces else self
        if old is not self and self.name not in old.replaced_by:
            # Under revision 1, a replacement waited for the old letter to expire.
            if old.expires is None or today > old.expires or old.ineligible:
                return None
            return f"it replaces {old.name}, and counts from {iso(old.expires + 1)}"
        # While a letter and its replacement both run, the larger counts.
        if self.replaced_by and self._successors(today, others) > self.held:
            return f"its larger replacement, {' and '.join(self.replaced_by)}, counts instead"
        old = self
        while old.replaces:
            old = others[old.replaces]
            if old._running(today) >= old._successors(today, others) > ZERO:
                return f"it replaces {old.name}, which is no smaller and counts while it runs"
        return None

    def _running(self, today: Day) -> Decimal:
        return ZERO if self.ineligible or self.expired(today) else self.held

    def _successors(self, today: Day, others: Mapping[str, "Instrument"]) -> Decimal:
        later = (others[name] for name in self.replaced_by)
        return sum((max(n._running(today), n._successors(today, others)) for n in later), ZERO)

    def counts(self, today: Day, others: Mapping[str, "Instrument"]) -> Decimal:
        if self.why_not(today, others):
            return ZERO
        return self.held * self.effectiveness * PERCENT


class Request(Struct, omit_defaults=True, gc=False):
    """A request for a release, until it is decided."""

    event: str
    instrument: str
    amount: Decimal
    decided_at: Instant
    grantable: Decimal | None = None
    refusal: str | None = None
    """With `grantable`, the answer on its own date, for one that is decided later."""
    returned_by: str | None = None


def counted(instruments: Mapping[str, Instrument], today: Day) -> Decimal:
    value = ZERO
    for instrument in instruments.values():
        value += instrument.counts(today, instruments)
    return value
