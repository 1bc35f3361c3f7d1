"""`gridcover serve`, `token` and `demo --serve`, as processes."""

import json
import re
import signal
import socket
import subprocess
import sys
from contextlib import contextmanager

import httpx
from story import GB, events
from web.office import eventually

from gridcover.engine import Book

GRIDCOVER = [sys.executable, "-m", "gridcover.backoffice.cli"]
PIPES = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}


def gridcover(*arguments):
    return subprocess.run([*GRIDCOVER, *map(str, arguments)], **PIPES)


@contextmanager
def serving(*arguments):
    """The first address printed, and a list that gets the log once the server has stopped."""
    with subprocess.Popen([*GRIDCOVER, *map(str, arguments), "--port", "0"], **PIPES) as server:
        log = []
        try:
            found = next(filter(None, (re.search(r"http://\S+", line) for line in server.stdout)))
            yield found[0], log
        finally:
            server.send_signal(signal.SIGTERM)
            log.append(server.communicate()[1])
    assert server.returncode == 0, log


def test_a_token_is_printed_once_listed_without_its_secret_and_revoked(office):
    db = "--db", office.database
    secret = gridcover("token", "create", "billing", "--book", "gas", *db).stdout.strip()
    made = office.shelf.tokens.find(secret)
    assert (made.name, made.books, made.writable) == ("billing", ["gas"], False)
    assert re.search("billing +read-only +gas", gridcover("token", "list", *db).stdout)
    assert gridcover("token", "revoke", "billing", *db).returncode == 0
    listed = gridcover("token", "list", "--json", *db).stdout
    assert [t["name"] for t in json.loads(listed)["tokens"] if t["revoked_at"]] == ["billing"]
    assert secret not in listed and office.shelf.tokens.find(secret) is None


def test_serve_listens_on_loopback_delivers_notices_and_logs_no_token(tmp_path):
    database, config, folder = tmp_path / "cover.db", tmp_path / "notices.toml", tmp_path / "out"
    Book.open(database, "dcusa").close()
    config.write_text(f"signature = 'The Credit Desk'\n[folder]\npath = '{folder}'\n")
    token = gridcover("token", "create", "billing", "--write", "--db", database).stdout.strip()
    # With a limit of 500, the first 1,000 of Value at Risk is at least a warning on any day.
    history = events(GB.replace("25000000", "125000"))
    with serving("serve", "--db", database, "--config", config) as (address, log):
        assert address.startswith("http://127.0.0.1:")
        headers = {"authorization": f"Bearer {token}"}
        with httpx.Client(base_url=address, headers=headers, trust_env=False, timeout=60) as client:
            assert client.post("/api/books/main/events", json=history).json()["notices"]
            eventually(lambda: any(path.is_file() for path in folder.rglob("*")))
            assert "The Credit Desk" in client.get("/books/main/user?id=acme").text
            client.get("/sign-in", params={"code": token})
    assert "GET /sign-in?code=..." in log[0] and token[4:] not in log[0]


def test_the_demos_link_signs_in_once():
    with serving("demo", "--serve") as (link, _):
        options = {"follow_redirects": True, "trust_env": False, "timeout": 60}
        books = httpx.get(link, **options).text
        assert re.findall('href="/books/(.*?)"', books) == ["agcs", "dcusa", "unc0112"]
        assert httpx.get(link, **options).status_code == 401


def test_a_port_in_use_is_told_plainly(office):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        run = gridcover("serve", "--db", office.database, "--port", taken.getsockname()[1])
    assert run.returncode == 1 and "cannot listen on 127.0.0.1" in run.stderr


def test_without_the_extra_help_works_and_serve_says_what_to_install():
    def without_it(*arguments):
        script = (
            "import sys; sys.modules.update(fastapi=None, starlette=None, uvicorn=None);"
            "from gridcover.backoffice.cli import main; main()"
        )
        return subprocess.run([sys.executable, "-c", script, *arguments], **PIPES)

    assert "serve" in without_it("--help").stdout
    refused = without_it("serve")
    assert refused.returncode == 1 and "gridcover[web]" in refused.stderr
