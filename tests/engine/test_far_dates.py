"""Dates that are many years off."""

import pytest
from story import GB, Clock, Story, events

from gridcover.engine import Book

NOW = "2026-03-02T10:00"


def live(text):
    book = Book.open(":memory:", "dcusa", clock=Clock(NOW))
    given = events(text)
    book.submit(given)
    assert book.verify().findings == []
    return book, given[-1]["id"]


@pytest.mark.parametrize(
    ("line", "reason"),
    [
        ("2026-03-01 invoice.issued invoice=A amount=5 due=1926-03-31", "due in 1926"),
        ("2026-03-01 invoice.issued invoice=A amount=5 due=2016-03-31", "due in 2016"),
        ("1926-03-01 invoice.issued invoice=A amount=5 due=1926-03-31", "dated 1926"),
        ("2016-03-01 invoice.issued invoice=A amount=5 due=2016-03-31", "dated 2016"),
        ("1926-03-01 payment.received amount=5", "dated 1926"),
        ("2062-03-01 payment.received amount=5", "dated 2062"),
        ("2062-03-01 payment.received amount=5 user=null reference=X", "dated 2062"),
        ("2062-03-01 base_rate.set rate=5", "dated 2062"),
    ],
)
def test_it_is_an_exception_that_counts_for_nothing_until_it_is_voided(line, reason):
    book, event = live(GB + line)
    assert reason in Story(book).exceptions()[event]
    assert Story(book).figures("unpaid", "prepayment") == ("0.00", "0.00")
    assert book.notices() == []
    book.submit(events(f"{NOW} event.voided event={event}"))
    assert (book.exceptions(), book.scheduled()) == ([], [])


def test_cover_is_not_lost_to_an_expiry_in_the_wrong_century():
    book, event = live(f"""{GB}
        2026-01-05 collateral.lodged collateral=C kind=cash amount=500
        2026-03-01 collateral.amended collateral=C expires=1927-03-01
    """)
    assert "expiry in 1927" in Story(book).exceptions()[event]
    assert Story(book).figures("collateral") == "500.00"


def test_an_invoice_that_would_never_fall_due_is_an_exception_and_still_at_risk():
    book, event = live(GB + "2026-03-01 invoice.issued invoice=A amount=5 due=2062-03-31")
    assert "not due until 2062" in Story(book).exceptions()[event]
    assert Story(book).figures("unpaid") == "5.00"


@pytest.mark.parametrize(
    "history",
    [
        "2012-01-05 user.registered",
        "2026-03-02 parameter.set name=cut_over value=2026-03-02",
    ],
)
def test_old_rates_ratings_and_ledgers_are_no_slips(history):
    book, _ = live(f"""{GB}
        {history}
        1975-01-20 base_rate.set rate=11.25
        1999-01-05 rating.set party=acme agency=sp rating=A
        2012-03-01 invoice.issued invoice=A amount=5 due=2012-03-31
        2012-03-20 payment.received amount=3
    """)
    assert (book.exceptions(), Story(book).figures("unpaid")) == ([], "2.00")


def test_events_that_wait_for_their_time_are_listed_soonest_first():
    book, _ = live(f"""{GB}
        2027-03-01 payment.received amount=5
        2026-04-01 rav.set amount=1
        2026-03-02T10:01 invoice.issued invoice=A amount=5 due=2026-03-31
    """)
    assert [(one.type, one.user) for one in book.scheduled()] == [
        ("invoice.issued", "acme"),
        ("rav.set", None),
        ("payment.received", "acme"),
    ]
    assert (len(book.scheduled("acme")), book.scheduled("other"), book.exceptions()) == (2, [], [])


def test_a_correction_mends_the_date():
    book, invoice = live(GB + "2026-03-01 invoice.issued invoice=A amount=5 due=1926-03-31")
    (payment,) = events("2062-03-01 payment.received amount=3")
    book.submit(payment)
    book.submit(book.correction(invoice, {"due": "2026-03-31"}))
    book.submit(book.correction(payment["id"], {"at": "2026-03-01"}))
    assert (book.exceptions(), book.scheduled(), Story(book).figures("unpaid")) == ([], [], "2.00")


# Due on Monday 16 March, so its notice is due at 09:00 on Tuesday.
BILL = "2026-03-02T10:00 invoice.issued invoice=A amount=50000 due=2026-03-16\n"


def on_the_morning_of_the_notice(text, morning="2026-03-17T10:00"):
    clock, given = Clock(NOW), events(text)
    book = Book.open(":memory:", "dcusa", clock=clock)
    book.submit(given)
    clock.set(morning)
    book.tick()
    assert book.verify().findings == []
    return book, given[-1]["id"]


@pytest.mark.parametrize(
    "line",
    [
        "2062-03-16 payment.received amount=50000",
        "1926-03-16 payment.received amount=50000",
        "2062-03-16 credit_note.issued amount=50000",
        "2062-03-16 payment.received amount=50000 user=null reference=X",
    ],
)
def test_money_with_such_a_date_holds_the_letter_that_it_would_have_prevented(line):
    book, event = on_the_morning_of_the_notice(GB + BILL + line)
    (waiting,) = book.to_send()
    assert (waiting.kind, book.notices()) == ("payment_default", [])
    assert f"({event}) is corrected from the year {line[:4]}" in waiting.waits[0].reason
    book.submit(book.correction(event, {"at": "2026-03-16", "user": "acme"}))
    assert (book.to_send(), book.notices(), book.status("acme").payment) == ([], [], "current")


def test_the_letter_goes_once_that_money_is_voided():
    book, event = on_the_morning_of_the_notice(
        f"{GB}{BILL}2062-03-16 payment.received amount=50000"
    )
    book.submit(events(f"2026-03-17T10:00 event.voided event={event}"))
    assert Story(book).notices("payment_default") == ["2026-03-17T10:00"]


@pytest.mark.parametrize(
    "line",
    [
        "2062-03-16 payment.received amount=49999.99",
        "2026-04-16 payment.received amount=50000",
        "2062-03-16 collateral.lodged collateral=C kind=cash amount=50000",
        "2026-01-05 user.registered user=b\n2062-03-16 payment.received user=b amount=50000",
    ],
)
def test_what_would_not_have_prevented_the_letter_does_not_hold_it(line):
    book, _ = on_the_morning_of_the_notice(GB + BILL + line)
    assert [notice.kind for notice in book.notices()] == ["payment_default"]


def test_collateral_with_such_a_date_holds_a_breach_notice():
    book, _ = on_the_morning_of_the_notice(
        f"""{GB}
        2026-03-02T10:00 invoice.issued invoice=B amount=110000 due=2026-06-30
        2062-03-02 collateral.lodged collateral=C kind=cash amount=50000
        """,
        "2026-03-03T10:00",
    )
    assert ([one.kind for one in book.to_send()], book.notices()) == (["breach"], [])
