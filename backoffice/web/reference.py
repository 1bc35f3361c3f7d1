"""The API's reference, as a page of the console. It is the OpenAPI document, laid out."""

import json
from typing import Any

from fastapi import APIRouter, Request, Response
from fastapi.responses import JSONResponse

from .api.openapi import describe
from .console.pages import page
from .console.visitor import SignedIn

router = APIRouter(include_in_schema=False)


@router.get("/reference")
def reference(request: Request, visitor: SignedIn) -> Response:
    document = describe(request, visitor.token)
    return page(request, "reference", None, document=document, shape=_shape, as_json=json.dumps)


@router.get("/reference/openapi.json")
def download(request: Request, visitor: SignedIn) -> Response:
    """The API itself takes no cookie."""
    return JSONResponse(describe(request, visitor.token))


def _shape(schema: dict[str, Any]) -> list[tuple[str, bool]]:
    """A type in words, each with whether it is the name of a schema."""
    if "$ref" in schema:
        return [(schema["$ref"].rpartition("/")[2], True)]
    if choices := schema.get("anyOf") or schema.get("oneOf"):
        return [word for choice in choices for word in [("or", False), *_shape(choice)]][1:]
    if "const" in schema or "enum" in schema:
        return [(" or ".join(map(json.dumps, schema.get("enum") or [schema["const"]])), False)]
    for key, lead in (("items", "list of"), ("additionalProperties", "object of")):
        if isinstance(schema.get(key), dict):
            return [(lead, False), *_shape(schema[key])]
    kind = schema.get("format") or schema.get("type", "anything")
    return [(kind if isinstance(kind, str) else " or ".join(kind), False)]
