"""A PostgreSQL server of the tests' own, reached only by a socket in its own temporary folder."""

import os
import pwd
import shutil
import subprocess
import tempfile
import time
from itertools import count
from pathlib import Path

# The server stops when this shell's input ends, so it cannot outlive a killed test run.
# SIGQUIT is PostgreSQL's immediate shutdown: the next start recovers as from a crash.
_LEASH = '"$@" & read -r _; kill -QUIT $!; wait $!'
_SETTINGS = ("listen_addresses=",)
_FOR_TESTS = "shared_buffers=16MB", "fsync=off"


class Unavailable(Exception):
    """This machine cannot run a server."""


def _programs():
    folders = sorted(Path("/usr/lib/postgresql").glob("*/bin"), key=lambda p: float(p.parent.name))
    found = [folder / "initdb" for folder in reversed(folders)] + [shutil.which("initdb")]
    for initdb in filter(None, found):
        folder = Path(initdb).resolve().parent
        if (folder / "initdb").exists() and (folder / "postgres").exists():
            return folder
    raise Unavailable("no initdb and postgres in /usr/lib/postgresql/*/bin or on PATH")


def _identity():
    """PostgreSQL refuses to run as root."""
    if os.geteuid():
        return {}
    for name in ("postgres", "nobody"):
        try:
            user = pwd.getpwnam(name)
        except KeyError:
            continue
        return {"user": user.pw_uid, "group": user.pw_gid, "extra_groups": []}
    raise Unavailable("running as root, with no user postgres or nobody to run the server")


class Server:
    def __init__(self, *, durable=False):
        self._settings = _SETTINGS if durable else _SETTINGS + _FOR_TESTS
        try:
            import psycopg
        except ImportError as error:
            raise Unavailable("psycopg is not installed") from error
        self._driver = psycopg
        self.programs, self.identity = _programs(), _identity()
        # Not under pytest's folder, which only its owner may enter.
        self.folder = Path(tempfile.mkdtemp(prefix="gridcover-pg-"))
        self._process = None
        self._numbers = count(1)

    def __enter__(self):
        try:
            if self.identity:
                os.chown(self.folder, self.identity["user"], self.identity["group"])
            options = [
                "-D",
                "data",
                "-U",
                "tests",
                "-A",
                "trust",
                "-E",
                "UTF8",
                "--no-locale",
                "-N",
            ]
            if self._spawn([self.programs / "initdb", *options]).wait():
                raise RuntimeError(self._log())
            self.start()
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_):
        self.stop()
        shutil.rmtree(self.folder)

    def _spawn(self, command, **options):
        with (self.folder / "log").open("ab") as log:
            place = {"cwd": self.folder, "env": {"PATH": os.defpath}, "start_new_session": True}
            return subprocess.Popen(
                command, stdout=log, stderr=log, **place, **self.identity, **options
            )

    def _log(self):
        return (self.folder / "log").read_text()[-2000:]

    def start(self):
        server = [self.programs / "postgres", "-D", "data", "-k", self.folder, "-p", "5432"]
        server += [word for setting in self._settings for word in ("-c", setting)]
        self._process = self._spawn(["sh", "-c", _LEASH, "sh", *server], stdin=subprocess.PIPE)
        for _ in range(1200):
            try:
                return self.run("SELECT 1")
            except self._driver.OperationalError:
                time.sleep(0.05)
        raise RuntimeError(f"PostgreSQL did not start:\n{self._log()}")

    def stop(self):
        if self._process:
            self._process.stdin.close()
            self._process.wait()
            self._process = None

    def url(self, name):
        return f"postgresql://tests@/{name}?host={self.folder}&port=5432"

    def run(self, statement, *values):
        with self._driver.connect(self.url("postgres"), autocommit=True) as connection:
            cursor = connection.execute(statement, values or None)
            return cursor.fetchall() if cursor.description else []

    def create(self):
        """The name of a new, empty database."""
        name = f"test_{next(self._numbers)}"
        self.run(f"CREATE DATABASE {name}")
        return name

    def drop(self, name):
        self.run(f"DROP DATABASE {name} WITH (FORCE)")
