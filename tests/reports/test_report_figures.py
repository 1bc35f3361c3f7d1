"""Each report's figures, worked out by hand from a story."""

from decimal import Decimal, localcontext

import pytest
from story import AUSTRIA, GB, Clock, events, minute, play

from gridcover.backoffice.demo import build_books
from gridcover.backoffice.reports import REPORTS, report
from gridcover.engine import Book, NotFound, Refused, Shelf

BREACH = GB + "2026-03-02T10:00 invoice.issued invoice=A amount=120000 due=2026-04-30\n"


def cells(table, *names):
    return [tuple(row[name] for name in names) for row in table.as_json()["rows"]]


def first(book, name, **when):
    return report(book, name, **when).tables[0]


def test_the_position_counts_a_pooled_allowance_once():
    # The parent's 100,000 stands behind both. On 28 February acme's exposure was 10,000.
    story = """
        2026-01-05 rav.set amount=25000000
        2026-01-05 user.registered
        2026-01-05 user.registered user=sister
        2026-01-05 rating.set party=parent agency=sp rating=BBB+
        2026-01-05 guarantee.lodged guarantee=G provider=parent
        2026-01-05 guarantee.lodged user=sister guarantee=G provider=parent
        2026-02-02 invoice.issued invoice=A amount=10000 due=2026-04-30
        2026-03-02 invoice.issued user=sister invoice=B amount=30000 due=2026-04-30
        2026-03-02 payment.received amount=4000
    """
    book = play(story, "2026-03-03").book
    table = first(book, "position")
    # acme: 6,000 unpaid and 15/28 of February's 10,000. sister stood at the opening 1,000.
    assert cells(table, "user", "exposure", "allowance", "change") == [
        ("sister", "30000.00", "100000.00", "29000.00"),
        ("acme", "11357.14", "100000.00", "1357.14"),
    ]
    totals = table.as_json()["totals"]
    assert (totals["allowance"], totals["limit"]) == ("100000.00", "100000.00")
    assert (totals["unsecured"], totals["ratio"]) == ("41357.14", "41.36")
    assert cells(first(book, "position", at="2026-02-03"), "exposure") == [
        ("10000.00",),
        ("1000.00",),
    ]


def test_no_change_is_shown_from_before_the_cut_over():
    book = play(
        "2026-01-01 parameter.set name=cut_over value=2026-03-01" + BREACH, "2026-04-02"
    ).book
    assert cells(first(book, "position", at="2026-03-20"), "change") == [(None,)]
    # April brings 15/31 of March's 120,000.
    assert cells(first(book, "position"), "change") == [("58064.52",)]


def test_totals_agree_with_the_books_whatever_the_hosts_precision(tmp_path):
    clock = Clock("2026-06-17T10:00")
    build_books(tmp_path / "demo.db", clock=clock)
    with Shelf(tmp_path / "demo.db", clock=clock) as shelf, localcontext(prec=5):
        for book in map(shelf.book, shelf.names()):
            totals, found = book.totals(), {name: report(book, name) for name in REPORTS}
            position = found["position"].tables[0].totals
            for name in ("exposure", "unsecured", "allowance", "beyond_limit"):
                assert position[name] == getattr(totals, name)
            assert totals.exposure > 0
            for shown, name in (
                (position["shortfall"], "shortfall"),
                (found["aged-debt"].summary["unpaid"], "unpaid"),
                (found["aged-debt"].summary["overdue"], "overdue"),
                (found["collateral"].summary["counts_as_cover"], "collateral"),
                (found["charges"].summary["owed"], "charges_owed"),
            ):
                assert shown == totals.figures[name]


