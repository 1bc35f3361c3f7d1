"""The page on which a person places credits, and says what is the same money."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from fastapi import APIRouter, HTTPException, Request, Response
from pydantic import TypeAdapter
from starlette.datastructures import FormData

from ....engine import Book, Fault, NotFound, Refused, Sourced
from ...feeds import ids
from ...feeds.reconciliation.worklist import Question, worklist
from ...people import Outcome
from ..access import record
from .actions import new_id
from .forms import typed
from .lists import PageNumber, Tally
from .pages import after_recording, page
from .visitor import ActedOn, Form, Viewed, text

router = APIRouter()

_PAGE = 20
_SUGGESTED = TypeAdapter(tuple[str, list[str]])


@router.get("/books/{book}/reconcile")
def show(
    request: Request, opened: Viewed, number: PageNumber = 1, recorded: Tally = None
) -> Response:
    return _page(request, opened, number, 200, recorded=recorded, faults=())


def _page(request: Request, book: Book, number: int, status: int, **more: object) -> Response:
    work = worklist(book, (number - 1) * _PAGE, _PAGE)
    more |= {"number": number, "more": work.total > number * _PAGE, "source": ids.source}
    return page(request, "reconcile", book, status, work=work, **more)


@router.post("/books/{book}/reconcile")
def decide(request: Request, opened: ActedOn, form: Form) -> Response:
    """What has been settled since the page was shown is not settled again."""
    try:
        now = opened.now().isoformat()
        events = [{"id": new_id(), "at": now, **event} for event in _decision(opened, form)]
        items = [Sourced(event, None, None) for event in events]
        outcome = record(request, opened, items) if items else Outcome()
    except Refused as refused:
        if type(refused) is not Refused:
            raise
        return _page(request, opened, 1, 422, faults=refused.faults)
    return after_recording(request, opened, outcome, "reconcile")


def _decision(book: Book, form: FormData) -> Iterator[dict[str, Any]]:
    if "apart" in form:
        yield {
            "type": "payment.separated",
            "payment": text(form, "payment"),
            "other": text(form, "apart"),
        }
        return
    work = worklist(book, limit=0) if "noted" in form else None
    for problem, debit in work.discrepancies if work else ():
        if problem.event == text(form, "noted"):
            if debit and "refund" in form:
                said = {"at": debit["at"], "user": problem.user, "amount": debit["amount"]}
                yield {"type": "payment.refunded", **said}
            else:
                yield {"type": "event.voided", "event": problem.event}
    for question in () if work else worklist(book, only=text(form, "payment")).questions:
        if text(form, "open") == str(question.amount):
            yield from _answer(book, form, question)


def _answer(book: Book, form: FormData, question: Question) -> Iterator[dict[str, Any]]:
    about = {"payment": question.payment.id}
    if "same" in form:
        yield {"type": "payment.linked", **about, "same_as": text(form, "same")}
    elif "separate" in form:
        for other in question.candidates:
            yield {"type": "payment.separated", **about, "other": other["id"]}
    elif "not_ours" in form:
        yield {"type": "payment.assigned", **about, "purpose": "not_ours"}
    else:
        parts = list(
            _suggested(book, form, question) if "to" in form else _typed(book, form, question)
        )
        yield from ({"type": "payment.assigned", **about, **part} for part in parts)
        if "remember" in form and question.new_account:
            said = {"user": parts[0]["user"], "account": question.payment.account}
            yield {"type": "account.registered", **said}


def _suggested(book: Book, form: FormData, question: Question) -> Iterator[dict[str, Any]]:
    """Each invoice takes what it lacks, and the last one the rest."""
    try:
        user, numbers = _SUGGESTED.validate_json(text(form, "to"))
    except ValueError:
        raise HTTPException(400, "the form is damaged; nothing was recorded") from None
    unpaid, left = {open.invoice: open.unpaid for open in book.invoices(user)}, question.amount
    for number in numbers[:-1]:
        if amount := min(unpaid.get(number, Decimal(0)), left):
            left -= amount
            yield {"user": user, "invoice": number, "amount": str(amount)}
    if left:
        yield {"user": user, "invoice": numbers[-1] if numbers else None}


def _typed(book: Book, form: FormData, question: Question) -> Iterator[dict[str, Any]]:
    try:
        part: dict[str, Any] = {"user": book.status(text(form, "user")).user}
    except NotFound as unknown:
        raise Refused([Fault(str(unknown), "user")]) from None
    if said := text(form, "amount"):
        try:
            part["amount"] = typed(said, "money", book.rulebook)
        except ValueError as error:
            raise Refused([Fault(str(error), "amount")]) from None
        if Decimal(part["amount"]) > question.amount:
            raise Refused([Fault(f"only {question.amount:,} is left to place", "amount")])
    yield part | {name: text(form, name) for name in ("invoice", "purpose") if text(form, name)}
