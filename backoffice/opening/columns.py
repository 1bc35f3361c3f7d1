"""The columns of the other lists: collateral, guarantees, open invoices, clearings and rates."""

# fmt: off

from dataclasses import replace
from datetime import date

from ...rules import EventValidator
from .layout import Column, Sheet, fitted
from .user_columns import BY_MOODYS, BY_SP, MOODYS, NAMES, REMARK, SP, USER, USERS

_HOLDER = replace(USER, note="One of the accounts on the sheet Users.")
_NAME = Column("name", "Name", "text", also=NAMES, offered=False)
_CURRENCY = Column("currency", "Currency", "text", also="ccy, währung", offered=False)
_EXPIRY = "expiry date, expires on, valid until, end date, ablauf, gültig bis"
_LODGED = "date lodged, lodged on, received, date received, start date, hinterlegt"


def _standing(live: str, gone: str) -> Column:
    choices = dict.fromkeys(live.split(", "), "live") | dict.fromkeys(gone.split(", "), "gone")
    return Column("standing", "Status", "text", also="state", choices=choices, offered=False)


_HELD = _standing(
    "Held, Live, Active, Current, Valid, In force, OK",
    "Released, Returned, Cancelled, Expired, Ended",
)

COLLATERAL = Sheet(
    "collateral", "Collateral", "security, securities, cover, sicherheiten", "collateral.lodged",
    (
        _HOLDER,
        Column(
            "kind", "Type", "text", "What it is.", "Letter of credit",
            "collateral type, form, art", "collateral.lodged:kind", required=True,
            choices={
                "Cash deposit": "cash", "Deposit": "cash", "Escrow account": "escrow",
                "LC": "letter_of_credit", "LoC": "letter_of_credit", "SBLC": "letter_of_credit",
                "Standby letter of credit": "letter_of_credit", "Bankgarantie": "bank_guarantee",
            },
        ),
        Column(
            "collateral", "Reference", "name", "Its number, by which it is amended or released.",
            "LC/0001", "ref, number, instrument, referenz", "collateral.lodged:collateral",
            required=True,
        ),
        Column(
            "amount", "Amount", "money", "What is left of it after any draw or release.", 250000,
            "value, amount held, betrag", "collateral.lodged:amount", required=True,
        ),
        Column(
            "at", "Lodged", "date",
            "When you received it. Its term is checked from then, so give the real date.",
            date(2026, 1, 15), _LODGED,
        ),
        Column(
            "issued", "Issued", "date", "When a letter's term began, if before it was lodged.",
            None, "issue date, date issued", "collateral.lodged:issued",
        ),
        Column(
            "expires", "Expiry", "date", "The last day on which it counts.", date(2027, 1, 14),
            _EXPIRY, "collateral.lodged:expires",
        ),
        Column(
            "issuer", "Issuing bank", "text", "Who issued it or holds it.", "Example Bank", "bank",
            "collateral.lodged:issuer",
        ),
        Column(
            "bank_rating", "Bank rating", "text", "The issuing bank's long-term rating.", "A+", "",
            "collateral.lodged:bank_rating", choices=SP | MOODYS,
        ),
        Column(
            "bank_approved", "Bank approved", "flag",
            "Yes if you accept the bank although its rating is too low.", None, "",
            "collateral.lodged:bank_approved",
        ),
        Column(
            "effectiveness", "Effectiveness", "percent",
            "For the type Other: the percentage of it that counts.", None, "",
            "collateral.lodged:effectiveness",
        ),
        Column(
            "replaces", "Replaces", "name", "The reference of the letter that this one renews.",
            None, "", "collateral.lodged:replaces",
        ),
        Column(
            "country", "Country", "text", "Where the bank or the account is, as two letters.",
            "AT", "land", "collateral.lodged:country",
        ),
        Column(
            "cross_holding", "Cross-holding", "percent",
            "The percentage that the bank and the user hold of each other.", 0, "",
            "collateral.lodged:cross_holding",
        ),
        Column(
            "rated", "Bank is rated", "flag", "No if the bank has no rating.", "Yes", "",
            "collateral.lodged:rated",
        ),
        REMARK, _NAME, _CURRENCY, _HELD,
    ),
    open_ended=True,
)