def test_debt_is_aged_from_the_date_on_which_each_part_is_now_due():
    story = """
        2026-01-05 user.registered user=clear
        2026-01-05 invoice.issued invoice=91 amount=1 due=2026-03-31
        2026-01-05 invoice.issued invoice=90 amount=2 due=2026-04-01
        2026-01-05 invoice.issued invoice=61 amount=4 due=2026-04-30
        2026-01-05 invoice.issued invoice=60 amount=8 due=2026-05-01
        2026-01-05 invoice.issued invoice=31 amount=16 due=2026-05-30
        2026-01-05 invoice.issued invoice=30 amount=32 due=2026-05-31
        2026-01-05 invoice.issued invoice=today amount=64 due=2026-06-30
        2026-01-05 invoice.issued invoice=split amount=1000 due=2026-02-02
        2026-01-20 invoice.disputed invoice=split amount=300
        2026-01-21 invoice.rescheduled invoice=split amount=500 due=2026-07-31
    """
    table = first(play(GB + story, "2026-06-30T12:00").book, "aged-debt")
    assert [column.name for column in table.columns][2:] == [
        *("unpaid", "not_due", "days_1_30", "days_31_60", "days_61_90", "days_over_90", "disputed")
    ]
    assert [[row[c.name] for c in table.columns[2:]] for row in table.rows] == [
        [1127, 564, 32, 24, 6, 201, 300],
        [0] * 7,
    ]


def test_the_register_is_summed_by_expiry_issuer_and_guarantor():
    story = """
        2026-01-05 collateral.lodged collateral=cash kind=cash amount=1000
        2026-01-05 collateral.lodged collateral=B issuer="Lloyds Bank" kind=other effectiveness=50 amount=400 expires=2026-04-01
        2026-01-05 collateral.lodged collateral=old issuer="Lloyds bank" kind=other effectiveness=50 amount=70 expires=2026-02-01
        2026-01-05 guarantee.lodged guarantee=G provider=parent amount=9000 expires=2027-01-01
    """  # noqa: E501
    found = report(play(GB + story, "2026-03-02").book, "collateral")
    register, expiry, issuer, guarantor = found.tables
    assert cells(register, "collateral", "counts", "days_left") == [
        ("old", "0.00", -29),
        ("B", "200.00", 30),
        ("G", None, 305),
        ("cash", "1000.00", None),
    ]
    assert cells(expiry, "expiry", "amount") == [
        ("Expired", "70.00"),
        ("Within 30 days", "400.00"),
        ("No expiry", "1000.00"),
    ]
    assert cells(issuer, "issuer", "amount") == [
        ("None named (cash)", "1000.00"),
        ("Lloyds bank", "470.00"),
    ]
    assert cells(guarantor, "guarantor", "amount") == [("parent", "9000.00")]
    assert found.summary["expires_within_30_days"] == 200


def test_charges_are_what_is_left_to_pay_and_what_this_month_added():
    # From Friday 6 March, 50,000 at 11.75%: 26 days in March, 2 in April, and a fee of 100.
    book = play(BREACH + "2026-03-20 charges.settled amount=100", "2026-04-01").book
    names = "interest", "fees", "settled", "charges_owed", "this_month"
    assert cells(first(book, "charges", at="2026-03-31T23:59:59"), *names) == [
        ("418.49", "100.00", "100.00", "418.49", "518.49")
    ]
    assert cells(first(book, "charges", at="2026-03-05"), *names) == []


def duties(book, **span):
    return [
        (duty.step, minute(duty.due), duty.done and minute(duty.done), duty.outcome)
        for duty in book.duties(**span)
    ]


def test_a_default_runs_from_the_breach_to_the_cure():
    book = play(BREACH + "2026-03-09T12:00 payment.received amount=60000", "2026-03-20").book
    assert cells(first(book, "compliance"), "what", "amount", "ended", "outcome") == [
        ("Breached, then Cover default", "50000.00", "2026-03-09T12:00:00+00:00", "cured"),
        ("Send the Breach notice", None, "2026-03-03T09:00:00+00:00", "met"),
        ("Send the Cover default notice", None, "2026-03-06T09:00:00+00:00", "met"),
    ]
    assert cells(first(book, "compliance", at="2026-03-02T12:00"), "outcome") == [("open",)]
    assert cells(first(book, "compliance", since="2026-03-10"), "outcome") == []


def test_a_default_that_was_retracted_is_none_and_its_notice_is_withdrawn():
    late = "2026-03-02T09:00 payment.received amount=60000 recorded_at=2026-03-04"
    table = first(play(BREACH + late, "2026-03-05").book, "compliance")
    assert cells(table, "item", "outcome") == [("deadline", "withdrawn")]


def test_a_payment_default_is_of_all_that_fell_due_together():
    story = f"""{GB}
        2026-02-02 invoice.issued invoice=A amount=30000 due=2026-02-16
        2026-02-02 invoice.issued invoice=B amount=6500 due=2026-02-16
        2026-02-02 invoice.issued invoice=C amount=1000 due=2026-02-18
        2026-02-17T08:00 payment.received amount=100
    """
    table = first(play(story, "2026-02-20").book, "compliance")
    assert cells(table, "what", "amount")[0] == ("Payment default", "36500.00")


