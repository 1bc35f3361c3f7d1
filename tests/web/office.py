"""A back office for the web tests: two books, tokens, and a clock that the test sets."""

import socket
import threading
import time
from contextlib import contextmanager

import uvicorn
from starlette.testclient import TestClient
from story import AUSTRIA, GB, Clock, events

from gridcover.backoffice.web import create_app
from gridcover.engine import Book, Shelf

NOW = "2026-03-09T10:00"
HOSTILE = """=SUM(A1)<script>alert("x")</script><img src=x onerror='y'>"""

# acme: 120,000 against an allowance of 100,000. Notice goes on Tuesday the 3rd, so the default
# is at the end of Thursday the 5th, and suspension is due on the 12th. 50,000 brings it to 80%.
MAIN = f"""{GB}
    2026-01-05 user.registered name="Acme Power"
    2026-01-05 user.registered user=birch name="Birch Energy"
    2026-01-05 rating.set party=birch agency=sp rating=BBB+
    2026-01-05 user.registered user=cedar
    2026-01-05 rating.set party=cedar agency=sp rating=BBB+
    2026-03-02T10:00 invoice.issued invoice=A-1 amount=120000 due=2026-03-31
    2026-03-02T10:00 invoice.issued user=birch invoice=B-1 amount=90000 due=2026-03-31
    2026-03-04T12:00 payment.received id=bank-1 user=null amount=10000 reference="BACS 771"
"""

# acme owes 130,000 and holds 100,000, so the other 30,000 falls on the two others.
GAS = f"""{AUSTRIA}
    2026-01-05 user.registered user=berg
    2026-01-05 collateral.lodged user=berg collateral=C kind=cash amount=100000
    2026-01-05 user.registered user=tal
    2026-01-05 collateral.lodged user=tal collateral=C kind=cash amount=100000
    2026-02-02 invoice.issued invoice=G-1 amount=130000 due=2026-02-10
"""


class Office:
    def __init__(self, database):
        self.database, self.clock = database, Clock(NOW)
        for name, rulebook, text in (("main", "dcusa", MAIN), ("gas", "agcs", GAS)):
            where = {"database": database, "name": name, "clock": self.clock}
            history = events(text, rulebook)
            with Book.replay(history, rulebook=rulebook, until=self.clock(), **where) as book:
                book.tick()
        self.shelf = Shelf(database, clock=self.clock)
        self.book = self.shelf.book("main")
        self.token = self.shelf.tokens.create("controller", writable=True)

    def app(self, **options):
        return create_app(self.database, **{"clock": self.clock, "worker": False} | options)

    def api(self, token=None, app=None):
        headers = {"authorization": f"Bearer {token or self.token}"}
        return TestClient(app or self.app(), headers=headers)

    def console(self, token=None, app=None):
        client = TestClient(app or self.app())
        assert client.post("/sign-in", data={"token": token or self.token}).status_code == 200
        return client

    def size(self):
        return self.book.overview().journal_seq


def eventually(condition):
    limit = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < limit, "it never happened"
        time.sleep(0.02)


@contextmanager
def served(app):
    """The address of a real server on a free loopback port."""
    with socket.create_server(("127.0.0.1", 0)) as listener:
        listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        server = uvicorn.Server(uvicorn.Config(app, log_config=None, ws="none"))
        thread = threading.Thread(target=server.run, args=([listener],))
        thread.start()
        try:
            eventually(lambda: server.started)
            yield f"http://127.0.0.1:{listener.getsockname()[1]}"
        finally:
            server.should_exit = True
            thread.join()
