"""A state that is stored and read back must go on as the one in memory would."""

import msgspec
import pytest
from engine.histories import History
from storage.sample import sql
from story import GB, Clock, events

from gridcover.engine import Book
from gridcover.engine.model.loaded_rulebook import LoadedRulebook


def mutable_parts(value, path="account"):
    if isinstance(value, msgspec.Struct):
        parts = {name: getattr(value, name) for name in value.__struct_fields__}
        mutable = not value.__struct_config__.frozen
    elif isinstance(value, dict | list | tuple):
        parts = value if isinstance(value, dict) else dict(enumerate(value))
        mutable = not isinstance(value, tuple)
    else:
        return
    if mutable:
        yield id(value), path
    for name, part in parts.items():
        yield from mutable_parts(part, f"{path}.{name}")


@pytest.mark.parametrize("rulebook", ["dcusa", "unc0112", "agcs"])
@pytest.mark.parametrize("seed", [0, 1, 2, 376])
def test_no_part_of_a_state_is_held_twice(monkeypatch, rulebook, seed):
    """Read back, the two would be copies, and a change to one would miss the other."""
    encode, twice, states = LoadedRulebook.encode, set(), []

    def checked(loaded, account):
        seen = {}
        for identity, path in mutable_parts(account):
            if seen.setdefault(identity, path) != path:
                twice.add((seen[identity], path))
        states.append(account.user)
        return encode(loaded, account)

    monkeypatch.setattr(LoadedRulebook, "encode", checked)
    monkeypatch.setattr("gridcover.engine.evaluation.instants._SNAPSHOT_EVERY", 1)
    arrivals = History(rulebook, seed).arrivals
    Book.replay([{**event, "recorded_at": at} for at, event in arrivals], rulebook=rulebook)
    assert states
    assert twice == set()


@pytest.fixture
def billed_by_site(database):
    """A thousand invoices of 10.00 in one batch, and then a payment in a write of its own."""
    clock = Clock("2026-03-02T10:00")
    bills = "".join(
        f"2026-03-02T10:00 invoice.issued invoice=S{site} amount=10 due=2026-03-16\n"
        for site in range(1000)
    )
    opening = GB + '2026-03-02 user.registered name="Acme Power"\n'
    with Book.open(database, "dcusa", clock=clock) as book:
        book.submit(events(opening + bills))
        clock.advance(days=1)
        book.submit(paid("S1", clock))
    return clock


def paid(invoice, clock):
    fields = {"user": "acme", "invoice": invoice, "amount": "10", "at": clock()}
    return {"id": invoice, "type": "payment.received", **fields}


def stored_size(book):
    return book._unit.query(lambda store: len(dict(store.states(["acme"]))["acme"]))


def test_a_small_write_stores_no_large_state_and_nothing_is_lost(database, billed_by_site):
    clock = billed_by_site
    with Book.open(database, clock=clock) as book:
        assert stored_size(book) < 1000
        assert (book.status("acme").unpaid, book.totals().figures["unpaid"]) == (9990, 9990)
        assert book.verify().findings == []
        clock.set("2026-03-16T12:00")
        book.submit(paid("S2", clock))
    clock.set("2026-03-17T09:00")
    with Book.open(database, clock=clock) as book:
        assert book.tick().notices == 998
        assert stored_size(book) > 50_000
        book.submit(paid("S3", clock) | {"at": "2026-03-17T09:00:00"})
    with Book.open(database, clock=clock) as book:
        assert book.message(book.notices(limit=1)[0]).user_name == "Acme Power"
        assert (book.status("acme").overdue, book.verify().findings) == (9970, [])


def test_verify_checks_the_snapshot_that_a_state_left_out_rests_on(database, billed_by_site):
    with Book.open(database, clock=billed_by_site) as book:
        loaded = book._unit.loaded
        account = loaded.decode(book._unit.query(lambda store: store.snapshot("acme", 2**40)))
        account.payables += 1
        sql(database, "UPDATE gridcover_snapshots SET state = :state", state=loaded.encode(account))
        assert book.verify().findings == [
            "acme: the stored state differs from a rebuild in payables"
        ]
