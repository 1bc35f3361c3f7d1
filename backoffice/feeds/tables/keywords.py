"""What the words in a ledger's type, status and category columns mean.

`--map FIELD.WORD=MEANING` teaches another word, or another meaning for one of these.
"""

from typing import TypeAlias

from ....rules import quoted
from .cells import Row, word
from .table import Table

Meanings: TypeAlias = dict[str, str]

IGNORED = "ignore"


def _meanings(**listed: str) -> Meanings:
    return {word(name): meaning for meaning, names in listed.items() for name in names.split(",")}


TYPES = _meanings(
    invoice="invoice, inv, sales invoice, customer invoice, accrec, si, dr, rv, debit note,"
    "debit memo, rechnung",
    credit="credit note, credit, credit memo, cr note, cn, crn, sales credit note, sales credit,"
    "accreccredit, sc, sd, dg, gutschrift",
    receipt="payment, receipt, payment received, sales receipt, customer receipt, sr, sa, dz,"
    "customer payment, payment on account, sales overpayment, sales prepayment, zahlung",
    refund="refund, customer refund, sales refund, sales payment, sp, rückzahlung, erstattung,"
    "bounced payment, returned payment, bounced cheque, unpaid direct debit, rücklastschrift",
    # The purchase and nominal ledgers, which an audit trail holds too.
    purchase="bill, bill credit note, accpay, accpaycredit, pi, pc, pp, pa, pd, pr, bp, br, cp,"
    "vp, vr, jc, jd",
    draft="quote, pro forma",
)
STATUSES = _meanings(
    cancelled="void, voided, deleted, cancelled, canceled, reversed, storniert",
    draft="draft, submitted, awaiting approval, parked, entwurf",
    paid="paid, fully paid, paid in full, settled, cleared, closed, bezahlt, ausgeglichen",
    part="part paid, partly paid, partially paid, partial, teilbezahlt",
    disputed="disputed, in dispute, strittig",
    open="open, unpaid, not paid, outstanding, overdue, past due, late, due, not due, not yet due,"
    "current, awaiting payment, authorised, authorized, approved, sent, viewed, issued, posted,"
    "active, pending, offen, fällig, überfällig",
)
RECEIPT_STATUSES = _meanings(
    cancelled="void, voided, deleted, cancelled, canceled, reversed, storniert, bounced, returned,"
    "failed",
    draft="draft, pending, scheduled, expected",
    open="paid, received, posted, cleared, settled, complete, completed, reconciled, allocated,"
    "unallocated, applied, unapplied, authorised, authorized",
)
CATEGORIES = _meanings(
    use_of_system="use of system, use of system charges, uos, duos, duos charges,"
    "distribution use of system, transportation",
    other="other, other charges, sundry, sundries, miscellaneous, misc, connection, connections,"
    "connection works, connection charges",
)
PAID_FLAGS: dict[str, bool] = {
    **dict.fromkeys(("yes", "y", "true", "ja", "paid", "x"), True),
    **dict.fromkeys(("no", "n", "false", "nein", "unpaid"), False),
}
CHOICES = {
    "type": ("invoice", "credit", "receipt", "refund", IGNORED),
    "status": ("open", "paid", "cancelled", "designated", IGNORED),
    "category": ("use_of_system", "other", IGNORED),
}
"""What a person may say that a word means."""


class Keywords:
    def __init__(self, table: Table, field: str, usual: Meanings) -> None:
        self._table, self._field = table, field
        self.taught: Meanings = {}
        for name, meaning in table.options.columns.items():
            if name.startswith(f"{field}."):
                if meaning.lower() in CHOICES[field]:
                    self.taught[word(name.partition(".")[2])] = meaning.lower()
                else:
                    table.refuse(f"--map {name} takes one of {', '.join(CHOICES[field])}")
        self.meanings = usual | self.taught

    def of(self, row: Row) -> str | None:
        """None for an empty cell, and for an unknown word, which is a fault."""
        said = word(self._table.cell(row, self._field))
        if said and said not in self.meanings:
            self.doubt(row, f"is not a known {self._field}")
        return self.meanings.get(said)

    def doubt(self, row: Row, cause: str) -> None:
        field, said = self._field, str(self._table.cell(row, self._field))
        choices = [choice for choice in CHOICES[field] if choice != "designated"]
        advice = f"say what it is with --map {field}.{word(said)[:40]}={'|'.join(choices)}"
        self._table.fault(row, field, f"{quoted(said)} {cause}; {advice}")
