"""Admits well-formed events for one rulebook, and says what is wrong with the rest."""

from collections.abc import Iterable, Mapping
from typing import Any, cast

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from . import events as ev
from . import reconciliation
from .faults import Fault, quoted, suggestion, unquoted
from .rulebook import AnyRulebook
from .sending import FeedCompleted, NoticeApproved, NoticeDeclined

_ABOUT_NOTICES = ev.NoticeReceived, NoticeApproved, NoticeDeclined
_ENGINES_TO_APPLY = *reconciliation.EVENTS, *_ABOUT_NOTICES, FeedCompleted, ev.EventVoided


class Malformed(Exception):
    """An event of the wrong shape."""

    def __init__(self, *faults: Fault) -> None:
        super().__init__("; ".join(map(str, faults)))
        self.faults = faults


class EventValidator:
    """`records` are the engine's own types, which only a replayed export may hold."""

    def __init__(self, rulebook: AnyRulebook, records: Iterable[type[ev.Event]] = ()) -> None:
        self.rulebook = rulebook
        self._zone = rulebook.zone
        self._records = {kind.name_of_type: kind for kind in records}
        self.types: dict[str, type[ev.Event]] = {
            kind.name_of_type: kind
            for kind in (*rulebook.handlers(), *_ENGINES_TO_APPLY, *self._records.values())
        }

    def admit(self, fields: object) -> ev.Event:
        """The event that these fields describe. Raises `Malformed` with every fault."""
        if type(fields) is not dict:
            if not isinstance(fields, Mapping):
                raise Malformed(Fault("an event is an object with `id`, `type` and `at`"))
            fields = dict(cast(Mapping[str, Any], fields))
        given = cast(dict[str, Any], fields)
        name = given.get("type")
        kind = self.types.get(name) if type(name) is str else None
        if kind is None:
            raise Malformed(Fault(self._no_such_type(name, given), "type"))
        try:
            event: ev.Event = kind.__pydantic_validator__.validate_python(given, context=self._zone)
        except ValidationError as error:
            raise Malformed(*_faults(error, kind, given)) from None
        if event.currency is not None and event.currency.upper() != self.rulebook.currency:
            cause = f"{quoted(event.currency)} is not the book's currency, {self.rulebook.currency}"
            raise Malformed(Fault(cause, "currency"))
        if event.id.startswith(ev.RESERVED) and name not in self._records:
            raise Malformed(Fault(f"ids that start {ev.RESERVED!r} are the engine's own", "id"))
        if kind is ev.ParameterSet:
            return self._parameter(cast(ev.ParameterSet, event))
        if kind in _ABOUT_NOTICES:
            self._notice_kind(cast(ev.NoticeReceived, event).kind)
        return event

    def reread(self, type_name: str, body: str) -> ev.Event:
        """An event that was admitted before, from its stored JSON."""
        return self.types[type_name].model_validate_json(body, context=self._zone)

    def _no_such_type(self, name: object, given: Mapping[str, Any]) -> str:
        if name is None:
            near = [key for key in given if suggestion(str(key), ["type"])]
            return f"is missing; is {quoted(near[0])} a misspelling?" if near else "is missing"
        if str(given.get("id")).startswith(ev.RESERVED):
            return f"{quoted(name)} is a record of the engine's own; use `replay` on an export"
        known = self.types.keys() - self._records.keys()
        return f"{self.rulebook.name} has no event {quoted(name)}{suggestion(str(name), known)}"

    def _parameter(self, event: ev.ParameterSet) -> ev.ParameterSet:
        model = self.rulebook.parameters
        if event.name not in model.model_fields:
            near = suggestion(event.name, model.model_fields)
            cause = f"{self.rulebook.name} has no parameter {quoted(event.name)}{near}"
            raise Malformed(Fault(cause, "name"))
        if event.user is not None and not model.per_user(event.name):
            raise Malformed(Fault(f"{event.name} is the same for every user", "user"))
        try:
            value = getattr(model.model_validate({event.name: event.value}), event.name)
        except ValidationError as error:
            raise Malformed(*(Fault(_cause(e), "value") for e in error.errors())) from None
        return event.model_copy(update={"value": str(value)})

    def _notice_kind(self, kind: str) -> None:
        known = [*self.rulebook.notices, "withdrawal"]
        if kind not in known:
            cause = f"{self.rulebook.name} has no notice {quoted(kind)}{suggestion(kind, known)}"
            raise Malformed(Fault(cause, "kind"))


def _faults(error: ValidationError, kind: type[ev.Event], given: Mapping[str, Any]) -> list[Fault]:
    faults: list[Fault] = []
    for found in error.errors():
        field = ".".join(map(str, found["loc"])) or None
        raised = found.get("ctx", {}).get("error")
        if isinstance(raised, ev.FieldError):
            faults.append(Fault(str(raised), raised.field))
        elif found["type"] == "extra_forbidden":
            near = suggestion(field or "", kind.model_fields.keys() - given.keys())
            faults.append(Fault(f"{kind.name_of_type} has no such field{near}", unquoted(field)))
        else:
            faults.append(Fault(_cause(found), field))
    return faults


def _cause(error: ErrorDetails) -> str:
    value = quoted(error["input"])
    match error["type"]:
        case "missing":
            return "is missing"
        case "value_error":
            return error["msg"].removeprefix("Value error, ")
        case "string_too_short":
            return "is empty"
        case "string_pattern_mismatch" if "x1f" in error["msg"]:
            return f"{value} has a control character"
        case _:
            return f"{value}: {error['msg'].removeprefix('Input ').removeprefix('String ')}"
