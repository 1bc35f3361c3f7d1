"""What waits for a second person, with its effect, and the switch for four eyes."""

from fastapi import APIRouter, Request, Response
from fastapi.responses import RedirectResponse

from ....engine import Book, Refused
from ... import people
from ...people.proposals import find_proposal
from ...people.second_person import may_decline, to_record, why_not_confirm
from ...to_send import waiting_letters
from ..access import person
from .lists import PAGE, Tally
from .pages import page, to
from .preview import Effect, effect_of
from .to_send import in_words
from .visitor import ActedOn, Administered, Decided, Form, Viewed, text

router = APIRouter()


@router.get("/books/{book}/proposals")
def list_proposals(
    request: Request, opened: Viewed, made: str = "", done: str = "", recorded: Tally = None
) -> Response:
    found = {proposal.id: proposal for proposal in people.proposals(opened)}
    return page(
        request,
        "proposals",
        opened,
        asked=people.four_eyes(opened),
        waiting=[p for p in found.values() if p.state == "open"],
        decided=[p for p in reversed(found.values()) if p.state != "open"][:PAGE],
        made=found.get(made),
        done=found.get(done),
        recorded=recorded,
    )


@router.get("/books/{book}/proposal")
def show_proposal(request: Request, opened: Viewed, id: str) -> Response:
    return _review(request, opened, find_proposal(opened, id))


@router.post("/books/{book}/proposal/confirm")
def confirm_proposal(request: Request, opened: Decided, form: Form) -> Response:
    proposal = find_proposal(opened, text(form, "id"))
    effect = None if why_not_confirm(proposal, person(request)) else _effect(opened, proposal)
    if effect and effect.digest != text(form, "effect"):
        return _review(request, opened, proposal, changed=True)
    people.confirm(opened, proposal.id, person(request))
    return RedirectResponse(to(request, opened, "proposals", done=proposal.id), 303)


@router.post("/books/{book}/proposal/decline")
def decline_proposal(request: Request, opened: ActedOn, form: Form) -> Response:
    proposal = people.decline(opened, text(form, "id"), person(request), text(form, "reason"))
    return RedirectResponse(to(request, opened, "proposals", done=proposal.id), 303)


@router.post("/books/{book}/four-eyes")
def switch_four_eyes(request: Request, opened: Administered, form: Form) -> Response:
    made = people.set_four_eyes(opened, text(form, "state") != "off", person(request))
    return RedirectResponse(to(request, opened, "proposals", made=made and made.id), 303)


def _effect(book: Book, proposal: people.Proposal) -> Effect | None:
    if proposal.state != "open" or not proposal.events:
        return None
    return effect_of(book, to_record(book, proposal))


def _review(
    request: Request, book: Book, proposal: people.Proposal, *, changed: bool = False
) -> Response:
    try:
        effect, faults = _effect(book, proposal), ()
    except Refused as refused:
        effect, faults = None, refused.faults
    letters = [x for x in waiting_letters(book) if x.proposal and x.proposal.id == proposal.id]
    return page(
        request,
        "proposal",
        book,
        409 if changed else 200,
        proposal=proposal,
        targets=book.find(event["event"] for event in proposal.events if "event" in event),
        letters=in_words(request, book, letters[:PAGE]),
        effect=effect,
        faults=faults,
        changed=changed,
        obstacle=why_not_confirm(proposal, person(request)),
        may_decline=may_decline(proposal, person(request)),
    )
