"""`serve`: the scheduler, the API and the console as one process."""

import logging
import signal
import socket
from collections.abc import Callable
from importlib.util import find_spec
from ipaddress import ip_address
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from .. import options as o
from ..terminal import complain

if TYPE_CHECKING:
    from fastapi import FastAPI


def serve(
    db: o.Db = o.DEFAULT_DB,
    host: Annotated[
        str, typer.Option(metavar="ADDRESS", callback=o.or_configured, help="Where to listen.")
    ] = "127.0.0.1",
    port: Annotated[
        int,
        typer.Option(
            metavar="N", min=0, max=65535, callback=o.or_configured, help="0 takes any free port."
        ),
    ] = 8000,
    config: o.Config = None,
) -> None:
    """Run the scheduler, the HTTP API and the console for every book, until stopped."""
    _need_extra()
    from ....engine import Shelf
    from ...web import create_app, first_visit

    with Shelf(db, create=True) as shelf:
        app = create_app(db, config=config)

        def welcome(address: str) -> str:
            serving = f"Serving on {address}"
            if code := first_visit.invite(shelf):
                return (
                    f"{serving}\nThis database has no book yet. Set one up at this link, which"
                    f" works once, within the hour:\n  {address}/sign-in?code={code}"
                )
            if not first_visit.has_tokens(shelf):
                complain("There is no token yet. Make one: gridcover token create NAME --write")
            return serving

        _run(app, host, port, logging.INFO, welcome)
        first_visit.withdraw(shelf)


def serve_demo(database: Path, host: str, port: int) -> None:
    _need_extra()
    from ....engine import Shelf
    from ...web import create_app

    with Shelf(database) as shelf:
        secret = shelf.tokens.create("demo", writable=True)
        code = shelf.tokens.link(secret)

    def welcome(address: str) -> str:
        return (
            f"Open the console, signed in (the link works once):\n  {address}/sign-in?code={code}\n"
            f"The token, for the API or another browser:\n  {secret}\n"
            "The books are fiction, and are thrown away when you press Ctrl-C."
        )

    # No channels, whatever the environment sets up: made-up notices must reach nobody.
    _run(create_app(database, channels={}), host, port, logging.WARNING, welcome)


def _need_extra() -> None:
    if not all(map(find_spec, ("fastapi", "python_multipart", "uvicorn"))):
        from ....engine import GridcoverError

        raise GridcoverError("serving needs the `web` extra: pip install 'gridcover[web]'")


def _listen(host: str, port: int) -> socket.socket:
    from ....engine import GridcoverError

    try:
        family, *_, address = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)[0]
        listener = socket.create_server(address, family=family)
    except (OSError, UnicodeError) as error:
        cause = str(getattr(error, "strerror", error)).partition(" (while")[0]
        raise GridcoverError(f"cannot listen on {host} port {port}: {cause}") from None
    # asyncio leaves this off for such a socket, and each answer would then wait some 40 ms.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def _run(app: "FastAPI", host: str, port: int, level: int, welcome: Callable[[str], str]) -> None:
    import uvicorn

    logging.basicConfig(format="%(asctime)s %(levelname)s %(message)s")
    for name in ("gridcover", "uvicorn.access"):
        logging.getLogger(name).setLevel(level)
    server = uvicorn.Server(
        uvicorn.Config(
            app, log_config=None, server_header=False, ws="none", timeout_graceful_shutdown=30
        )
    )
    # uvicorn raises the signal again once it has stopped, which would skip our own clearing up.
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, server.handle_exit)
    with _listen(host, port) as listener:
        bound, port = listener.getsockname()[:2]
        if not ip_address(bound).is_loopback:
            complain("Warning: this is plain HTTP, open to other hosts. Put a TLS proxy in front.")
        shown = "localhost" if ip_address(bound).is_unspecified else host
        print(welcome(f"http://{f'[{shown}]' if ':' in shown else shown}:{port}"), flush=True)
        server.run([listener])
