"""Errors as RFC 9457 problem documents."""

import json
import logging
from collections.abc import Iterable, Mapping
from http import HTTPStatus
from typing import Any

from fastapi import Response
from fastapi.exceptions import RequestValidationError
from pydantic import BaseModel, Field
from python_multipart.exceptions import FormParserError
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect

from ...engine import ClockInDoubt, Fault, GridcoverError, NotFound, Refused, StorageError
from ..people import Forbidden

MEDIA_TYPE = "application/problem+json"
FORESEEN = (
    HTTPException,
    RequestValidationError,
    GridcoverError,
    ClientDisconnect,
    FormParserError,
    MemoryError,
)

_log = logging.getLogger("gridcover.web")


class InputFault(BaseModel):
    """One thing wrong with the input."""

    event: int | None = Field(description="The event's place in the batch, from 1")
    field: str | None
    cause: str


class ProblemDocument(BaseModel):
    """An error, as in RFC 9457."""

    type: str
    title: str
    status: int
    detail: str
    faults: list[InputFault]


class Unparsable(Refused):
    """A body that is not the JSON it claims to be."""


def input_faults(faults: Iterable[Fault]) -> list[dict[str, Any]]:
    return [{"event": f.line, "field": f.field, "cause": f.cause} for f in faults]


class Trouble:
    """An error as the caller is to be told it, in a document or on a page."""

    def __init__(self, error: Exception) -> None:
        if isinstance(error, RequestValidationError):
            error = Refused(Fault(e["msg"], str(e["loc"][-1])) for e in error.errors())
        self.detail = str(error)
        self.faults: tuple[Fault, ...] = ()
        self.headers: Mapping[str, str] = {}
        if isinstance(error, HTTPException):
            self.status, self.detail = error.status_code, error.detail
            self.headers = error.headers or {}
        elif isinstance(error, Forbidden):
            self.status, self.faults = 403, error.faults
        elif isinstance(error, Refused):
            self.status, self.faults = 400 if isinstance(error, Unparsable) else 422, error.faults
        elif isinstance(error, NotFound):
            self.status = 404
        elif isinstance(error, StorageError):
            # Its own words name the database, which is no business of the caller's.
            _log.error("%s", error)
            self.status, self.headers = 503, {"retry-after": "5"}
            self.detail = "the database failed; it is safe to send the same request again"
        elif isinstance(error, ClockInDoubt):
            self.status = 503  # so that a sender tries again
        elif isinstance(error, GridcoverError):
            self.status = 409
        elif isinstance(error, MemoryError):
            self.status, self.detail = 503, "the server ran out of memory; send less at a time"
        elif isinstance(error, FormParserError):  # which older Starlettes let through
            self.status, self.detail = 400, "the form is garbled"
        elif isinstance(error, ClientDisconnect):
            self.status, self.detail = 400, "the body was cut short"
        else:
            self.status, self.detail = 500, "something unforeseen failed; see the server's log"
        self.title = HTTPStatus(self.status).phrase

    def document(self) -> Response:
        body = {
            "type": "about:blank",
            "title": self.title,
            "status": self.status,
            "detail": self.detail,
            "faults": input_faults(self.faults),
        }
        return Response(json.dumps(body), self.status, self.headers, MEDIA_TYPE)
