"""Servers of the tests' own that stand in front of the product or its database."""

import os
import shutil
import socket
import subprocess
from contextlib import contextmanager, suppress

import pytest


def program(name):
    found = shutil.which(name, path=f"{os.environ['PATH']}:/usr/sbin")
    if not found:
        (pytest.fail if os.environ.get("GRIDCOVER_NO_SKIPS") else pytest.skip)(f"no {name}")
    return found


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


@contextmanager
def running(command, ready, **options):
    """Runs until the block ends. `ready` is a file that it makes once it listens."""
    with subprocess.Popen(command, **options) as server:
        try:
            while not ready.exists():
                with suppress(subprocess.TimeoutExpired):
                    raise AssertionError(f"{command[0]} ended with {server.wait(0.02)}")
            yield server
        finally:
            server.terminate()


@contextmanager
def pgbouncer(postgres, name):
    """The URL of a database behind a pooler in transaction mode, with one session for all."""
    folder = postgres.folder
    (folder / "pooler.ini").write_text(f"""
[databases]
{name} = host={folder} port=5432 user=tests
[pgbouncer]
unix_socket_dir = {folder}
listen_port = 6432
auth_type = any
pool_mode = transaction
default_pool_size = 1
""")
    command = [program("pgbouncer"), "--quiet", folder / "pooler.ini"]
    (ready := folder / ".s.PGSQL.6432").unlink(missing_ok=True)
    with running(command, ready, **postgres.identity):
        yield f"postgresql://tests@/{name}?host={folder}&port=6432"
