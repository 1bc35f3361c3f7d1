import os
import ssl
from contextlib import ExitStack
from types import SimpleNamespace

import pytest
import trustme
from delivery.histories import BREACH
from delivery.office import Office
from delivery.servers import HOST, web_server
from story import GB, play


@pytest.fixture(autouse=True)
def no_settings_from_outside(monkeypatch):
    """A developer's own config must never make a test send real mail."""
    prefixes = "CONFIG", "FOLDER", "SMTP", "WEBHOOK", "RECIPIENTS", "TEMPLATES", "SIGNATURE", "LOGO"
    for name in list(os.environ):
        if name.startswith(tuple(f"GRIDCOVER_{prefix}" for prefix in prefixes)):
            monkeypatch.delenv(name)


@pytest.fixture(scope="session")
def tls(tmp_path_factory):
    """A private authority, with servers' contexts for the right name and for another."""
    authority, ca_file = trustme.CA(), tmp_path_factory.mktemp("tls") / "ca.pem"
    authority.cert_pem.write_to_path(ca_file)

    def context(name):
        made = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        authority.issue_cert(name).configure_cert(made)
        return made

    return SimpleNamespace(ca_file=ca_file, right=context(HOST), misnamed=context("other.test"))


@pytest.fixture(scope="session")
def breach():
    """The notice of breach of Tuesday 3 March 2026, as a channel is given it."""
    with play(GB + BREACH, "2026-03-03T09:00").book as book:
        return book.message(book.notices()[-1])


@pytest.fixture
def hook():
    with web_server() as server:
        yield server


@pytest.fixture
def office(tmp_path):
    """Opens live books. Whatever a test did to one, it must verify afterwards."""
    with ExitStack() as stack:
        opened = []

        def open_office(channels, rulebook="dcusa", database=tmp_path / "cover.db", **options):
            opened.append(Office(database, rulebook, channels, **options))
            stack.enter_context(opened[-1].book)
            return opened[-1]

        yield open_office
        for each in opened:
            assert each.book.verify().findings == []


@pytest.fixture
def shared_office(database, office):
    """The same, once on SQLite and once on PostgreSQL."""
    return lambda *args, **options: office(*args, database=database, **options)
