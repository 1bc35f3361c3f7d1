"""Acting from the console: a form, then its effect, then the confirmation."""

import secrets
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

from fastapi import APIRouter, Request, Response

from ....engine import Book, Fault, NotFound, Refused, Sourced
from ....rules import FINDINGS, EventValidator, quoted
from ...feeds import reconcile
from ...feeds.layouts import confirm as confirm_layouts
from ...people.recording import triage
from ...wording import local
from ..access import person, record
from ..site import site
from .confirmation import pack, unpack, unpack_layouts
from .forms import form_for, forms_of, suggestions
from .pages import after_recording, page
from .preview import Effect, effect_of
from .tasks import by_task
from .visitor import ActedOn, Form, SignedIn, text

router = APIRouter()


def new_id() -> str:
    """One instant's events of a type go by id, so these sort by when they were made."""
    return f"console-{time.time_ns() // 1000:014x}-{secrets.token_hex(3)}"


def _entry(book: Book, values: Mapping[str, str], faults: Sequence[Fault] = ()) -> dict[str, Any]:
    form = form_for(book, values.get("type", ""))
    target = values.get("corrects") or values.get("payment") or values.get("event")
    return {
        **_row(book, values),
        "form": form,
        "values": values,
        "faults": faults,
        "suggestions": suggestions(book, form, values.get("user", "")),
        "target": book.find([target]).get(target) if target else None,
    }


def _row(book: Book, values: Mapping[str, str]) -> dict[str, Any]:
    """The invoice or cover whose button was pressed, as it stands."""
    user, held = values.get("user"), values.get("collateral") or values.get("guarantee")
    if user and (held or values.get("invoice")) and not values.get("corrects"):
        with suppress(NotFound):
            return {
                "invoices": [i for i in book.invoices(user) if i.invoice == values.get("invoice")],
                "cover": [one for one in book.collateral(user) if one.name == held],
            }
    return {"invoices": [], "cover": []}


def _as_typed(book: Book, name: str) -> dict[str, str]:
    """A recorded event, as its form would have been filled in."""
    event = book.find([name]).get(name)
    if event is None:
        raise NotFound(f"the book has no event {quoted(name)}")
    values = {k: str(v).lower() if isinstance(v, bool) else str(v) for k, v in event.items()}
    values["at"] = f"{local(event['at'], book.rulebook.zone):%Y-%m-%d %H:%M:%S}"
    defaults = {field.name: str(field.default) for field in form_for(book, event["type"]).fields}
    return defaults | {k: v for k, v in values.items() if event[k] is not None}


def _events(book: Book, values: Mapping[str, str]) -> list[dict[str, Any]]:
    """Ids and times are fixed here, so that confirming twice records them once."""
    form, note = form_for(book, values.get("type", "")), values.get("note")
    if not (replaced := values.get("corrects")):
        event = {"id": new_id(), "at": book.now().isoformat()} | form.read(values, book.rulebook)
        return [event | {"note": note} if note else event]
    before = _as_typed(book, replaced)
    names = "at", "note", *(field.name for field in form.fields)
    changed = {n: values.get(n, "") for n in names if values.get(n, "") != before.get(n, "")}
    if not changed:
        raise Refused([Fault("nothing was changed")])
    read = {"at": book.now().isoformat(), "note": note or None} | form.read(changed, book.rulebook)
    return book.correction(replaced, {name: read.get(name) for name in changed})


@router.get("/books/{book}/record")
def choose(request: Request, opened: ActedOn) -> Response:
    values = dict(request.query_params)
    if "corrects" in values:
        values = _as_typed(opened, values["corrects"]) | values
    if "type" in values:
        return page(request, "record", opened, **_entry(opened, values))
    forms = forms_of(opened.rulebook.name).values()
    return page(request, "choose", opened, tasks=by_task(forms), user=values.get("user"))


@router.post("/books/{book}/record")
def preview_event(request: Request, opened: ActedOn, form: Form) -> Response:
    values = {name: text(form, name) for name in form}
    try:
        events = [Sourced(event, None, None) for event in _events(opened, values)]
        together = len(events) > 1
        items = list(reconcile(events, opened, together=together))
        effect = effect_of(opened, items)
    except Refused as refused:
        return page(request, "record", opened, 422, **_entry(opened, values, refused.faults))
    events = [item for item in items if isinstance(item, Sourced)]
    return show_effect(
        request, opened, events, effect, more=_entry(opened, values), together=together
    )


def show_effect(
    request: Request,
    book: Book,
    events: Sequence[Sourced],
    effect: Effect,
    *,
    more: Mapping[str, Any] | None = None,
    layouts: str = "",
    changed: bool = False,
    together: bool = False,
) -> Response:
    # Values are shown as the book reads them, and not as they were typed.
    validator = EventValidator(book.rulebook)
    given = [event for event in events if event.fields["type"] not in FINDINGS]
    findings = [event.fields for event in events if event.fields["type"] in FINDINGS]
    return page(
        request,
        "preview",
        book,
        409 if changed else 200,
        **{"form": None, "tables": (), **(more or {})},
        layouts=layouts,
        events=[event.fields for event in given],
        findings=findings,
        sample=[
            validator.admit(e.fields).model_dump(mode="json", exclude_unset=True) for e in given[:8]
        ],
        effect=effect,
        parted=triage(book, events, person(request), together=together),
        together=together,
        packed=pack(events, site(request).body_limit),
        changed=changed,
        live=book.overview().live,
    )


@router.post("/books/{book}/confirm")
def confirm(request: Request, opened: ActedOn, visitor: SignedIn, form: Form) -> Response:
    events = unpack(text(form, "packed"), site(request).body_limit)
    effect = effect_of(opened, events)
    together = bool(text(form, "together"))
    layouts = unpack_layouts(text(form, "layouts"))
    if effect.new and effect.digest != text(form, "effect"):
        kept = text(form, "layouts")
        return show_effect(
            request, opened, events, effect, layouts=kept, changed=True, together=together
        )
    outcome = record(request, opened, events, together=together)
    confirm_layouts(opened, layouts, visitor.token.name)
    if effect.user is None:
        return after_recording(request, opened, outcome)
    return after_recording(request, opened, outcome, "user", id=effect.user)