def test_a_margin_call_is_a_default():
    book = play(
        AUSTRIA + "2026-02-02T10:00 collateral.amended collateral=C amount=90000",
        "2026-02-03",
        "agcs",
    ).book
    assert cells(first(book, "compliance"), "what", "amount", "outcome") == [
        ("Margin call", "10000.00", "open"),
        ("Send the Margin call notice", None, "met"),
    ]


@pytest.mark.parametrize(
    ("then", "done", "outcome"),
    [
        ("2026-03-03T16:00 notice.approved kind=breach", "2026-03-03T16:00", "met"),
        ("2026-03-04T10:00 notice.approved kind=breach", "2026-03-04T10:00", "late"),
        ("2026-03-03T10:00 notice.declined kind=breach reason=talks", None, "declined"),
        ("2026-03-04T10:00 payment.received amount=60000", None, "lapsed"),
        ("", None, "overdue"),
    ],
)
def test_notice_of_breach_is_due_on_the_following_working_day(then, done, outcome):
    story = f"2026-01-01 parameter.set name=approve value=breach {BREACH}{then}"
    book = play(story, "2026-03-05T12:00").book
    assert duties(book) == [("breach", "2026-03-03T23:59", done, outcome)]
    assert duties(book, since="2026-03-03T09:30") == duties(book)
    assert duties(book, until="2026-03-03T09:30") == [("breach", "2026-03-03T23:59", None, "open")]


def test_a_suspension_that_waited_for_a_hold_is_not_late():
    story = BREACH + "2026-03-10 hold.placed\n2026-03-17T10:00 hold.lifted"
    book = play(story, "2026-03-18").book
    assert duties(book, until="2026-03-16")[-1][::3] == ("mpas_suspension", "held")
    assert duties(book)[-1] == ("mpas_suspension", "2026-03-17T23:59", "2026-03-17T10:00", "met")


def test_a_notice_is_not_sent_until_a_channel_has_taken_it():
    clock = Clock("2026-03-02T10:00")
    with Book.open(":memory:", "dcusa", clock=clock, channels={"post": lambda _: None}) as book:
        book.submit(events(BREACH))
        clock.set("2026-03-03T09:00")
        book.tick()
        clock.set("2026-03-04T08:00")
        assert duties(book) == [("breach", "2026-03-03T23:59", None, "overdue")]
        book.deliver()
        assert duties(book) == [("breach", "2026-03-03T23:59", "2026-03-04T08:00", "late")]


def test_the_operator_has_two_working_days_to_release_and_a_month_to_assess():
    story = """
        2026-01-05 collateral.lodged collateral=C kind=cash amount=500
        2026-02-02 assessment.requested
        2026-02-05T10:00 collateral.release_requested collateral=C amount=500
        2026-02-10T10:00 collateral.released collateral=C
        2026-03-02T10:00 assessment.received party=acme score=5
    """
    book = play(GB + story, "2026-03-05").book
    assert duties(book) == [
        ("release_due", "2026-02-09T23:59", "2026-02-10T10:00", "late"),
        ("assessment_due", "2026-03-02T23:59", "2026-03-02T10:00", "met"),
    ]
    assert duties(book, since="2026-02-20", until="2026-02-21") == [
        ("assessment_due", "2026-03-02T23:59", None, "open")
    ]


def test_no_cover_at_all_sorts_as_the_highest_ratio():
    book = play(BREACH + "2026-03-02 user.registered user=bare", "2026-03-02T12:00").book
    rows = first(book, "position").sorted("-ratio").rows
    assert [(row["user"], row["ratio"]) for row in rows] == [("bare", None), ("acme", Decimal(120))]


def test_what_cannot_be_reported_is_named():
    book = play(GB, "2026-03-02").book
    with pytest.raises(NotFound, match="aged-debt"):
        report(book, "aged")
    with pytest.raises(Refused, match="since"):
        report(book, "compliance", since="2026-02-02", at="2026-02-01")
    with pytest.raises(Refused, match="exposure"):
        report(book, "position").sorted("exposur")
