"""Finds the one bank credit that a reversal undoes, or none."""

import re
from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal

from ....rules import PaymentReceived
from .. import ids
from ..bank.statement import Entry, Statement, account_key
from .known import Known
from .matching import Match, match

END_TO_END = "end-to-end id "
"""How a payment's note gives it: an event has no field for it."""

_NOTED = re.compile(f"; {END_TO_END}(.*?)(; not matched: |$)").search
_TOO_MANY = 200
"""A detail that so many credits of one amount share identifies none of them."""


class Credits:
    """Credits by the operator's account, their amount, and each detail that may identify them."""

    def __init__(self, known: Known) -> None:
        self._known = known
        self._index: dict[tuple[str, Decimal, str, str], list[PaymentReceived]] = defaultdict(list)
        for credit in known.credits.values():
            parts = credit.id.partition("#")[0].split(":")
            details = {
                "end_to_end": _end_to_end(credit),
                "bank_reference": parts[-1],
                "invoice": credit.invoice and f"{credit.user} {credit.invoice}",
                "reference": (credit.reference or "").casefold(),
                "account": account_key(credit.account or ""),
                "any": "any",
            }
            for kind, detail in details.items():
                if detail and credit.id not in known.voided:
                    self._index[f"{ids.BANK}{parts[1]}:", credit.amount, kind, detail].append(
                        credit
                    )

    def reversed_by(self, reversal: Entry, statement: Statement) -> str | None:
        """The strongest detail that fits any credit decides, and it must fit only one."""
        if reversal.lumped:
            return None
        known, prefix = self._known, ids.bank_prefix(statement.account)
        named = match(reversal, known, reversing=True)
        for kind, detail in _details(reversal, named):
            sharing = self._index.get((prefix, reversal.amount, kind, detail), [])
            if len(sharing) > _TOO_MANY:
                return None
            fitting = [c for c in sharing if self._could_be(c, reversal, named, kind)]
            if not fitting:
                continue
            last = max(fitting, key=lambda credit: (len(credit.id), credit.id))
            if kind == "any":
                # With no detail to go by, it must be the only such credit, and of the same day.
                certain = len(fitting) == 1 and known.day(last.at) == reversal.value_date
            else:
                # Of one user's payments that are the same in everything, any will do.
                twins = {(c.at, c.user, c.invoice, c.reference) for c in fitting}
                certain = len(fitting) == 1 or (len(twins) == 1 and last.user is not None)
            return last.id if certain else None
        return None

    def _could_be(self, credit: PaymentReceived, reversal: Entry, named: Match, kind: str) -> bool:
        latest = max(reversal.value_date, reversal.booking_date)
        if credit.id in self._known.voided or self._known.day(credit.at) > latest:
            return False
        pairs = [
            (account_key(credit.account or ""), account_key(reversal.payer_account)),
            (credit.user, named.user),
            (credit.invoice, named.invoice),
        ]
        # Some banks give a reversal a reference of its own, so that these outweigh it.
        if kind not in ("bank_reference", "invoice"):
            pairs.append((_end_to_end(credit), reversal.end_to_end))
        return not any(ours and theirs and ours != theirs for ours, theirs in pairs)


def _end_to_end(credit: PaymentReceived) -> str:
    noted = _NOTED(credit.note or "")
    return noted[1] if noted else ""


def _details(reversal: Entry, named: Match) -> Iterator[tuple[str, str]]:
    """Strongest first."""
    yield "end_to_end", reversal.end_to_end
    if len(reversal.bank_reference) >= 6:
        yield "bank_reference", ids.bank_mark(False, reversal.bank_reference)
    if named.invoice:
        yield "invoice", f"{named.user} {named.invoice}"
    # The bank repeats the payer's words, often with a few of its own before or after them.
    words = reversal.reference.casefold().split()
    for before, after in sorted(((b, a) for b in range(5) for a in range(5)), key=sum):
        said = " ".join(words[before : max(len(words) - after, 0)])
        if len(said) >= 4 and re.search("[0-9]", said):
            yield "reference", said
    yield "account", account_key(reversal.payer_account)
    yield "any", "any"