GUARANTEES = Sheet(
    "guarantees", "Guarantees", "parent guarantees, parent company guarantees, pcgs",
    "guarantee.lodged",
    (
        _HOLDER,
        Column(
            "guarantee", "Reference", "name", "The guarantee's number.", "PCG/0001", "ref, number",
            "guarantee.lodged:guarantee", required=True,
        ),
        Column(
            "provider", "Guarantor", "name",
            "Its account if it is a user, else a name. Write it the same way on each row.",
            "Example Holdings", "parent, parent company", "guarantee.lodged:provider",
            required=True,
        ),
        Column(
            "amount", "Amount", "money", "Its cap. Leave it empty if it has none.", 500000,
            "cap, limit, value", "guarantee.lodged:amount",
        ),
        Column(
            "at", "Lodged", "date", "When you received it. The order of guarantees matters.",
            date(2025, 4, 1), _LODGED,
        ),
        Column(
            "expires", "Expiry", "date", "The last day on which it counts.", None, _EXPIRY,
            "guarantee.lodged:expires",
        ),
        Column(
            "provider_sp", "Guarantor's S&P", "text", "The allowance comes from this rating.",
            "A-", "guarantor s&p", "rating.set:rating", fixed=BY_SP, about="provider", choices=SP,
        ),
        Column(
            "provider_moodys", "Guarantor's Moody's", "text", "Of two ratings the lower applies.",
            None, "guarantor moody's", "rating.set:rating", fixed=BY_MOODYS, about="provider",
            choices=MOODYS,
        ),
        Column(
            "provider_score", "Guarantor's score", "number", "Its Credit Assessment Score.", None,
            "guarantor score", "assessment.received:score", about="provider",
        ),
        Column(
            "mode", "Mode", "text", "In place of the user's own allowance, or added to it.",
            "Substitute", "", "guarantee.lodged:mode",
        ),
        Column(
            "country", "Country", "text", "The guarantor's country, as two letters.", "GB", "",
            "guarantee.lodged:country",
        ),
        Column(
            "country_sp", "Country's S&P", "text", "Outside GB the country needs a rating.", None,
            "", "sovereign_rating.set:rating", fixed=BY_SP, about="country", choices=SP,
        ),
        Column(
            "country_moodys", "Country's Moody's", "text", "Of two ratings the lower applies.",
            None, "", "sovereign_rating.set:rating", fixed=BY_MOODYS, about="country",
            choices=MOODYS,
        ),
        Column(
            "legal_opinion", "Legal opinion", "flag", "Yes if you hold one; needed outside GB.",
            "No", "", "guarantee.lodged:legal_opinion",
        ),
        Column(
            "enforceable", "Enforceable", "flag",
            "No unless it is unconditional and enforceable in the UK.", "Yes", "",
            "guarantee.lodged:enforceable",
        ),
        REMARK, _NAME, _CURRENCY, _HELD,
    ),
    open_ended=True,
)

INVOICES = Sheet(
    "invoices", "Open invoices", "invoices, open items, debtors, receivables, offene posten",
    "invoice.issued",
    (
        _HOLDER,
        Column(
            "invoice", "Invoice No", "name",
            "Its number exactly as your ledger exports it, so that the two are known as one.",
            "INV-0001", "invoice number, invoice ref, inv no, document no, document number,"
            "number, reference, rechnungsnummer", "invoice.issued:invoice", required=True,
        ),
        Column(
            "at", "Invoice date", "date", "The date on it.", date(2026, 3, 9),
            "issued, issue date, date issued, document date, date, rechnungsdatum", required=True,
        ),
        Column(
            "due", "Due date", "date", "When it must be paid.", date(2026, 3, 23),
            "payment due, due on, fällig, fälligkeit", "invoice.issued:due", required=True,
        ),
        Column(
            "amount", "Amount", "money",
            "The whole invoice, with VAT. A credit note not yet used is a negative amount.", 125000,
            "invoice amount, invoice total, total, grand total, gross, gross amount,"
            "original amount, amount inc vat, amount incl vat, total inc vat, betrag, brutto",
            "invoice.issued:amount", required=True,
        ),
        Column(
            "outstanding", "Outstanding", "money", "What is still unpaid. If it is empty, all.",
            25000, "amount outstanding, balance, balance due, amount due, open amount, unpaid,"
            "offener betrag",
        ),
        Column("paid", "Paid", "money", also="amount paid, paid amount, bezahlt", offered=False),
        Column(
            "disputed", "In dispute", "money", "How much of it is in a Designated Dispute.", None,
            "amount in dispute, disputed amount", "invoice.disputed:amount",
        ),
        Column(
            "category", "Category", "text", "If it is empty, use of system.", "Use of system",
            "charge category", "invoice.issued:category",
            choices=dict.fromkeys(["UoS", "DUoS"], "use_of_system"),
        ),
        _NAME, _CURRENCY,
        _standing(
            "Open, Unpaid, Outstanding, Overdue, Due, Not due, Current, Awaiting payment",
            "Cancelled, Void, Voided, Draft, Deleted",
        ),
    ),
)

CLEARINGS = Sheet(
    "clearings", "Clearings", "clearing, turnover", "clearing.completed",
    (
        _HOLDER,
        Column(
            "period", "Period", "month", "The month cleared. Give the latest twelve.", "2026-01",
            "month, monat", "clearing.completed:period", required=True,
        ),
        Column(
            "turnover_mwh", "Turnover MWh", "number", "That month's turnover.", 18500,
            "turnover, umsatz", "clearing.completed:turnover_mwh", required=True,
        ),
        Column(
            "balancing_cost", "Balancing cost", "money", "Without tax. It may be negative.", 42000,
            "", "clearing.completed:balancing_cost", required=True,
        ),
        Column(
            "call_off_cost", "Call-off cost", "money", "Without tax.", None, "",
            "clearing.completed:call_off_cost",
        ),
        Column(
            "round", "Round", "text", "The latest clearing that the month has had.", "First", "",
            "clearing.completed:round",
        ),
        _NAME, _CURRENCY,
    ),
)

BASE_RATES = Sheet(
    "base_rates", "Base rates", "base rate, bank rate, rates, basiszinssatz", "base_rate.set",
    (
        Column(
            "at", "From", "date", "The day from which it applied. Go back at least a year.",
            date(2025, 12, 18), "date, date changed, effective, ab", required=True,
        ),
        Column(
            "rate", "Rate", "percent", "The central bank's rate, in percent.", 3.75,
            "base rate, bank rate", "base_rate.set:rate", required=True,
        ),
    ),
)


def sheets(validator: EventValidator) -> list[Sheet]:
    """The lists that a register may hold under this rulebook."""
    every = (USERS, COLLATERAL, GUARANTEES, INVOICES, CLEARINGS, BASE_RATES)
    return [found for sheet in every if (found := fitted(sheet, validator))]
