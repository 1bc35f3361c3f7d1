"""Events from a table with one row for each."""

import re
from collections import Counter
from datetime import datetime
from functools import cache
from typing import Any, NamedTuple

from ....rules import Event, quoted, suggestion
from .. import ids
from . import dates, headers
from .cells import Figure, Row, word
from .columns import Field, assign
from .export import Export
from .table import Table

_NATURAL_KEYS = {
    "invoice.issued": ("invoice", "user", "invoice"),
    "collateral.lodged": ("collateral", "user", "collateral"),
}
"""Types whose facts have a name of their own, so that a changed row keeps its id."""
_TRUTH: dict[str, bool] = {
    **dict.fromkeys(("true", "yes", "y", "1", "ja", "wahr"), True),
    **dict.fromkeys(("false", "no", "n", "0", "nein", "falsch"), False),
}
_DOTTED = re.compile(r"[a-z_]{3,}\.[a-z_]{3,}", re.IGNORECASE).fullmatch
_PROSE = ("note", "reason", "reference")


class _Shape(NamedTuple):
    kind: str
    choices: tuple[str, ...] = ()


def is_event_table(table: Table) -> bool:
    chosen = table.options.columns.get("type")
    index = table.mapped(chosen) if chosen else None
    if index is None:
        index = table.find(headers.EVENT["type"])
    if index is None:
        return False
    types = {word(name) for name in table.validator.types} - {"paymentreceived"}
    values = {str(row.cells[index]) for row in table.rows}
    return "at" in table.keys or any(_DOTTED(value) or word(value) in types for value in values)


@cache
def _shapes(model: type[Event]) -> dict[str, _Shape]:
    """How to read each field, from its schema, so that an operator's own rulebook is served."""
    properties: dict[str, Any] = model.model_json_schema()["properties"]
    return {name: _shape(name, shape) for name, shape in properties.items()}


def _shape(name: str, schema: dict[str, Any]) -> _Shape:
    schema = schema.get("anyOf", [schema])[0]
    if name in ("at", "recorded_at"):
        return _Shape("time")
    if schema.get("format") == "date":
        return _Shape("date")
    if "enum" in schema:
        return _Shape("choice", tuple(schema["enum"]))
    if name in ("value", "period", "rating") or name in _PROSE:
        return _Shape(name)
    if schema.get("type") == "boolean":
        return _Shape("truth")
    if "number" in schema.get("type", ()) or schema.get("type") == "integer":
        return _Shape("percent" if "Percent" in schema.get("description", "") else "number")
    return _Shape("name")


def event_fields(table: Table) -> list[str]:
    models = table.validator.types.values()
    return list(dict.fromkeys(field for model in models for field in _shapes(model)))


def event_export(table: Table) -> Export:
    export = Export(table.faults)
    shapes = {name: _shapes(model) for name, model in table.validator.types.items()}
    kinds = {field: shape.kind for fields in shapes.values() for field, shape in fields.items()}
    _assign(table, list(kinds))
    if table.faults:
        return export
    table.drop_totals(("type", "at"), ("at",))
    table.infer(
        [field for field in table.columns if kinds[field] in ("time", "date")],
        [field for field in table.columns if kinds[field] in ("number", "percent")],
    )
    types = {word(name): name for name in shapes}
    seen = Counter[str]()
    for row in table.rows:
        typed = str(table.cell(row, "type"))
        name = types.get(word(typed), typed)
        fields: dict[str, object] = {"id": "-", "type": name or None}
        for field in shapes.get(name, ()):
            if field != "type" and table.cell(row, field) != "":
                fields[field] = _value(table, row, field, shapes[name][field])
        for field in table.columns:
            if field not in fields and table.cell(row, field) != "":
                fields[field] = str(table.cell(row, field))
        event = table.admit(row, fields)
        if event and table.cell(row, "id") != "":
            export.given.append(table.sourced(row, fields))
        elif event:
            fields["id"] = stable_id(event, seen)
            export.derived.append(table.sourced(row, fields))
    return export


def content(event: Event) -> dict[str, Any]:
    """What an event says, however its row was written."""
    return event.model_dump(mode="json", exclude={"id"}, exclude_defaults=True)


def stable_id(event: Event, seen: Counter[str]) -> str:
    """Rows that are alike are numbered, so that each of them counts."""
    if event.type in _NATURAL_KEYS:
        kind, *fields = _NATURAL_KEYS[event.type]
        return ids.named(kind, *(getattr(event, field) for field in fields))
    base = ids.ROW + ids.digest(content(event))
    seen[base] += 1
    return ids.nth(base, seen[base])


def _assign(table: Table, fields: list[str]) -> None:
    chosen = {"user" if f == "customer" else f: h for f, h in table.options.columns.items()}
    names = {field: Field(headers.EVENT.get(field, {word(field): 0})) for field in fields}
    if "at" not in table.keys and "at" not in chosen and {"date", "time"} <= set(table.keys):
        cause = "has the date and the time apart; join them in one column, `at`, or give --map at="
        table.refuse(f"{cause}HEADER and --map ignore=HEADER")
        return
    for index in sorted(assign(table, names, chosen)):
        header, key = table.headers[index], table.keys[index]
        if key and key not in headers.REMARKS and any(row.cells[index] for row in table.rows):
            # A misspelt `expires`, left out, would make a letter of credit last for ever.
            near = suggestion(header, set(fields) - table.columns.keys())
            cause = f"no event has this field{near or '.'} Name it with --map FIELD=HEADER, or"
            table.refuse(f"{cause} leave it out with --map ignore=HEADER", quoted(header)[1:-1])
    for field in ("type", "at"):
        if field not in table.columns:
            table.refuse(f"has no column for `{field}`; name it with --map {field}=HEADER")


def _value(table: Table, row: Row, field: str, shape: _Shape) -> object:
    cell = table.cell(row, field)
    match shape.kind:
        case "time":
            return (moment := table.moment(row, field)) and dates.as_time(moment)
        case "date":
            moment = table.moment(row, field)
            return moment and dates.as_day(moment, table.validator.rulebook.zone)
        case "number" | "percent":
            number = table.number(row, field, percent=shape.kind == "percent")
            return None if number is None else f"{number:f}"
        case "choice":
            return next((name for name in shape.choices if word(name) == word(cell)), str(cell))
        case "truth":
            return _TRUTH.get(word(cell), str(cell))
        case "rating":
            return None if word(cell) in ("null", "none", "withdrawn") else str(cell)
        case "period":
            return f"{cell:%Y-%m}" if isinstance(cell, datetime) else str(cell)
        case "value":
            if isinstance(cell, Figure) and "%" in cell.format:
                return f"{cell.value.scaleb(2):f}"
            # Parameters are of every kind, so only a comma that cannot group thousands is read.
            return re.sub(r"^(-?[0-9]+),([0-9]{1,2})$", r"\1.\2", str(cell))
        case "name":
            return table.name_in(row, field)
        case _:
            return str(cell)
