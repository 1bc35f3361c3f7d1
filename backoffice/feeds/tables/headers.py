"""The usual names of columns.

A semicolon parts ranks: a header of an earlier rank names its field more plainly. Rank is asked
last, when the values and the book have not decided, and it never decides within a rank.
"""

import re
import unicodedata
from functools import lru_cache
from typing import TypeAlias

from .cells import Cell, word

Names: TypeAlias = dict[str, int]
"""Each header's key, with its rank."""


def names(listed: str) -> Names:
    ranks = enumerate(listed.split(";"))
    return {word(name): rank for rank, some in ranks for name in some.split(",")}


_USER_ID = (
    "user, user id; customer id; customer number, customer no, customer code, customer account,"
    "customer account number, customer account ref, cust id, cust no, kunnr, kundennummer,"
    "kundennr; debitor, debitorennummer, debtor id, debtor number, debtor code, client id,"
    "client code; supplier id, shipper id; account reference, account ref, a/c ref, a/c"
)
_PARTY = "customer; contact name, kunde, debtor, client; supplier, shipper"
_PARTY_NAME = "customer name, client name"
_OTHER_NAME = "supplier name, shipper name, debtor name, kundenname"
VAGUE_USER = names(
    f"contact, account name, account, konto, company, company name, name, {_OTHER_NAME}"
)
"""Each of these heads the customer in one system, and something else in another."""
CUSTOMER = names(f"{_USER_ID}; {_PARTY}; {_PARTY_NAME}; {_OTHER_NAME}")
"""Headers that no bank's statement has."""
PARTY = names(f"user, user id; {_PARTY}")
"""Each of these may head a clerk, a consumer or an agent, where another heads the debtor."""

_INVOICE = (
    "invoice, invoice number, invoice no, invoice nr, invoice num, inv no, inv number,"
    "rechnungsnummer, rechnungsnr; invoice ref, invoice reference, inv ref; invoice id, rechnung"
)
_DOCUMENT = (
    "document number, document no, doc number, doc no; journal entry; accounting document, belnr,"
    "belegnummer, belegnr; billing document; number, num, inv"
)
INVOICE = names(_INVOICE)
DOCUMENT = names(_DOCUMENT)
PERHAPS_INVOICE = names("invoice ref, invoice reference, inv ref, invoice id")
"""Each of these heads the invoice's number in one system, and another key in the next."""
OWN_NUMBER = names(f"{_DOCUMENT}, no")
"""On a receipt's row such a number is the receipt's, and names no invoice."""

_INVOICE_DATE = (
    "issued, issue date, invoice date, date issued, issued on, date of issue, inv date,"
    "rechnungsdatum; document date, doc date, bldat, belegdatum; journal entry date"
)
INVOICE_DATE = names(f"{_INVOICE_DATE}; billing date, bill date, tax point, tax point date")
_DUE = (
    "due, due date, date due, due on; net due date, net due dt; payment due, payment due date,"
    "invoice due date, due by, netdt; faedt, fällig, fällig am, fälligkeit, fälligkeitsdatum,"
    "faellig, faelligkeit, faelligkeitsdatum; nettofälligkeit"
)
_PAID_ON = (
    "settled, settled date, date settled, settled on; paid date, date paid, paid on, paid at,"
    "fully paid on date, fully paid on, bezahlt am; payment date, payment received,"
    "date of payment, zahlungsdatum, zahlungseingang; clearing date, clearing, cleared, cleared on,"
    "cleared date, date cleared, clear date, augdt, ausgleichsdatum"
)
_RECEIVED_ON = "receipt date, date received, received on, received date, eingangsdatum"
_CURRENCY = "currency, currency code, ccy, curr, crcy, währung, waehrung"

_WHOLE = "invoice amount, invoice total, invoice value, grand total, rechnungsbetrag, gesamtbetrag"
WHOLE_INVOICE = names(f"{_WHOLE}, total, total amount")
"""Amounts that are the invoice's own, even where each of its lines has a row."""
_LOCAL = (
    "amount in local currency, amount in local cur, amt in loc cur, amount in lc,"
    "amount in company code currency, dmbtr, dmshb, betrag in hauswährung, betrag in hw"
)
LOCAL_AMOUNT = names(_LOCAL)
LOCAL_CURRENCY = names("local currency, lcurr, hwaer, company code currency, hauswährung")
_GROSS = "gross, gross amount, amount gross, total gross, gross total, brutto, bruttobetrag"
WITH_TAX = names(f"{_GROSS}, grand total")
BEFORE_TAX = "amountexvat"
"""The key of every header that says outright that tax is left out."""
_PAID = "invoice amount paid; amount paid, paid amount; amount received; paid, bezahlt"
_DEBIT = "debit, debits, debit amount, dr, soll"
_CREDIT = "credit, credits, credit amount, cr, haben"
_BALANCE = "balance, running balance, saldo, kontostand"
_TYPE = (
    "type; document type, doc type; transaction type; journal entry type; invoice type, tp, blart,"
    "belegart"
)
_SIDE = "debit/credit indicator, debit/credit ind, d/c, dr/cr, shkzg, s/h, debit/credit, cr/dr"

