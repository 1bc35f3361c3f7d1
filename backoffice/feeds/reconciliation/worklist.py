"""What reconciliation leaves for a person, with all that they need to decide it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from ....engine import Book, Problem
from ....rules import ZERO, EventValidator
from .facts import Facts, Fields, Payment
from .findings import COVER_DOUBT
from .ranking import Ranking, Suggestion, payer

_LATELY = 10


@dataclass
class Question:
    """A credit that is nobody's, or with `held` a payment that may repeat another."""

    payment: Payment
    held: bool
    amount: Decimal
    payer: str
    why: str
    candidates: Sequence[Fields]
    suggestions: list[Suggestion] = field(default_factory=list[Suggestion])
    new_account: bool = False

    @property
    def says_cover(self) -> bool:
        return self.why == COVER_DOUBT


class Discrepancy(NamedTuple):
    problem: Problem
    debit: Fields | None
    """The debit that may be a refund."""


class Worklist(NamedTuple):
    questions: list[Question]
    total: int
    discrepancies: list[Discrepancy]
    linked: list[tuple[Fields, list[Fields]]]
    """The latest payments that were linked, each with its repeats."""
    users: dict[str, str | None]


def worklist(
    book: Book, offset: int = 0, limit: int | None = None, *, only: str | None = None
) -> Worklist:
    """The largest sums come first. `only` keeps to the question about that payment."""
    facts, problems = Facts(EventValidator(book.rulebook), book), book.exceptions()
    found, asked = facts.findings(), list[Question]()
    assigned: dict[str, Decimal] = {}
    for event in facts.live("payment.assigned"):
        taken = assigned.get(event["payment"], ZERO)
        assigned[event["payment"]] = taken + Decimal(event.get("amount", 0))
    for problem in (
        p for p in problems if (p.held or p.unmatched_payment) and only in (None, p.event)
    ):
        payment = facts.payments[problem.event or ""]
        finding = found.get(payment.id, {})
        placed = sum((Decimal(part["amount"]) for part in finding.get("parts", ())), ZERO)
        left = payment.amount - assigned.get(payment.id, placed)
        candidates = (
            list(book.find(finding["candidates"]).values()) if "candidates" in finding else []
        )
        why = (
            ""
            if candidates
            else finding.get("reason") or payment.note.partition("not matched: ")[2]
        )
        amount = Decimal(finding.get("held", left if left > 0 else payment.amount))
        asked.append(Question(payment, problem.held, amount, payer(payment), why, candidates))
    asked.sort(key=lambda question: (-question.amount, question.payment.id))
    shown = asked[offset:][:limit]
    ranking = Ranking(facts, book) if any(not question.held for question in shown) else None
    for question in shown:
        if ranking and not question.held:
            credit = question.payment
            question.suggestions = ranking.suggestions(credit, question.amount)
            question.new_account = bool(credit.account) and not ranking.is_registered(credit)
    noted = {event["id"]: event for event in facts.of("discrepancy.noted")}
    debits = {debit["id"]: debit for debit in facts.of("debit.booked")}
    discrepancies = [
        Discrepancy(problem, debits.get(noted[problem.event].get("debit")))
        for problem in problems
        if problem.event in noted
    ]
    users = ranking.names if ranking else {}
    return Worklist(shown, len(asked), discrepancies, _linked(facts, book), users)


def _linked(facts: Facts, book: Book) -> list[tuple[Fields, list[Fields]]]:
    standing = {finding["id"] for finding in facts.findings().values() if "repeats" in finding}
    latest = [f for f in facts.of("payment.reconciled") if f["id"] in standing][-_LATELY:]
    groups = [[f["payment"], *(repeat["event"] for repeat in f["repeats"])] for f in latest[::-1]]
    events = book.find(id for group in groups for id in group)
    return [
        (events[first], [events[id] for id in others if id in events])
        for first, *others in groups
        if first in events
    ]
