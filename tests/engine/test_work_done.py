"""The engine's cost is counted in judgements and calls here. Time is the benchmarks' business."""

import cProfile
import pstats
from datetime import datetime, timedelta

import pytest
import sqlalchemy as sa
from story import AUSTRIA, GB, Clock, events

from gridcover.engine import Book, load_rulebook


@pytest.fixture
def judged(monkeypatch):
    """The users judged since the list was last cleared."""
    rulebook, seen = load_rulebook("dcusa"), []
    judge = rulebook.judge

    def counting(world, account):
        seen.append(account.user)
        judge(world, account)

    monkeypatch.setattr(rulebook, "judge", counting)
    return seen


def billed(users, years):
    lines = ["2015-12-01 rav.set amount=25000000"]
    for user in users:
        lines.append(f"2015-12-01 user.registered user={user}")
        lines.append(f"2015-12-01 rating.set party={user} agency=sp rating=A")
        for year in range(2026 - years, 2026):
            for month in range(1, 13):
                day = f"{year}-{month:02}"
                lines.append(
                    f"{day}-05 invoice.issued user={user} invoice={day} amount=9 due={day}-25"
                )
                lines.append(f"{day}-20 payment.received user={user} amount=9")
    return events("\n".join(lines))


def test_a_late_event_reruns_only_its_user_and_only_from_a_snapshot(judged):
    book = Book.replay(billed(["acme", "other"], 10), rulebook="dcusa", clock=Clock("2025-12-31"))
    book.tick()
    judged.clear()
    book.submit(events("2025-12-01 credit_note.issued amount=1"))
    assert set(judged) == {"acme"}
    assert len(judged) < 40  # of 240 events


def test_idle_users_cost_nothing_from_day_to_day(judged):
    clock = Clock("2026-01-05")
    book = Book.open(":memory:", "dcusa", clock=clock)
    book.submit(events(GB))
    judged.clear()
    for _ in range(400):
        clock.advance(days=1)
        book.tick()
    assert (judged, book.next_deadline()) == ([], None)


def test_settled_invoices_leave_the_working_state():
    def size(years):
        book = Book.replay(billed(["acme"], years), rulebook="dcusa")
        return book._unit.query(lambda store: len(dict(store.states(["acme"]))["acme"]))

    assert size(10) < 1.1 * size(3)


def test_a_forecast_among_the_users_that_events_touch_judges_no_other(judged):
    story = """
        2026-02-02 user.registered user=sister
        2026-02-02 user.registered user=stranger
        2026-02-02 guarantee.lodged user=sister guarantee=G provider=acme
    """
    book = Book.replay(events(GB + story), rulebook="dcusa")
    downgrade = events("2026-02-02 rating.set party=acme agency=sp rating=B")
    assert book.touched(downgrade) == ["acme", "sister"]
    assert book.touched(events("2026-02-02 rav.set amount=1")) is None
    judged.clear()
    ahead = book.forecast(events=downgrade, among=book.touched(downgrade))
    assert {user: s.cover for user, s in ahead.users.items()} == dict.fromkeys(
        set(judged), "top_up_due"
    )
    assert set(judged) == {"acme", "sister"}


def calls(work):
    with cProfile.Profile() as profile:
        work()
    return pstats.Stats(profile).total_calls


@pytest.mark.parametrize(("rulebook", "opening"), [("dcusa", GB), ("agcs", AUSTRIA)])
def test_an_invoice_costs_no_more_among_many_that_are_paid_late(rulebook, opening):
    def per_invoice(number):
        lines = [opening]
        for site in range(number):
            at = datetime.fromisoformat("2026-03-02T08:00") + timedelta(site % 5, site)
            bill = f"invoice=S{site} amount=1"
            lines.append(f"{at.isoformat()} invoice.issued {bill} due={at.date() + timedelta(14)}")
            lines.append(f"{(at + timedelta(28)).isoformat()} payment.received {bill}")
        history, books = events("\n".join(lines), rulebook), []
        recording = calls(lambda: books.append(Book.replay(history, rulebook=rulebook)))
        assert books[0].status("acme")["late_payments"] == number
        return recording / number, calls(lambda: books[0].timeline("acme")) / number

    per_invoice(1)  # fills the caches
    for few, many in zip(per_invoice(60), per_invoice(600), strict=True):
        assert many < 1.1 * few


def test_a_large_state_is_copied_no_more_often_for_sharing_a_circle():
    def snapshots(guarantee):
        lines = [GB, "2026-02-02 user.registered user=sites", guarantee]
        for site in range(600):
            at = datetime.fromisoformat("2026-03-02T08:00") + timedelta(seconds=site)
            bill = f"user=sites invoice=S{site} amount=1 due=2026-03-30"
            lines.append(f"{at.isoformat()} invoice.issued {bill}")
        book = Book.replay(events("\n".join(lines)), rulebook="dcusa")
        query = sa.text("SELECT count(*) FROM gridcover_snapshots WHERE owner = 'sites'")
        return book._unit.query(lambda store: store.connection.scalar(query))

    tied = "2026-02-02 guarantee.lodged user=sites guarantee=G provider=acme"
    assert snapshots(tied) <= snapshots("") + 1