LEDGER: dict[str, Names] = {
    "user": names(
        f"{_USER_ID}; {_PARTY}; counterparty; customer reference, customer ref; account number,"
        f"account no, account id; {_PARTY_NAME}; {','.join(VAGUE_USER)}"
    ),
    "name": names("customer name; client name; account name; kundenname; name; name 1"),
    "invoice": names(f"{_INVOICE}; {_DOCUMENT}; reference; ref; no"),
    "issued": names(
        f"{_INVOICE_DATE}; billing date, bill date; tax point, tax point date; transaction date;"
        "date, datum; posting date, budat"
    ),
    "due": names(_DUE),
    "amount": names(
        f"{_WHOLE}, {_GROSS}, {_LOCAL}, original amount; total, total amount, amount, betrag;"
        "amount in document currency, amount in doc curr, wrbtr; value"
    ),
    "debit": names(_DEBIT),
    "credit": names(_CREDIT),
    "line_amount": names(
        f"line amount; line total; instalment amount; net amount, {BEFORE_TAX}; net, amount net,"
        "netto, nettobetrag, net total"
    ),
    "quantity": names("quantity, qty"),
    "unit_amount": names("unit amount, unit price"),
    "discount": names("discount"),
    "tax": names(
        "tax amount, vat amount; vat, tax, ust, mwst, umsatzsteuer; total vat, vat total,"
        "total tax, tax total, total taxes and charges"
    ),
    "tax_type": names("tax type; tax code; t/c; vat rate; tax rate"),
    "settled": names(f"{_PAID_ON}; settlement date"),
    "paid": names(_PAID),
    "outstanding": names(
        "invoice amount due; amount due; outstanding, amount outstanding, outstanding amount;"
        "open amount, open balance, balance due, o/s amount, offener betrag, remaining amount,"
        "amount remaining, remaining balance, unpaid amount, amount unpaid"
    ),
    "status": names("payment status; paid status; status; invoice status; document status; state"),
    "type": names(_TYPE),
    "side": names(_SIDE),
    "category": names("category; charge category"),
    "currency": names(f"{_CURRENCY}; document currency, waers"),
}

RECEIPTS: dict[str, Names] = {
    "user": LEDGER["user"] | dict.fromkeys(names("payer, received from, paid by"), 99),
    "invoice": names(f"{_INVOICE}, applied to, allocated to"),
    "date": names(f"{_PAID_ON}; {_RECEIVED_ON}; value date; transaction date; date, datum"),
    "amount": names(
        "amount paid, paid amount, amount received, payment amount, receipt amount, zahlbetrag;"
        "paid, received, payment, receipt; amount, betrag, total; value"
    ),
    "reference": names(
        "receipt number, receipt no, receipt ref, payment number, payment no, payment id;"
        f"payment reference, payment ref; reference, ref; {_DOCUMENT}; no"
    ),
    "status": LEDGER["status"],
    "type": LEDGER["type"],
    "currency": LEDGER["currency"],
}
RECEIVED_ON = names(f"{_PAID_ON}, {_RECEIVED_ON}")
OF_RECEIPTS = names(
    "receipt number, receipt no, receipt ref, receipt amount, payment number, payment no,"
    f"payment id, payment amount, received from, {_RECEIVED_ON}"
)

