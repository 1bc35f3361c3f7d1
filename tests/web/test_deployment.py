"""The files in docs/deploy, run as they are but for their paths and ports."""

import json
import os
import re
import shlex
import ssl
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import httpx
import pytest
import trustme
from storage.daemons import free_port, program, running
from story import GB, events

DEPLOY = Path(__file__).parents[2] / "docs" / "deploy"


@pytest.fixture
def machine(tmp_path):
    """The examples installed under a folder, which gives the port of the service and the proxy."""
    inner, outer = free_port(), free_port()
    for example in DEPLOY.iterdir():
        text = re.sub(r"/(etc|opt|var)/", rf"{tmp_path}/\1/", example.read_text())
        text = text.replace("8000", str(inner)).replace("listen 443", f"listen 127.0.0.1:{outer}")
        (tmp_path / "etc/gridcover").mkdir(parents=True, exist_ok=True)
        (tmp_path / "etc/gridcover" / example.name).write_text(text)
    for folder in "opt/gridcover/bin", "var/lib/gridcover", "var/log/nginx", "etc/ssl/gridcover":
        (tmp_path / folder).mkdir(parents=True)
    script = tmp_path / "opt/gridcover/bin/gridcover"
    script.write_text(f'#!/bin/sh\nexec "{sys.executable}" -m gridcover.backoffice.cli "$@"\n')
    script.chmod(0o755)
    return inner, outer


@contextmanager
def service(root):
    """Runs the unit's ExecStart, and gives a way to run other commands with its environment."""
    lines = (root / "etc/gridcover/gridcover.service").read_text()
    unit = dict(re.findall(r"^(\w+)=(.*)", lines, re.MULTILINE))
    env, command = (
        os.environ | dict([unit["Environment"].split("=")]),
        shlex.split(unit["ExecStart"]),
    )

    def gridcover(line):
        return subprocess.check_output([command[0], *line.split()], env=env, cwd=root, text=True)

    gridcover("init --rulebook dcusa")
    options = {"env": env, "cwd": unit["WorkingDirectory"], "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, **options) as server:
        try:
            yield server.stdout.readline(), gridcover
        finally:
            server.terminate()
    assert server.returncode == 0


@contextmanager
def nginx(root):
    authority = trustme.CA()
    certificate = authority.issue_cert("127.0.0.1")
    certificate.cert_chain_pems[0].write_to_path(root / "etc/ssl/gridcover/chain.pem")
    certificate.private_key_pem.write_to_path(root / "etc/ssl/gridcover/key.pem")
    kinds = "client_body", "proxy", "fastcgi", "uwsgi", "scgi"
    (root / "main.conf").write_text(
        f"daemon off; master_process off; pid {root}/nginx.pid; events {{}} http {{"
        + "".join(f"{kind}_temp_path {root}/{kind};" for kind in kinds)
        + f"include {root}/etc/gridcover/nginx.conf; }}"
    )
    authority.configure_trust(trust := ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT))
    command = [program("nginx"), "-e", "stderr", "-p", root, "-c", root / "main.conf"]
    with running(command, root / "nginx.pid"):
        yield trust


def test_systemd_finds_no_fault_in_the_unit(machine, tmp_path):
    unit = tmp_path / "etc/gridcover/gridcover.service"
    done = subprocess.run([program("systemd-analyze"), "verify", unit], capture_output=True)
    assert (done.returncode, b"gridcover.service" in done.stderr) == (0, False), done.stderr


def test_the_unit_serves_the_configs_database_behind_nginx(machine, tmp_path):
    inner, outer = machine
    origin = f"https://127.0.0.1:{outer}"
    with (
        service(tmp_path) as (greeting, gridcover),
        nginx(tmp_path) as trust,
        httpx.Client(base_url=origin, verify=trust, trust_env=False, timeout=60) as client,
    ):
        assert greeting == f"Serving on http://127.0.0.1:{inner}\n"
        assert client.get("/health").json() == {"status": "ok"}
        token = gridcover("token create controller --write").strip()
        headers = {"authorization": f"Bearer {token}", "content-type": "application/json"}
        large = json.dumps(events(GB)) + " " * 2**21
        assert client.post("/api/books/main/events", content=large, headers=headers).is_success
        signed_in = client.post("/sign-in", data={"token": token}, headers={"origin": origin})
        assert "secure" in signed_in.headers["set-cookie"].lower()
        page = client.get("/books/main/user?id=acme", follow_redirects=True)
        assert (page.status_code, str(page.url)) == (200, f"{origin}/books/main/user?id=acme")
        client.get("/sign-in?code=private")
    log = (tmp_path / "var/log/nginx/gridcover.log").read_text()
    assert "GET /sign-in" in log and "private" not in log
    assert [path.name for path in tmp_path.rglob("*.db")] == ["gridcover.db"]
    assert (tmp_path / "var/lib/gridcover/gridcover.db").exists()
