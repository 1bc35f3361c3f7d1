"""What holds for every request: a limit on its body, and headers that restrain the browser."""

import logging
import re

from starlette.exceptions import HTTPException
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from .site import Site

HEADERS = {
    "content-security-policy": (
        "default-src 'none'; style-src 'self'; img-src 'self'; form-action 'self';"
        " base-uri 'none'; frame-ancestors 'none'"
    ),
    "x-content-type-options": "nosniff",
    "referrer-policy": "same-origin",
    "cache-control": "no-store",
}
_RAW_HEADERS = [(name.encode(), value.encode()) for name, value in HEADERS.items()]
_SECRET = re.compile(r"(gc[tsl]_)[0-9a-f]{16,}|([?&]code=)(?!gcl_)[^&]+")


class Guard:
    def __init__(self, app: ASGIApp, site: Site) -> None:
        self._app = app
        self._site = site

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return
        self._site.scheduler.ensure_started()
        limit, taken = self._site.body_limit, 0
        declared: bytes = dict(scope["headers"]).get(b"content-length", b"")

        async def limited() -> Message:
            nonlocal taken
            if not (declared.isdigit() and float(declared) > limit):
                message = await receive()
                taken += len(message.get("body", b""))
                if taken <= limit:
                    return message
            raise HTTPException(413, f"the body is over the limit of {limit:,} bytes; split it")

        async def headed(message: Message) -> None:
            if message["type"] == "http.response.start":
                given = dict(headers := message.get("headers", ()))
                message["headers"] = [*headers, *(h for h in _RAW_HEADERS if h[0] not in given)]
            await send(message)

        await self._app(scope, limited, headed)


def hide_secrets(record: logging.LogRecord) -> bool:
    """A filter for access logs: a sign-in has its code in the address."""
    if isinstance(record.args, tuple):
        record.args = tuple(
            _SECRET.sub(r"\1\2...", part) if isinstance(part, str) else part for part in record.args
        )
    return True
