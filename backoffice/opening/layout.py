"""How a register's sheets and columns are described, and which of them a rulebook takes."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from typing import Any, Literal, TypeAlias, get_args, get_origin

from ...rules import Event, EventValidator
from ..delivery.environment import languages
from ..feeds.tables.cells import word
from ..wording import label

Kind: TypeAlias = Literal["name", "text", "money", "number", "percent", "date", "month", "flag"]

LANGUAGES = {"English": "en", "German": "de", "Deutsch": "de"}


def keys(listed: str) -> frozenset[str]:
    return frozenset(filter(None, map(word, listed.split(","))))


@dataclass(frozen=True)
class Column:
    name: str
    """What `--map` calls it."""
    header: str
    kind: Kind
    note: str = ""
    example: object = None
    also: str = ""
    """Other headers that mean exactly this, with commas between."""
    fills: str = ""
    """`event.type:field`. A rulebook without that field has no such column."""
    needs: str = ""
    """The same, for a column that is worked on before it fills anything."""
    fixed: tuple[tuple[str, str], ...] = ()
    """Further fields of that event."""
    about: str = "user"
    """The column that names whom the event is about."""
    choices: Mapping[str, str] = field(default_factory=dict[str, str])
    """What a cell may say, and the value for each."""
    required: bool = False
    offered: bool = True
    """Whether the template has it. The others are understood in an operator's own register."""

    @property
    def headers(self) -> frozenset[str]:
        return keys(self.also) | {word(self.header), word(self.name)}


@dataclass(frozen=True)
class Sheet:
    name: str
    title: str
    also: str
    """Other titles, with commas between."""
    event: str
    """What each row is."""
    columns: tuple[Column, ...]
    open_ended: bool = False
    """Whether any further field that a rulebook gives that event gets a column."""

    @property
    def titles(self) -> frozenset[str]:
        return keys(self.also) | {word(self.title)}

    def column(self, name: str) -> Column | None:
        return next((column for column in self.columns if column.name == name), None)


def fitted(sheet: Sheet, validator: EventValidator) -> Sheet | None:
    """The sheet with the columns that this rulebook can use, or None if it has no use for it."""
    if sheet.event not in validator.types:
        return None
    columns = [
        worded(_with_choices(column, validator), validator)
        for column in sheet.columns
        if takes(validator, column.fills or column.needs)
    ]
    if sheet.open_ended:
        columns += _further(sheet, validator)
    return replace(sheet, columns=tuple(columns))


def worded(column: Column, validator: EventValidator) -> Column:
    """The template asks about languages only where letters have more than one."""
    if column.name in ("language", "agreement_de"):
        return replace(column, offered=len(languages(validator.rulebook.name)) > 1)
    return column


def takes(validator: EventValidator, target: str) -> bool:
    event, _, name = target.partition(":")
    model = validator.types.get(event)
    return not target or (model is not None and name in model.model_fields)


def literals(validator: EventValidator, target: str) -> tuple[str, ...]:
    """The words that a field is limited to, if it is."""
    if not target or not takes(validator, target):
        return ()
    event, _, name = target.partition(":")
    kinds = _kinds(validator.types[event].model_fields[name].annotation)
    return tuple(value for kind in kinds if get_origin(kind) is Literal for value in get_args(kind))


def _kinds(annotation: Any) -> Iterator[Any]:
    yield annotation
    if get_origin(annotation) is not Literal:
        for part in get_args(annotation):
            yield from _kinds(part)


def _with_choices(column: Column, validator: EventValidator) -> Column:
    allowed = literals(validator, column.fills)
    if not allowed:
        return column
    choices = {label(value): value for value in allowed}
    choices |= {said: value for said, value in column.choices.items() if value in allowed}
    example = column.example if column.example in choices else label(allowed[0])
    return replace(column, choices=choices, example=example)


def _further(sheet: Sheet, validator: EventValidator) -> Iterator[Column]:
    known = {column.name for column in sheet.columns} | Event.model_fields.keys()
    known |= {column.fills.partition(":")[2] for column in sheet.columns}
    by_type: dict[type, Kind] = {bool: "flag", date: "date", Decimal: "number", int: "number"}
    for name, about in validator.types[sheet.event].model_fields.items():
        if name not in known:
            kinds = list(_kinds(about.annotation))
            fitting: list[Kind] = [by_type[one] for one in by_type if one in kinds]
            kind: Kind = fitting[0] if fitting else "text"
            note = about.description or f"The field {name} of {sheet.event}."
            column = Column(name, label(name), kind, note, fills=f"{sheet.event}:{name}")
            yield _with_choices(replace(column, required=about.is_required()), validator)
