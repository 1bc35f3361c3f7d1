"""Making the first book from a register: the template, the preview, and accepting it."""

import io
from typing import Annotated

from fastapi import APIRouter, Depends, HTTPException, Request, Response
from fastapi.responses import RedirectResponse
from starlette.datastructures import FormData, UploadFile

from ....engine import Fault, Refused, load_rulebook, rulebook_names
from ...opening import Opening, parse_settings, template
from .. import first_visit
from ..downloads import attachment
from ..site import link, site
from .column_form import options_in
from .confirmation import pack_files, unpack_files
from .pages import page
from .sign_in import keep_session
from .visitor import Administrator, Form, Visitor, text

router = APIRouter()

_SETTINGS = ("cut_over", "operator")
"""Those that have a field of their own."""
_FIELDS = ("rulebook", *_SETTINGS, "settings", "columns", "date_order", "decimal")


def _founder(request: Request, visitor: Administrator) -> Visitor:
    """Later books are made by `init`, or one administrator could get round four eyes here."""
    if site(request).shelf.names():
        raise HTTPException(409, "this database has a book already; `gridcover init` adds another")
    return visitor


_Founder = Annotated[Visitor, Depends(_founder)]


@router.get("/set-up")
def ask_for_register(request: Request, _visitor: _Founder) -> Response:
    return _page(request, FormData(), 200)


@router.get("/set-up/template")
def download_template(_visitor: _Founder, rulebook: str) -> Response:
    if rulebook not in rulebook_names():
        raise HTTPException(404, "there is no such rulebook")
    return attachment(template(load_rulebook(rulebook)), "register.xlsx")


@router.post("/set-up")
def preview_or_accept(request: Request, visitor: _Founder, form: Form) -> Response:
    """The workbook travels in the form, so nothing is stored until it is accepted."""
    shown: dict[str, object] = {}
    try:
        name, content = _workbook(request, form)
        carried = pack_files([(name, io.BytesIO(content))], site(request).body_limit)
        if not carried:
            raise HTTPException(413, "this is too large for the console; use gridcover init --from")
        shown |= {"file": name, "carried": carried}
        rulebook, clock = text(form, "rulebook") or None, site(request).clock
        opening = Opening(name, content, rulebook, options_in(form), _settings(form), clock)
        preview, accepted = opening.preview(), text(form, "accepted")
        shown |= {"preview": preview, "rulebook": preview.rulebook}
        if accepted == preview.digest:
            return _accept(request, visitor, opening, text(form, "name"))
    except Refused as refused:
        return _page(request, form, 422, faults=refused.faults, **shown)
    return _page(request, form, 409 if accepted else 200, changed=bool(accepted), **shown)


def _workbook(request: Request, form: FormData) -> tuple[str, bytes]:
    given = form.get("register")
    if isinstance(given, UploadFile) and given.filename:
        return given.filename, given.file.read()
    carried = text(form, "carried")
    for name, file in unpack_files(carried, site(request).body_limit) if carried else ():
        return name, file.read()
    raise Refused([Fault("choose a workbook")])


def _settings(form: FormData) -> dict[str, str]:
    try:
        typed = parse_settings(text(form, "settings").splitlines())
    except ValueError as error:
        raise Refused([Fault(str(error), "Other settings")]) from None
    return typed | {name: value for name in _SETTINGS if (value := text(form, name))}


def _accept(request: Request, visitor: Visitor, opening: Opening, name: str) -> Response:
    shelf = site(request).shelf
    if not first_visit.invited(visitor.token):
        book = opening.accept(shelf, actor=visitor.token.name)
        return RedirectResponse(link(request, f"/books/{book.name}"), 303)
    # The journal wants a person's name, and that person a way back in.
    secret = shelf.tokens.create(name, role="administrator")
    try:
        book = opening.accept(shelf, actor=name)
    except Exception:
        shelf.tokens.revoke(name)
        raise
    first_visit.withdraw(shelf)
    request.state.gridcover_visitor = None
    response = page(request, "set_up_done", None, made=book, secret=secret, name=name)
    keep_session(request, response, shelf.tokens.sign_in(secret) or "")
    return response


def _page(request: Request, form: FormData, status: int, /, **shown: object) -> Response:
    values: dict[str, object] = {
        "rulebooks": {name: load_rulebook(name).title for name in rulebook_names()},
        "values": {name: text(form, name) for name in _FIELDS},
        "name": text(form, "name"),
        "nameless": first_visit.invited(request.state.gridcover_token),
    }
    nothing = dict.fromkeys(("faults", "file", "carried", "preview", "changed"))
    return page(request, "set_up", None, status, **(values | nothing | shown))
