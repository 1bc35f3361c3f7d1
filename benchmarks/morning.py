"""The console's morning view, in a book of ten times the users with as many needing attention."""

from contextlib import ExitStack
from functools import partial

from starlette.testclient import TestClient

from gridcover.backoffice.web import create_app
from gridcover.engine import Shelf

from . import workload
from .measuring import Live, medians, report, scratch, seconds

AMISS = 30
OPENED, NOW = "2026-03-02T10:00:00+00:00", "2026-03-05T08:00:00+00:00"


def events(users):
    yield {"id": "rav", "type": "rav.set", "at": OPENED, "amount": str(workload.RAV)}
    yield {"id": "rate", "type": "base_rate.set", "at": OPENED, "rate": "4"}
    for number in range(users):
        user, amount = workload.user_name(number), "5000000" if number < AMISS else "1000"
        yield {"id": f"u-{user}", "type": "user.registered", "at": OPENED, "user": user}
        rating = {"party": user, "agency": "sp", "rating": "A"}
        yield {"id": f"r-{user}", "type": "rating.set", "at": OPENED, **rating}
        bill = {"user": user, "invoice": "1", "amount": amount, "due": "2026-03-16"}
        yield {"id": f"i-{user}", "type": "invoice.issued", "at": OPENED, **bill}


class Console:
    def __init__(self, stack, users):
        path = stack.enter_context(scratch())
        self.live, self.payments = Live(path).load(events(users)), 0
        for user in self.live.book.user_ids():
            self.live.book.remember("contact", user, {"email": f"{user}@example.org"})
        (config := path.with_name("config.toml")).write_text('[folder]\npath = "letters"')
        self.live.clock.follow({"at": NOW})
        self.live.book.tick()
        with Shelf(path) as shelf:
            token = shelf.tokens.create("bench")
        self.client = TestClient(
            create_app(path, config=config, clock=self.live.clock, worker=False)
        )
        self.first = seconds(lambda: self.client.post("/sign-in", data={"token": token}))

    def view(self):
        """Each follows a write, as in an office."""
        self.payments += 1
        fields = {"user": workload.user_name(AMISS + self.payments), "amount": "1.00"}
        self.live.submit(
            [{"id": f"p{self.payments}", "type": "payment.received", "at": NOW, **fields}]
        )
        return seconds(lambda: self.client.get("/books/main").raise_for_status()) * 1000


def morning():
    with ExitStack() as stack:
        small, large = map(partial(Console, stack), (1000, 10_000))
        cost = medians(21, small=small.view, large=large.view)
        figures = (
            f"{cost['large']:.0f} ms against {cost['small']:.0f};"
            f" the first after a start, {large.first * 1000:.0f} against {small.first * 1000:.0f}"
        )
        ratio = cost["large"] / cost["small"]
        report("The morning view, 10,000 users against 1,000", figures, ratio, 2, at_most=True)
