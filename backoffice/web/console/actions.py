"""Acting from the console: a form or a file, then its effect, then the confirmation."""

import secrets
import time
from collections.abc import Mapping, Sequence
from typing import Any

from fastapi import APIRouter, Request, Response
from fastapi.responses import RedirectResponse
from starlette.datastructures import FormData, UploadFile

from ....engine import Book, Fault, Refused, Sourced
from ....rules import EventValidator
from ...feeds import Options, load, parse_map
from ..site import site
from .confirmation import pack, unpack
from .forms import form_for, forms_of, suggestions
from .pages import page, to
from .preview import Effect, effect_of
from .visitor import ActedOn, Form, SignedIn, text

router = APIRouter()


def _new_id() -> str:
    """One instant's events of a type go by id, so these sort by when they were made."""
    return f"console-{time.time_ns() // 1000:014x}-{secrets.token_hex(3)}"


def _entry(book: Book, values: Mapping[str, str], faults: Sequence[Fault] = ()) -> dict[str, Any]:
    form = form_for(book, values.get("type", ""))
    target = values.get("payment") or values.get("event")
    return {
        "form": form,
        "values": values,
        "faults": faults,
        "suggestions": suggestions(book, form, values.get("user", "")),
        "target": book.find([target]).get(target) if target else None,
    }


@router.get("/books/{book}/record")
def choose(request: Request, opened: ActedOn) -> Response:
    values = dict(request.query_params)
    if "type" in values:
        return page(request, "record", opened, **_entry(opened, values))
    forms = forms_of(opened.rulebook.name).values()
    return page(request, "choose", opened, forms=forms, user=values.get("user"))


@router.post("/books/{book}/record")
def preview_event(request: Request, opened: ActedOn, form: Form) -> Response:
    values = {name: text(form, name) for name in form}
    try:
        # The id and time are fixed here, so that confirming twice records one event.
        event: dict[str, object] = {"id": _new_id(), "at": opened.now().isoformat()}
        event |= form_for(opened, values.get("type", "")).read(values, opened.rulebook)
        event |= {"note": values["note"]} if values.get("note") else {}
        events = [Sourced(event, None, None)]
        effect = effect_of(opened, events)
    except Refused as refused:
        return page(request, "record", opened, 422, **_entry(opened, values, refused.faults))
    return _preview(request, opened, events, effect, entry=_entry(opened, values))


@router.get("/books/{book}/upload")
def ask_for_files(request: Request, opened: ActedOn) -> Response:
    return page(request, "upload", opened, faults=(), values={})


@router.post("/books/{book}/upload")
def preview_files(request: Request, opened: ActedOn, form: Form) -> Response:
    files = [f for f in form.getlist("files") if isinstance(f, UploadFile) and f.filename]
    try:
        sources = [(file.filename or "", file.file) for file in files]
        read = [_unsigned(item) for item in load(sources, opened.rulebook, _options(form), opened)]
        if not read:
            raise Refused([Fault("no events were found to record" if files else "choose a file")])
        effect = effect_of(opened, read)
    except Refused as refused:
        values = {name: text(form, name) for name in form}
        return page(request, "upload", opened, 422, faults=refused.faults, values=values)
    return _preview(request, opened, [e for e in read if isinstance(e, Sourced)], effect)


def _options(form: FormData) -> Options:
    columns = [line for line in text(form, "columns").splitlines() if line.strip()]
    # `parse_map` would take any other line for the name of a file on the server.
    if not all("=" in line for line in columns):
        raise Refused([Fault("write each line as field=header", "columns")])
    chosen = [text(form, name) or None for name in ("date_order", "decimal", "encoding", "sheet")]
    try:
        return Options(parse_map(columns), *chosen)
    except ValueError as error:
        raise Refused([Fault(str(error))]) from None


def _unsigned(item: Sourced | Fault) -> Sourced | Fault:
    """Events land under the signed-in name, whoever the file names."""
    if isinstance(item, Fault):
        return item
    return item._replace(fields={k: v for k, v in item.fields.items() if k != "actor"})


def _preview(
    request: Request,
    book: Book,
    events: Sequence[Sourced],
    effect: Effect,
    *,
    entry: Mapping[str, Any] | None = None,
    changed: bool = False,
) -> Response:
    validator = EventValidator(
        book.rulebook
    )  # shows values as the book reads them, and not as they were typed
    return page(
        request,
        "preview",
        book,
        409 if changed else 200,
        **(entry or {"form": None}),
        events=[event.fields for event in events],
        sample=[
            validator.admit(e.fields).model_dump(mode="json", exclude_unset=True)
            for e in events[:8]
        ],
        effect=effect,
        parcel=pack(events, site(request).body_limit),
        changed=changed,
        live=book.overview().live,
    )


@router.post("/books/{book}/confirm")
def confirm(request: Request, opened: ActedOn, visitor: SignedIn, form: Form) -> Response:
    events = unpack(text(form, "parcel"), site(request).body_limit)
    effect = effect_of(opened, events)
    if effect.new and effect.digest != text(form, "effect"):
        return _preview(request, opened, events, effect, changed=True)
    recorded = str(opened.submit(events, actor=visitor.token.name).recorded)
    if effect.user is None:
        return RedirectResponse(to(request, opened, recorded=recorded), 303)
    return RedirectResponse(to(request, opened, "user", id=effect.user, recorded=recorded), 303)
