"""What a table says, before it is set against what the book knows."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal

from ....rules import Fault, Sourced
from ..bank.statement import Statement
from ..reading import Reading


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
    statements: list[Statement] = field(default_factory=list[Statement])
    """What a bank's CSV holds, for each of its accounts."""
    balances: dict[str, Decimal] = field(default_factory=dict[str, Decimal])
    """What each user owes by the ledger's own figures, where it gives them."""
    open_items: bool = False
    """Whether it lists invoices with no means to show them as paid."""
    open_amounts: bool = False
    """Whether an invoice's amount is only what is left of it, and so falls as it is paid."""
    former: dict[str, Mapping[str, object]] = field(default_factory=dict[str, Mapping[str, object]])
    """By id, what release 0.1.0 made of a row where that differs. A book that has it keeps it."""
    reading: Reading | None = None
