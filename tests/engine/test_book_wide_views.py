"""The book-wide views are kept between reads, and must equal a fresh reading."""

from datetime import timedelta
from decimal import Decimal

import pytest
import sqlalchemy as sa
from engine.histories import History
from story import GB, Clock, events, play

from gridcover.engine import Book


@pytest.mark.parametrize(("rulebook", "seed"), [("dcusa", 1), ("unc0112", 2), ("agcs", 3)])
def test_what_is_kept_between_reads_is_what_a_fresh_book_reads(rulebook, seed):
    history, clock = History(rulebook, seed), Clock("2025-01-01", "UTC")
    engine = sa.create_engine("sqlite://", poolclass=sa.StaticPool)
    writer = Book.open(engine, rulebook, clock=clock)
    reader = Book.open(engine, clock=clock)

    def views(book):
        counts = book.overview().users, book.overview().needing_attention, book.user_ids()
        return book.totals(), book.exceptions(), book.deadlines(routine=False), counts

    for number, (moment, event) in enumerate(history.arrivals[:110]):
        # Before the write too, when time has passed and no tick has followed it.
        clock.now = max(clock.now, moment - timedelta(minutes=1))
        if number % 3 == 0:
            assert views(reader) == views(Book.open(engine, clock=clock))
        clock.now = moment
        writer.submit(event)
    users = reader.users()
    assert reader.totals().figures["unpaid"] == sum(status["unpaid"] for status in users)


def test_totals_count_a_pooled_exposure_once_and_cover_only_for_its_own_user():
    book = play(
        GB
        + """
        2026-01-05 user.registered user=brill
        2026-01-05 rating.set party=parent agency=sp rating=AA
        2026-01-05 guarantee.lodged guarantee=G provider=parent
        2026-01-05 guarantee.lodged user=brill guarantee=H provider=parent
        2026-01-05 collateral.lodged collateral=C kind=cash amount=50000
        2026-03-02 invoice.issued invoice=A amount=10000 due=2026-03-30
        2026-03-02 invoice.issued user=brill invoice=B amount=20000 due=2026-03-30
        """,
        "2026-03-03",
    ).book
    totals = book.totals()
    assert (totals.exposure, totals.unsecured) == (Decimal(30000), Decimal(20000))
    assert totals.figures["collateral"] == 50000


def test_a_memo_stands_until_it_is_replaced_or_forgotten_and_survives_an_export():
    book = Book.open(":memory:", "dcusa", clock=Clock("2026-03-02T10:00"))
    book.submit(events(GB))
    book.remember("contact", "acme", {"email": "old@example.org"}, actor="ann")
    book.remember("contact", "acme", {"email": "new@example.org"}, actor="bob")
    book.remember("contact", "brill", {"email": "brill@example.org"})
    book.remember("contact", "brill", None)
    copy = Book.replay(book.export(), rulebook="dcusa")
    for one in book, copy:
        assert {key: (memo.value, memo.actor) for key, memo in one.recall("contact").items()} == {
            "acme": ({"email": "new@example.org"}, "bob")
        }
        assert len(one.memos("contact")) == 4 and one.verify().ok
