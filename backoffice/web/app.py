"""Puts the app together."""

import logging
from collections.abc import AsyncGenerator, Callable, Mapping
from contextlib import asynccontextmanager
from datetime import datetime
from importlib import import_module
from pathlib import Path

from fastapi import FastAPI, Request, Response
from fastapi.concurrency import run_in_threadpool

from ...engine import Channel, Shelf, Target, Worker
from ..delivery import load_channels
from .console.pages import page
from .console.visitor import inner_path
from .guard import HEADERS, Guard, hide_secrets
from .problems import FORESEEN, Trouble
from .provider import load_provider
from .scheduler import Scheduler
from .site import Site

ROUTERS = (
    "api.openapi",
    "api.proposals",
    "api.reports",
    "api.routes",
    "api.to_send",
    "console.actions",
    "console.contacts",
    "console.letters",
    "console.lists",
    "console.morning",
    "console.own_page",
    "console.proposals",
    "console.reconcile",
    "console.reports",
    "console.set_up",
    "console.sign_in",
    "console.to_send",
    "console.upload",
    "console.user_page",
    "monitoring",
    "reference",
)
"""The modules of this package that have a `router`."""

_FOR_PROGRAMS = "api", "health", "metrics", "openapi.json"


def create_app(
    database: Target,
    *,
    config: str | Path | None = None,
    channels: Mapping[str, Channel] | Channel | None = None,
    clock: Callable[[], datetime] | None = None,
    worker: Worker | bool = True,
    body_limit: int = 16 * 2**20,
) -> FastAPI:
    """The API and console for every book at a path, a URL or a host's SQLAlchemy engine.

    Its worker runs for the app's lifespan. A mounted app gets no lifespan events, so the host
    should enter `app.router.lifespan_context(app)`; else the worker starts at the first request.
    A host with a `Worker` of its own passes it, or False if it runs in another process.

    `config` words the notices and, unless `channels` are given, says how they are sent.
    Its `sign_in` table names an OpenID Connect provider.
    """
    file = None if config is None else Path(config)
    routes = load_channels(file) if channels is None else channels
    provider = load_provider(file)
    shelf = Shelf(database, clock=clock, channels=routes)
    site = Site(shelf, Scheduler(shelf, worker), body_limit, file, provider, clock)

    @asynccontextmanager
    async def lifespan(_app: FastAPI) -> AsyncGenerator[None]:
        site.scheduler.start()
        try:
            yield
        finally:
            await run_in_threadpool(site.scheduler.stop)
            shelf.close()

    # FastAPI's own documentation pages load scripts from another host, and ask for no token.
    app = FastAPI(title="gridcover", openapi_url=None, lifespan=lifespan)
    app.state.site = site
    app.add_middleware(Guard, site)
    for module in ROUTERS:
        router = import_module(f".{module}", __package__).router
        app.include_router(router, include_in_schema=not module.startswith("console."))
    for kind in (*FORESEEN, Exception):
        app.add_exception_handler(kind, _tell)
    logging.getLogger("uvicorn.access").addFilter(hide_secrets)
    return app


async def _tell(request: Request, error: Exception) -> Response:
    trouble = Trouble(error)
    if inner_path(request).lstrip("/").partition("/")[0] in _FOR_PROGRAMS:
        response = trouble.document()
    else:
        response = page(request, "trouble", None, trouble.status, trouble=trouble)
        response.headers.update(trouble.headers)
    response.headers.update(HEADERS)  # the answer to an unforeseen error does not pass the guard
    return response
