"""What every route of one app shares."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from urllib.parse import quote, urlencode

from fastapi import Request

from ...engine import Shelf
from .provider import Provider
from .scheduler import Scheduler


@dataclass(frozen=True)
class Site:
    shelf: Shelf
    scheduler: Scheduler
    body_limit: int
    config: Path | None
    provider: Provider | None
    clock: Callable[[], datetime] | None


def site(request: Request) -> Site:
    return request.app.state.site


def prefix(request: Request) -> str:
    """Where the host has mounted the app; empty at the root."""
    return quote(request.scope.get("root_path", "").rstrip("/"))


def link(request: Request, path: str, /, **query: object) -> str:
    """The address of one of the app's paths. Empty parameters are left out."""
    given = urlencode({name: value for name, value in query.items() if value})
    return f"{prefix(request)}{path}{'?' if given else ''}{given}"