_IN = "money in, paid in, in, receipts, deposits, eingang, gutschrift, einnahmen"
_OUT = "money out, paid out, out, payments, withdrawals, withdrawn, ausgang, belastung, ausgaben"
_VALUE_DATE = "value date, valuta, valutadatum, wertstellung"
_PAYER_ACCOUNT = (
    "partner iban, counterparty iban, payer iban, auftraggeber iban, iban auftraggeber;"
    "counterparty account, payer account, auftraggeberkonto, partner kontonummer, gegenkonto"
)
BANK: dict[str, Names] = {
    "date": names(
        "booking date, buchungsdatum, buchungstag, entry date; posting date, post date;"
        "transaction date; date, datum"
    ),
    "value_date": names(_VALUE_DATE),
    "amount": names("amount, betrag, transaction amount, umsatz; value"),
    "credit": names(f"{_IN}, {_CREDIT}"),
    "debit": names(f"{_OUT}, {_DEBIT}"),
    "side": names(_SIDE),
    "balance": names(_BALANCE),
    "reference": names(
        "verwendungszweck; zahlungsgrund; zahlungsreferenz; buchungs-details; umsatztext;"
        "buchungstext; remittance information; transaction description; description; narrative;"
        "details; transaction details; memo; payment reference; customer reference; reference;"
        "text; belegdaten; narrative 1; narrative 2; narrative 3; narrative 4; narrative 5"
    ),
    "payer": names(
        "payer, payer name, auftraggeber, auftraggebername; partnername, counterparty,"
        "counterparty name; name"
    ),
    "payer_account": names(_PAYER_ACCOUNT),
    "account": names(
        "own account, eigene iban, auftragskonto; iban; account number, account no,"
        "kontonummer; account, konto"
    ),
    "type": names("type; transaction type; subcategory"),
    "status": names("status, state"),
    "currency": names(_CURRENCY),
}
OF_BANKS = names(
    "money in, money out, paid in, paid out, withdrawals, withdrawn, sort code, buchungstext,"
    f"umsatztext, verwendungszweck, partnername, auftraggeber, {_VALUE_DATE}, {_PAYER_ACCOUNT}"
)

RATES: dict[str, Names] = {
    "date": names(
        "date changed, effective date, effective from, valid from, gültig ab, wirksam ab;"
        "date, datum, from"
    ),
    "rate": names(
        "base rate, bank rate, official bank rate, iudbedr, basiszinssatz; rate, interest rate,"
        "zinssatz"
    ),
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

LINE_DETAIL = names("description, details, item, line, line no, line number, quantity, qty")
"""Columns that suggest a row for each line of an invoice."""
NARRATIVE = names("description, details, memo, narrative, text")
BALANCE = names(_BALANCE)

EVENT: dict[str, Names] = {
    "id": names("id; event id"),
    "type": names("type; event type"),
    "at": names("at; timestamp; date time; occurred at; event date; event time; when; date; time"),
    "user": names("user; user id; customer; customer id"),
    "invoice": names("invoice; invoice number; invoice no"),
    "due": names(_DUE),
    "expires": names("expires; expiry; expiry date"),
    "currency": names(_CURRENCY),
}
"""Besides each field's own name."""

REMARKS = names("notes, comment, comments, remark, remarks, description, memo, unnamed 0")
"""Columns that an event table may carry and that mean nothing to a rulebook."""

KNOWN = frozenset(
    name
    for kind in (LEDGER, RECEIPTS, BANK, RATES, EVENT)
    for field in kind.values()
    for name in field
)

SALES = frozenset(name for kind in (LEDGER, EVENT) for field in kind.values() for name in field) - {
    *names(f"{_DEBIT}, {_CREDIT}, state")
}
"""What marks a workbook's sheet of invoices or events, among others of cash or rates."""

_MONEY = "(?:invoice|total|amount|value|betrag|gesamt|summe)+"
_TAX = "(?:vat|tax(?:es)?|ust|mwst)"
_NET = re.compile(f"{_MONEY}(?:ex|exc|excl|excluding|before|netof|without|ohne|exkl){_TAX}")
_WITH = re.compile(f"{_MONEY}(?:(?:inc|incl|including|with|inkl){_TAX}|gross|brutto)")
_TAX_AT_RATE = re.compile(f"(?:sales|output)?{_TAX}(?:amount|charged|(?:at)?[0-9]{{1,3}})?")
_BARE_NET = re.compile(f"{_MONEY}(?:net|netto)")


@lru_cache(maxsize=4096)
def key(header: Cell) -> str:
    """A header without its unit, as in `Amount (GBP)`, but with its sense, as in `(ex VAT)`."""
    text = unicodedata.normalize("NFKC", str(header)[:200])
    whole = word(re.sub(r"\b(in )?(GBP|EUR)\b", "", text, flags=re.IGNORECASE))
    if _NET.fullmatch(whole):
        return BEFORE_TAX
    if _WITH.fullmatch(whole):
        return "grossamount"
    if _BARE_NET.fullmatch(whole):
        return "netamount"
    if whole in KNOWN:
        return whole
    if _TAX_AT_RATE.fullmatch(whole):
        return "vat"
    bare = re.sub(r"\([^)]*\)|\[[^\]]*\]|[ _](in )?(GBP|EUR)$", "", text, flags=re.IGNORECASE)
    return word(bare) or word(text)
