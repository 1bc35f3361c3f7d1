"""Whose an unassigned credit may be, likeliest first, for a person to choose."""

import re
from collections import defaultdict
from decimal import Decimal
from difflib import SequenceMatcher
from operator import attrgetter
from typing import NamedTuple

from ....engine import Book, OpenInvoice
from ..bank.statement import account_key
from ..tables.cells import spelling
from . import references
from .facts import Facts, Payment
from .matching import Matcher
from .subsets import adding_up

_PAYER = re.compile("; from ([^;]*)").search
_DIGITS = re.compile("[0-9]{3,}").findall
_GENERIC = frozenset(("ltd", "limited", "plc", "llp", "gmbh", "ag", "kg", "co", "the", "uk", "and"))
_SHOWN = 4


class Suggestion(NamedTuple):
    score: int
    user: str
    name: str | None
    invoices: list[OpenInvoice]
    reasons: list[str]


def payer(credit: Payment) -> str:
    noted = _PAYER(credit.note)
    return noted[1] if noted else ""


class Ranking:
    def __init__(self, facts: Facts, book: Book) -> None:
        self._matcher = Matcher(facts)
        self.names: dict[str, str | None] = {}
        self._known_as: dict[str, set[str]] = defaultdict(set)
        for event in (*facts.live("user.registered"), *facts.live("alias.registered")):
            user = event["user"]
            self.names[user] = event.get("name") or self.names.get(user)
            self._known_as[user] |= {user, *(event[n] for n in ("name", "alias") if n in event)}
        self._open: dict[str, list[OpenInvoice]] = defaultdict(list)
        for invoice in book.invoices():
            self._open[invoice.user].append(invoice)
        self._paid_from: dict[str, set[str]] = defaultdict(set)
        assigned = {e["payment"]: e.get("user") for e in facts.live("payment.assigned")}
        for paid in facts.payments.values():
            if paid.account and (user := assigned.get(paid.id, paid.user)):
                self._paid_from[account_key(paid.account)].add(user)

    def is_registered(self, credit: Payment) -> bool:
        return bool(self._matcher.owners(credit.account, credit.day))

    def suggestions(self, credit: Payment, amount: Decimal) -> list[Suggestion]:
        owners = self._matcher.owners(credit.account, credit.day)
        said = _words(f"{payer(credit)} {credit.reference}")
        keys = {key for key, _, _ in references.keys(credit.reference)}
        digits = {number.lstrip("0") for number in _DIGITS(credit.reference)}
        found: list[Suggestion] = []
        for user, name in self.names.items():
            invoices = self._open.get(user, [])
            named = [i for i in invoices if references.key(i.invoice) in keys]
            hinted = [i for i in invoices if _last(i) in digits]
            fitting = _fitting(named or hinted, amount) or _fitting(invoices, amount)
            likeness = max(_likeness(_words(known), said) for known in self._known_as[user])
            signs = {
                "its registered account": 5 * (user in owners),
                "it has paid from this account before": 4
                * (user not in owners and user in self._paid_from[account_key(credit.account)]),
                "the reference names its invoice": 5 * bool(named),
                "the reference resembles its invoice number": 2 * bool(hinted and not named),
                "the payer's name": likeness,
                "the amount": 3 * bool(fitting) - (len(fitting) > 1),
            }
            if score := sum(signs.values()):
                reasons = [sign for sign, weight in signs.items() if weight]
                found.append(Suggestion(score, user, name, fitting or named or hinted[:1], reasons))
        return sorted(found, key=lambda one: (-one.score, one.user))[:_SHOWN]


def _last(invoice: OpenInvoice) -> str:
    return references.key(invoice.invoice).rpartition(" ")[2]


def _fitting(invoices: list[OpenInvoice], amount: Decimal) -> list[OpenInvoice]:
    single = [invoice for invoice in invoices if invoice.unpaid == amount][:1]
    return single or adding_up(invoices, amount, attrgetter("unpaid"), attrgetter("due"))


def _words(text: str) -> list[str]:
    return [word for word in spelling(text).split() if word not in _GENERIC]


def _likeness(name: list[str], said: list[str]) -> int:
    """Banks cut names short. Many share a word such as Energy, so the first must agree."""

    def has(word: str) -> bool:
        return any(
            word == other
            or (len(other) >= 4 and word.startswith(other))
            or (other[0] == word[0] and SequenceMatcher(None, word, other).ratio() > 0.85)
            for other in said
        )

    if not name or not has(name[0]):
        return 0
    return 4 if all(map(has, name)) else 3
