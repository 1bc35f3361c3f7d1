"""What a table says, before it is set against what the book knows."""

from dataclasses import dataclass, field

from ....rules import Fault, Sourced


@dataclass
class Export:
    faults: list[Fault]
    given: list[Sourced] = field(default_factory=list[Sourced])
    """Events whose ids the file gives."""
    derived: list[Sourced] = field(default_factory=list[Sourced])
    """Events whose ids are made from their rows."""
    registrations: list[Sourced] = field(default_factory=list[Sourced])
    """One for each of a ledger's customers, at its first row."""
    settlements: list[Sourced] = field(default_factory=list[Sourced])
    """Payments of all that a ledger shows as paid to date on an invoice."""
    unpaid: list[Sourced] = field(default_factory=list[Sourced])
    """The invoices that a ledger with settled dates shows as wholly unpaid."""
    cancelled: list[Sourced] = field(default_factory=list[Sourced])
    """Voids, which are sent only if the event that they name is known."""
    latest: str = ""
    """The ledger's last date of issue or payment, and so the earliest day it can be from."""
