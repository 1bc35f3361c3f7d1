"""The OpenAPI document, with the events of the rulebooks that the caller's books are kept under."""

from functools import cache
from importlib.metadata import version
from typing import Any

from fastapi import APIRouter, Request, Response
from fastapi.openapi.utils import get_openapi
from fastapi.responses import JSONResponse

from ....engine import Book, Token
from ....rules import AnyRulebook
from ...feeds import schema
from ...wording import label
from ..access import Bearer, books_of
from ..problems import MEDIA_TYPE, ProblemDocument
from ..site import prefix

router = APIRouter(include_in_schema=False)

_SCHEMAS = "#/components/schemas/"
_ERRORS = {
    "401": "No token, or one that is unknown, revoked or expired",
    "403": "Beyond the token's books, role or user",
    "404": "No such book, user or proposal",
    "422": "Refused: `faults` lists every cause, and nothing was recorded",
    "503": "The database failed; sending the request again is safe",
}
_BODY_ERRORS = {
    "400": "The body is not valid JSON",
    "409": "This installation would decide the past differently, so the book takes no writes",
    "413": "The body is over the limit",
    "415": "The body is not JSON",
}
_FIGURE: dict[str, Any] = {
    "type": ["string", "null"],
    "pattern": r"^-?\d+(\.\d+)?$",
    "examples": ["1200.00"],
}
_EXAMPLE = {
    "id": "pay-17",
    "type": "payment.received",
    "at": "2026-03-16T15:02",
    "user": "acme",
    "amount": "1200.00",
}
_CLOUD_EVENT = {
    "description": "CloudEvents 1.0. `time` gives the event's `at`, and `data` its other fields.",
    "type": "object",
    "required": ["specversion", "id", "source", "type", "data"],
    "properties": {
        "specversion": {"const": "1.0"},
        "id": {"type": "string", "minLength": 1},
        "source": {"type": "string", "minLength": 1},
        "type": {"type": "string", "examples": ["com.example.payment.received"]},
        "time": {"type": "string", "format": "date-time"},
        "data": {"type": "object"},
    },
}


@router.get("/openapi.json")
def openapi(request: Request, token: Bearer) -> Response:
    return JSONResponse(describe(request, token))


def describe(request: Request, token: Token) -> dict[str, Any]:
    document = get_openapi(
        title="gridcover",
        version=version("gridcover"),
        description="Credit cover and default procedures. Amounts are strings with two decimals.",
        routes=request.app.routes,
        servers=[{"url": prefix(request) or "/"}],
    )
    schemas = document["components"]["schemas"]
    for unused in ("HTTPValidationError", "ValidationError"):
        schemas.pop(unused, None)
    problem = ProblemDocument.model_json_schema(ref_template=_SCHEMAS + "{model}")
    schemas |= problem.pop("$defs") | {"ProblemDocument": problem, "CloudEvent": _CLOUD_EVENT}
    rulebooks = {book.rulebook.name: book.rulebook for book in books_of(request, token)}
    schemas |= _events(list(rulebooks.values()))
    _add_figures(schemas["Status"], list(rulebooks))
    document["components"]["securitySchemes"] = {"token": {"type": "http", "scheme": "bearer"}}
    document["security"] = [{"token": []}]
    for path, operations in document["paths"].items():
        for method, operation in operations.items():
            _complete(path, method, operation)
    return document


def _ref(name: str) -> dict[str, Any]:
    return {"$ref": _SCHEMAS + name}


def _events(rulebooks: list[AnyRulebook]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for rulebook in rulebooks:
        types = {f"{rulebook.name}.{k}": v for k, v in schema(rulebook)["$defs"].items()}
        found |= types | {f"{rulebook.name}.Event": {"oneOf": [_ref(name) for name in types]}}
    choices = [_ref(f"{rulebook.name}.Event") for rulebook in rulebooks] or [{"type": "object"}]
    return found | {"Event": {"description": "An event of the book's rulebook", "anyOf": choices}}


def _add_figures(status: dict[str, Any], rulebooks: list[str]) -> None:
    """A figure is required where every one of the rulebooks reports it."""
    for name, value in (item for rulebook in rulebooks for item in _figures(rulebook).items()):
        under = [rulebook for rulebook in rulebooks if name in _figures(rulebook)]
        shape = {"type": "integer"} if isinstance(value, int) else _FIGURE
        meaning = f"{label(name)}, under {' and '.join(under)}"
        status["properties"][name] = shape | {"description": meaning}
        if under == rulebooks and name not in status["required"]:
            status["required"].append(name)


@cache
def _figures(rulebook: str) -> dict[str, Any]:
    """A rulebook declares no figures, so this sees which it reports for a new user."""
    joins = {"id": "1", "type": "user.registered", "at": "2026-01-05", "user": "new"}
    with Book.replay([joins], rulebook=rulebook) as book:
        return book.status("new").figures


def _complete(path: str, method: str, operation: dict[str, Any]) -> None:
    """Bodies are read by hand, for exact numbers, so FastAPI cannot describe them."""
    operation["operationId"] = operation["summary"].lower().replace(" ", "_")
    errors = _ERRORS if "{book}" in path else {code: _ERRORS[code] for code in ("401", "503")}
    if path == "/health":
        operation["security"], errors = [], {"503": "The scheduler or the database has failed"}
    if method == "post":
        errors = errors | {"409": "The state of the book, or of the proposal, does not allow it"}
    if "requestBody" in operation:
        errors = errors | {"400": _BODY_ERRORS["400"]}
    if method == "post" and path.endswith(("/events", "/forecast")):
        errors = errors | _BODY_ERRORS
        event, envelope = _ref("Event"), _ref("CloudEvent")
        bodies: dict[str, Any] = {
            "application/json": {"oneOf": [event, {"type": "array", "items": event}]},
            "application/cloudevents+json": envelope,
            "application/cloudevents-batch+json": {"type": "array", "items": envelope},
        }
        shapes: dict[str, Any] = {media: {"schema": shape} for media, shape in bodies.items()}
        shapes["application/json"]["example"] = _EXAMPLE
        operation["requestBody"] = {
            "description": "JSON Lines (application/x-ndjson) and binary CloudEvents work too.",
            "required": True,
            "content": shapes,
        }
    content = {MEDIA_TYPE: {"schema": _ref("ProblemDocument")}}
    for code, meaning in sorted(errors.items()):
        operation["responses"][code] = {"description": meaning, "content": content}
