"""Users' contacts and the operator's letterhead, each with its changes."""

from collections.abc import Mapping, Sequence
from typing import Any

from fastapi import APIRouter, Request, Response
from fastapi.responses import RedirectResponse
from starlette.datastructures import FormData

from ....engine import Book, Fault, Refused
from ...delivery import contacts as kept
from ...delivery import without_contact
from ...delivery.config import configured_addresses
from ...delivery.directory import directory
from ...delivery.environment import addresses_contract_manager, languages
from ..access import person
from ..site import site
from .lists import PAGE, PageNumber
from .morning import GLANCE
from .pages import page, to
from .user_page import UserId
from .visitor import Administered, Decided, Form, Viewed, text

router = APIRouter()


@router.get("/books/{book}/contacts")
def list_contacts(
    request: Request, opened: Viewed, q: str = "", number: PageNumber = 1
) -> Response:
    config, search = site(request).config, q.strip()
    entries, missing = directory(opened, config), without_contact(opened, config)
    if search:
        matching = {status.user for status in opened.users(search=search)}
        entries = [entry for entry in entries if entry.key in matching]
    lacking = {*missing}
    entries.sort(key=lambda entry: entry.key not in lacking)
    shown = entries[(number - 1) * PAGE :][:PAGE]
    return page(
        request,
        "contacts",
        opened,
        entries=[(entry, _name(opened, entry.key), entry.key in lacking) for entry in shown],
        lacking=len(lacking),
        operator=kept.texts(kept.operator_details(opened), kept.OPERATOR_FIELDS),
        languages=languages(opened.rulebook.name),
        changes=kept.changes(opened)[:GLANCE],
        q=search,
        number=number,
        more=len(entries) > number * PAGE,
        **_SHARED,
    )


@router.get("/books/{book}/contact")
def show_contact(request: Request, opened: Viewed, user: UserId, saved: str = "") -> Response:
    return _form_page(request, opened, user, saved=saved)


@router.post("/books/{book}/contact")
def change_contact(request: Request, opened: Decided, form: Form) -> Response:
    return _save(request, opened, text(form, "id"), form)


@router.get("/books/{book}/letterhead")
def show_letterhead(request: Request, opened: Viewed, saved: str = "") -> Response:
    return _form_page(request, opened, None, saved=saved)


@router.post("/books/{book}/letterhead")
def change_letterhead(request: Request, opened: Administered, form: Form) -> Response:
    return _save(request, opened, None, form)


_SHARED: dict[str, Any] = {
    "authority": kept.AUTHORITY,
    "labels": kept.OPERATOR_FIELDS | kept.CONTACT_FIELDS,
}


def _name(book: Book, key: str) -> str:
    return "The Authority" if key == kept.AUTHORITY else book.status(key).name or key


def _fields(book: Book, user: str | None) -> dict[str, str]:
    """Less those that mean nothing under this book's rules."""
    spare: set[str] = set()
    if len(languages(book.rulebook.name)) == 1:
        spare |= {"language", "agreement_de"}
    if not addresses_contract_manager(book.rulebook.name):
        spare.add("contract_manager")
    fields = kept.OPERATOR_FIELDS if user is None else kept.contact_fields(user)
    return {name: label for name, label in fields.items() if name not in spare}


def _version(book: Book, user: str | None) -> str:
    return str(next((change.seq for change in kept.changes(book) if change.user == user), 0))


def _save(request: Request, book: Book, user: str | None, form: FormData) -> Response:
    values = {name: text(form, name) for name in _fields(book, user) if name in form}
    # An old form would put back the address that someone else has just replaced.
    if text(form, "version") != _version(book, user):
        return _form_page(request, book, user, 409)
    actor = person(request).name
    try:
        if user is None:
            changed = kept.set_operator_details(book, values, actor=actor)
        else:
            changed = kept.set_contact(book, user, values, actor=actor)
    except Refused as refused:
        return _form_page(request, book, user, 422, typed=values, faults=refused.faults)
    path, saved = "letterhead" if user is None else "contact", "yes" if changed else "same"
    return RedirectResponse(to(request, book, path, id=user, saved=saved), 303)


def _form_page(
    request: Request,
    book: Book,
    user: str | None,
    status: int = 200,
    *,
    saved: str = "",
    typed: Mapping[str, str] | None = None,
    faults: Sequence[Fault] = (),
) -> Response:
    fields, configured = _fields(book, user), ()
    if user is None:
        memo = kept.operator_details(book)
    else:
        memo = kept.contacts(book).get(user, {})
        recipient = "authority" if user == kept.AUTHORITY else "user"
        configured = configured_addresses(site(request).config).configured(
            book.name, recipient, user
        )
    return page(
        request,
        "contact",
        book,
        status,
        user=user,
        name="Letterhead" if user is None else _name(book, user),
        role="administrator" if user is None else "approver",
        fields=fields,
        values=kept.texts(memo, fields) | dict(typed or {}),
        configured=configured,
        faults=faults,
        saved=saved,
        stale=status == 409,
        version=_version(book, user),
        languages=languages(book.rulebook.name),
        changes=[change for change in kept.changes(book) if change.user == user],
        **_SHARED,
    )
