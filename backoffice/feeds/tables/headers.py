"""The usual names of columns. Within a field, an earlier name is preferred to a later one."""

import re
import unicodedata
from functools import lru_cache

from .cells import Cell, word


def _names(listed: str) -> tuple[str, ...]:
    return tuple(word(name) for name in listed.split(","))


_USER = _names(
    "user, user id, customer id, customer number, customer no, customer code, customer account,"
    "customer account number, customer account ref, cust id, cust no, kunnr, kundennummer,"
    "kundennr, debitor, debitorennummer, debtor id, debtor number, debtor code, client id,"
    "client code, supplier id, shipper id, account reference, account ref, a/c ref, a/c, customer,"
    "contact name, kunde, debtor, client, supplier, shipper, counterparty, customer reference,"
    "customer ref, account number, account no, account id, customer name, client name, contact,"
    "account name, account, konto, company, company name, name"
)
_INVOICE = _names(
    "invoice, invoice number, invoice no, invoice nr, invoice num, invoice ref, invoice reference,"
    "inv no, inv number, inv ref, invoice id, rechnungsnummer, rechnungsnr, rechnung,"
    "document number, document no, doc number, doc no, documentno, journal entry,"
    "accounting document, belnr, belegnummer, belegnr, billing document, number, num, inv"
)
_DUE = _names(
    "due, due date, date due, due on, net due date, net due dt, payment due, payment due date,"
    "invoice due date, due by, netdt, faedt, fällig, fällig am, fälligkeit, fälligkeitsdatum,"
    "nettofälligkeit, faellig, faelligkeit, faelligkeitsdatum"
)
_CURRENCY = _names("currency, currency code, ccy, curr, crcy, währung, waehrung")

WHOLE_INVOICE = _names(
    "invoice amount, invoice total, invoice value, total, total amount, grand total,"
    "rechnungsbetrag, gesamtbetrag"
)
"""Amounts that are the invoice's own, even where each of its lines has a row."""
LOCAL_AMOUNT = _names(
    "amount in local currency, amount in local cur, amt in loc cur, amount in lc,"
    "amount in company code currency, dmbtr, dmshb, betrag in hauswährung, betrag in hw"
)
LOCAL_CURRENCY = _names("local currency, lcurr, hwaer, company code currency, hauswährung")

LEDGER: dict[str, tuple[str, ...]] = {
    "user": _USER,
    "name": _names("customer name, client name, account name, kundenname, name, name 1"),
    "invoice": _INVOICE + _names("reference, ref, no"),
    "issued": _names(
        "issued, issue date, invoice date, date issued, issued on, date of issue, inv date,"
        "document date, doc date, journal entry date, bldat, rechnungsdatum, belegdatum,"
        "billing date, bill date, tax point, tax point date,"
        "transaction date, date, datum, posting date, budat"
    ),
    "due": _DUE,
    "amount": (
        *WHOLE_INVOICE,
        *_names("gross, gross amount, amount gross, total gross, brutto, bruttobetrag"),
        *_names("gross total, total inc vat, total incl vat, total including vat, total inc tax"),
        *_names("amount inc vat, amount incl vat, amount including vat, total incl tax"),
        *LOCAL_AMOUNT,
        *_names("original amount, amount, betrag, amount in document currency, amount in doc curr"),
        *_names("wrbtr, value"),
    ),
    "line_amount": _names("line amount, line total, net amount, net, amount net, netto"),
    "quantity": _names("quantity, qty"),
    "unit_amount": _names("unit amount, unit price"),
    "discount": _names("discount"),
    "tax": _names("tax amount, vat amount, vat, tax, ust, mwst"),
    "tax_type": _names("tax type, tax code, t/c, vat rate, tax rate"),
    "settled": _names(
        "settled, settled date, date settled, settled on, settlement date, paid date, date paid,"
        "paid on, paid at, fully paid on date, fully paid on, payment date, payment received,"
        "date of payment, clearing date, clearing, cleared, cleared on, cleared date, date cleared,"
        "clear date, augdt, ausgleichsdatum, bezahlt am, zahlungsdatum, zahlungseingang"
    ),
    "paid": _names("invoice amount paid, amount paid, paid amount, amount received, paid, bezahlt"),
    "outstanding": _names(
        "invoice amount due, amount due, outstanding, amount outstanding, outstanding amount,"
        "open amount, open balance, balance due, o/s amount, offener betrag, remaining amount,"
        "amount remaining, remaining balance, unpaid amount, amount unpaid"
    ),
    "status": _names("payment status, paid status, status, invoice status"),
    "type": _names(
        "type, document type, doc type, transaction type, journal entry type, invoice type, tp,"
        "blart, belegart"
    ),
    "side": _names("debit/credit indicator, debit/credit ind, d/c, dr/cr, shkzg, s/h"),
    "category": _names("category, charge category"),
    "currency": _CURRENCY + _names("document currency, waers"),
}

ALIASES = {
    "customer": "user",
    "at": "issued",
    "date": "issued",
    "issue": "issued",
    "issue_date": "issued",
    "invoice_date": "issued",
    "due_date": "due",
    "settled_date": "settled",
    "invoice_number": "invoice",
}
"""Other names that --map takes for a ledger's fields."""

LINE_DETAIL = _names("description, details, item, line, line no, line number, quantity, qty")
"""Columns that suggest a row for each line of an invoice."""

EVENT: dict[str, tuple[str, ...]] = {
    "id": _names("id, event id"),
    "type": _names("type, event type"),
    "at": _names("at, timestamp, date time, occurred at, event date, event time, when, date, time"),
    "user": _names("user, user id, customer, customer id"),
    "invoice": _names("invoice, invoice number, invoice no"),
    "due": _DUE,
    "expires": _names("expires, expiry, expiry date"),
    "currency": _CURRENCY,
}
"""Besides each field's own name."""

REMARKS = _names("notes, comment, comments, remark, remarks, description, memo, unnamed 0")
"""Columns that an event table may carry and that mean nothing to a rulebook."""


@lru_cache(maxsize=4096)
def key(header: Cell) -> str:
    """A header without its unit, as in `Amount (GBP)`."""
    text = unicodedata.normalize("NFKC", str(header)[:200])
    bare = re.sub(r"\([^)]*\)|\[[^\]]*\]|[ _](in )?(GBP|EUR)$", "", text, flags=re.IGNORECASE)
    return word(bare) or word(text)
