"""A form for each type of event, made from the rulebook's own JSON Schema."""

import re
from collections.abc import Mapping
from contextlib import suppress
from functools import cache
from typing import Any, NamedTuple

from fastapi import HTTPException

from ....engine import Book, Fault, NotFound, Refused, load_rulebook
from ....rules import FINDINGS, AnyRulebook, quoted
from ...feeds import schema
from ...feeds.tables.numbers import readings
from ...feeds.tables.typed import typed_day, typed_number, typed_time
from ...wording import figure, label
from . import holdings

_LABELS = {
    "account": "Bank account",
    "collateral": "Collateral reference",
    "event": "Event id",
    "guarantee": "Guarantee reference",
    "invoice": "Invoice number",
    "payment": "Payment id",
    "user": "User id",
}
_SUGGESTED_USERS = 200


class Field(NamedTuple):
    name: str
    label: str
    kind: str
    """`text`, `number` (whole), `money`, `percent`, `quantity`, `date`, `time`, `choice`,
    `boolean`, or `setting` for a parameter's value, which may be any of them."""
    required: bool
    hint: str
    choices: list[tuple[str, str]]
    default: str
    nullable: bool
    """Whether it must be given, but may be null: blank then means null."""


class EventForm(NamedTuple):
    type: str
    meaning: str
    fields: list[Field]

    def read(self, values: Mapping[str, str], rulebook: AnyRulebook) -> dict[str, object]:
        """The event, with `at` if that is given. Raises `Refused` for what cannot be read."""
        event: dict[str, object] = {"type": self.type}
        event |= {field.name: None for field in self.fields if field.nullable}
        faults: list[Fault] = []
        for name, kind in [*((field.name, field.kind) for field in self.fields), ("at", "time")]:
            if value := values.get(name, ""):
                try:
                    event[name] = typed(value, kind, rulebook)
                except ValueError as error:
                    faults.append(Fault(str(error), name))
        if faults:
            raise Refused(faults)
        return event


def typed(text: str, kind: str, rulebook: AnyRulebook) -> str | bool:
    """A field as people type it or as we print it. Raises `ValueError` with the cause."""
    match kind:
        case "boolean" if text in ("true", "false"):
            return text == "true"
        case "date":
            return typed_day(text, rulebook.zone)
        case "time":
            return typed_time(text, rulebook.zone)
        case "money" | "percent" | "quantity":
            return typed_number(text, kind, rulebook.currency)
        case "setting" if readings(text):
            return typed_number(text, "percent" if "%" in text else "quantity", rulebook.currency)
        case _:
            return text


@cache
def forms_of(rulebook: str) -> dict[str, EventForm]:
    return {
        name: EventForm(
            name,
            re.sub("`(.*?)`", r"“\1”", shape.get("description", "")),
            [
                _field(field, spec, field in shape["required"])
                for field, spec in shape["properties"].items()
                if field not in holdings.ENVELOPE
            ],
        )
        for name, shape in schema(load_rulebook(rulebook))["$defs"].items()
        if name not in (*FINDINGS, "debit.booked")
    }


def form_for(book: Book, type_name: str) -> EventForm:
    found = forms_of(book.rulebook.name).get(type_name)
    if found is None:
        raise HTTPException(404, f"{book.rulebook.name} has no event {quoted(type_name)}")
    return found


def _field(name: str, spec: dict[str, Any], required: bool) -> Field:
    options: list[dict[str, Any]] = spec.get("anyOf", [spec])
    shape, nullable = options[0], required and {"type": "null"} in options
    kind, hint = "text", shape.get("description", "")
    choices = [(str(choice), label(str(choice))) for choice in shape.get("enum", ())]
    if choices:
        kind = "choice"
    elif shape.get("type") == "boolean":
        kind, choices = "boolean", [("true", "Yes"), ("false", "No")]
    elif shape.get("format") == "date":
        kind, hint = "date", hint or "Such as 16/03/2026 or 16 Mar 2026"
    elif shape.get("pattern", "").startswith("^[0-9]{4}-[0-9]{2}-[0-9]{2}"):
        kind, hint = "time", "Such as 16/03/2026 or 16/03/2026 15:02"
    elif name == "value":
        kind = "setting"
    elif "number" in shape.get("type", ()):
        kind = {"Money": "money", "Percent": "percent"}.get(re.split(r"\W", hint)[0], "quantity")
    elif shape.get("type") == "integer":
        kind = "number"
        if "minimum" in shape and "maximum" in shape:
            hint = f"{shape['minimum']} to {shape['maximum']}"
    default = spec.get("default")
    return Field(
        name=name,
        label=_LABELS.get(name) or label(name),
        kind=kind,
        required=required and not nullable,
        hint="Leave it blank for none" if nullable else hint,
        choices=choices,
        default="" if default is None else str(default).lower() if kind == "boolean" else default,
        nullable=nullable,
    )


def suggestions(book: Book, form: EventForm, user: str) -> dict[str, dict[str, str]]:
    """For some fields, the values that the book knows, each with a few words on it."""
    found: dict[str, dict[str, str]] = {}
    if form.type == "parameter.set":
        found["name"] = {s.name: f"{s.meaning}: {s.value}" for s in book.parameters()}
    elif form.type == "notice.received":
        found["kind"] = {name: kind.meaning for name, kind in book.rulebook.notices.items()}
    if not user:
        found["user"] = {s.user: s.name or "" for s in book.users(limit=_SUGGESTED_USERS)}
    elif not form.type.endswith((".lodged", "invoice.issued")):  # those name something new
        with suppress(NotFound):
            cover = book.collateral(user)
            found["invoice"] = {i.invoice: figure(i.unpaid) for i in book.invoices(user)}
            found["collateral"] = {h.name: figure(h.amount) for h in cover if not h.guarantor}
            found["guarantee"] = {h.name: h.guarantor for h in cover if h.guarantor}
    return found
