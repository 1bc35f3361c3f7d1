"""Events that arrive after their time: what is retracted, what is withdrawn, and what stands."""

import pytest
from story import AUSTRIA, GB, play

# Breach on Tuesday 3 March; notice Wed 4th; Day 0 Fri 6th; default notice Mon 9th; Day+5 Fri 13th.
BREACH = GB + "2026-03-03T10:00 invoice.issued id=bill invoice=A amount=110000 due=2026-06-30\n"
CURED = BREACH + "2026-03-05T10:00 payment.received id=cure amount=40000\n"


def test_a_late_payment_retracts_a_suspension_and_withdraws_each_notice_that_followed():
    late = "2026-03-05T10:00 payment.received id=late amount=60000 recorded_at=2026-03-16T12:00"
    story = play(BREACH + late, "2026-03-20")
    assert story.entered("mpas_suspended", retracted=True) == ["2026-03-13T09:00"]
    assert story.entered("normal") == ["2026-03-05T10:00"]
    assert story.notices("breach") == ["2026-03-04T09:00"]
    withdrawals = [n for n in story.book.notices() if n.kind == "withdrawal"]
    assert [(n.facts["withdrawn_kind"], "authority" in n.recipients) for n in withdrawals] == [
        ("cover_default", True),
        ("response_overdue", False),
        ("mpas_suspension", True),
    ]
    assert story.figures("interest", "fees", "ratio_limit") == ("0.00", "0.00", "100.00")
    assert {tuple(e.events) for e in story.book.log() if e.kind == "retraction"} == {("late",)}


def test_what_did_not_change_is_not_logged_or_sent_again():
    late = "2026-03-03T11:00 payment.received amount=1 recorded_at=2026-03-16T12:00"
    before, after = play(BREACH, "2026-03-20").book, play(BREACH + late, "2026-03-20").book
    assert after.log() == before.log()
    assert [n.id for n in after.notices()] == [n.id for n in before.notices()]


def test_a_late_payment_dated_after_the_suspension_reinstates_from_its_own_time():
    late = "2026-03-16T10:00 payment.received amount=60000 recorded_at=2026-03-19T12:00"
    story = play(BREACH + late, "2026-03-20")
    assert story.entered("mpas_suspended") == ["2026-03-13T09:00"]
    assert story.notices("mpas_reinstatement") == ["2026-03-19T12:00"]
    assert story.figures("interest") == "84.50"  # 37,500 x 11.75% x 7/365


def test_a_notice_due_in_the_past_is_not_sent_if_it_is_no_longer_warranted():
    story = play(
        GB
        + """
        2026-03-03 invoice.issued invoice=A amount=110000 due=2026-03-09 recorded_at=2026-03-20
        2026-03-12T10:00 payment.received amount=110000
        """,
        "2026-03-25",
    )
    assert story.entered("breached") == ["2026-03-03T00:00"]
    assert story.entered("payment_default") == ["2026-03-09T17:30"]
    assert story.book.notices() == []


def test_a_withdrawn_notice_stays_withdrawn_when_its_cause_comes_back():
    story = play(
        BREACH
        + """
        2026-03-03T12:00 payment.received id=wrong amount=60000 recorded_at=2026-03-10T12:00
        2026-03-17T12:00 event.voided event=wrong
        """,
        "2026-03-18",
    )
    assert story.notices("breach", withdrawn=True) == ["2026-03-04T09:00"]
    assert story.notices("breach") == ["2026-03-17T12:00"]
    assert story.figures("cover") == "breached"


def test_an_invoice_behind_a_cure_starts_a_new_breach_only_when_it_is_recorded():
    late = "2026-03-04 invoice.issued invoice=B amount=50000 due=2026-06-30"
    story = play(CURED + late + " recorded_at=2026-03-18T10:00", "2026-03-20")
    assert story.entered("breached") == ["2026-03-03T10:00", "2026-03-18T10:00"]
    assert story.notices("breach") == ["2026-03-04T09:00", "2026-03-19T09:00"]
    (cure,) = [e for e in story.book.log() if (e.from_, e.to) == ("breached", "warned")]
    assert cure.cause.endswith("the cure stands against events recorded after it")
    assert story.entered("cover_default") == []


def test_a_breach_that_began_after_the_cure_on_its_own_keeps_its_timetable():
    story = play(
        CURED
        + """
        2026-03-10T10:00 invoice.issued invoice=B amount=40000 due=2026-06-30
        2026-03-04 invoice.issued invoice=C amount=50000 due=2026-06-30 recorded_at=2026-03-18T10:00
        """,
        "2026-03-19",
    )
    assert story.entered("breached") == ["2026-03-03T10:00", "2026-03-10T10:00"]
    assert story.entered("cover_default") == ["2026-03-13T23:59"]
    assert story.notices("withdrawal") == []


def test_a_bounced_payment_undoes_the_cure_that_it_made():
    story = play(CURED + "2026-03-17T12:00 event.voided event=cure", "2026-03-20")
    assert story.entered("normal", retracted=True) == ["2026-03-05T10:00"]
    assert story.entered("cover_default") == ["2026-03-06T23:59"]
    assert story.notices("cover_default") == ["2026-03-17T12:00"]
    assert story.entered("mpas_suspended") == []  # Day+5 is now the 23rd
    assert story.figures("unpaid") == "110000.00"


def test_voiding_a_payment_that_the_cure_did_not_need_leaves_the_cure():
    story = play(
        CURED
        + """
        2026-03-04T10:00 payment.received id=small amount=5000
        2026-03-04 invoice.issued invoice=B amount=15000 due=2026-06-30 recorded_at=2026-03-16
        2026-03-17T12:00 event.voided event=small
        """,
        "2026-03-20",
    )
    assert story.entered("cover_default") == []
    assert story.figures("cover", "value_at_risk") == ("warned", "85000.00")


def test_voiding_an_event_from_before_the_breach_leaves_the_cure():
    story = play(
        CURED
        + """
        2026-03-02T10:00 invoice.issued invoice=B amount=50000 due=2026-06-30
        2026-03-02T11:00 payment.received id=early amount=50000
        2026-03-17T12:00 event.voided event=early
        """,
        "2026-03-18T12:00",
    )
    assert story.entered("cover_default") == []
    assert story.entered("breached") == ["2026-03-03T10:00", "2026-03-17T12:00"]


def test_voiding_a_void_brings_the_event_and_its_cure_back():
    story = play(
        CURED
        + """
        2026-03-17T12:00 event.voided id=slip event=cure
        2026-03-18T12:00 event.voided event=slip
        """,
        "2026-03-20",
    )
    assert story.figures("cover", "unpaid", "fees") == ("normal", "70000.00", "0.00")


def test_a_void_dated_ahead_waits_for_its_time():
    story = CURED + "2026-03-17T12:00 event.voided event=cure recorded_at=2026-03-10"
    assert play(story, "2026-03-17T11:59").figures("unpaid") == "70000.00"
    assert play(story, "2026-03-17T12:00").figures("unpaid") == "110000.00"


def test_a_void_of_an_unknown_event_is_an_exception_until_the_event_comes():
    story = (
        GB
        + """
        2026-03-02 event.voided id=void event=bill
        2026-03-03 invoice.issued id=bill invoice=A amount=110000 due=2026-06-30
        """
    )
    assert "bill" in play(story, "2026-03-02").exceptions()["void"]
    later = play(story, "2026-03-20")
    assert (later.exceptions(), later.figures("unpaid")) == ({}, "0.00")


def test_an_event_for_an_unknown_user_applies_when_the_user_registers():
    story = (
        GB
        + """
        2026-03-02 collateral.lodged id=early user=new collateral=C kind=cash amount=5000
        2026-03-04 user.registered user=new
        """
    )
    assert "not registered" in play(story, "2026-03-03").exceptions()["early"]
    later = play(story, "2026-03-05")
    assert (later.exceptions(), later.figures("collateral", user="new")) == ({}, "5000.00")
    assert later.entered("breached", "new") == []


def test_real_receipt_moves_a_deadline_that_has_already_fired():
    story = play(BREACH + "2026-03-10T20:00 notice.received kind=breach", "2026-03-13T12:00")
    assert story.entered("cover_default", retracted=True) == ["2026-03-06T23:59"]
    assert story.entered("cover_default") == ["2026-03-12T23:59"]
    assert story.notices("cover_default", withdrawn=True) == ["2026-03-09T09:00"]
    assert story.notices("cover_default") == ["2026-03-13T09:00"]


def test_a_voided_receipt_gives_deemed_receipt_back():
    story = play(
        BREACH
        + """
        2026-03-05T12:00 notice.received id=slip kind=breach
        2026-03-09T12:00 event.voided event=slip
        """,
        "2026-03-10",
    )
    assert story.entered("cover_default") == ["2026-03-06T23:59"]


def test_a_receipt_with_only_a_date_is_for_that_days_notice_and_not_an_older_one():
    story = play(
        BREACH
        + """
        2026-03-10T10:00 payment.received amount=110000
        2026-03-17T10:00 invoice.issued invoice=B amount=110000 due=2026-06-30
        2026-03-18 notice.received kind=breach
        """,
        "2026-03-21",
    )
    assert story.entered("cover_default") == ["2026-03-06T23:59", "2026-03-20T23:59"]
    assert (story.notices("withdrawal"), story.exceptions()) == ([], {})


def test_an_assigned_payment_counts_from_its_value_date():
    story = BREACH + "2026-03-05 payment.received id=bank user=null reference=? amount=60000\n"
    assert "matches no user" in play(story, "2026-03-10").exceptions()["bank"]
    assigned = play(story + "2026-03-10T12:00 payment.assigned payment=bank", "2026-03-11")
    assert (assigned.entered("cover_default"), assigned.exceptions()) == ([], {})
    assert assigned.entered("normal") == ["2026-03-05T00:00"]


def test_a_payment_is_assigned_once_until_that_is_voided():
    story = (
        BREACH
        + """
        2026-03-02 user.registered user=other
        2026-03-05 payment.received id=bank user=null reference=? amount=60000
        2026-03-06 payment.assigned id=first user=other payment=bank
        2026-03-09 payment.assigned id=second payment=bank
        2026-03-11 event.voided event=first
        """
    )
    twice = play(story, "2026-03-10")
    assert "assigned already" in twice.exceptions()["second"]
    assert twice.figures("unpaid") == "110000.00"
    mended = play(story, "2026-03-12")
    assert mended.figures("unpaid") == "50000.00"
    assert mended.figures("prepayment", user="other") == "0.00"


def test_a_late_invoice_reaches_the_users_that_share_its_guarantor():
    story = play(
        GB
        + """
        2026-02-02 rating.set party=parent agency=sp rating=BBB+
        2026-02-02 user.registered user=sister
        2026-02-02 guarantee.lodged guarantee=G provider=parent
        2026-02-02 guarantee.lodged user=sister guarantee=H provider=parent
        2026-03-03 invoice.issued id=i invoice=A amount=99000 due=2026-06-30 recorded_at=2026-03-10
        """,
        "2026-03-11",
    )
    (breach,) = story.book.log("sister")
    assert (breach.to, breach.events, breach.figures["value_at_risk"]) == (
        "breached",
        ["i"],
        "100000.00",
    )


OVERDUE = (
    GB
    + """
    2026-03-02 collateral.lodged collateral=C kind=cash amount=50000
    2026-03-02T10:00 invoice.issued invoice=A amount=30000 due=2026-03-09
    """
)


def test_a_draw_that_proves_too_large_becomes_a_prepayment():
    story = play(
        OVERDUE
        + """
        2026-03-11T10:00 recovery.ordered
        2026-03-09T12:00 payment.received amount=30000 recorded_at=2026-03-16
        """,
        "2026-03-17",
    )
    assert story.figures("collateral", "prepayment", "late_payments") == ("20000.00", "30000.00", 0)
    assert story.notices("draw") == ["2026-03-11T10:00"]


def test_an_order_that_drew_nothing_stays_so():
    story = play(
        OVERDUE
        + """
        2026-03-09T12:00 payment.received id=bounced amount=30000
        2026-03-11T10:00 recovery.ordered id=order
        2026-03-16 event.voided event=bounced
        """,
        "2026-03-17",
    )
    assert story.figures("collateral", "overdue") == ("50000.00", "30000.00")
    assert "drew nothing" in story.exceptions()["order"]


def test_voiding_an_order_gives_the_draw_back():
    story = play(
        OVERDUE
        + """
        2026-03-11T10:00 recovery.ordered id=order
        2026-03-12T10:00 event.voided event=order
        """,
        "2026-03-13",
    )
    assert story.figures("collateral", "overdue") == ("50000.00", "30000.00")
    assert story.notices("draw", withdrawn=True) == ["2026-03-11T10:00"]


def test_a_backdated_order_does_not_draw_cash_that_has_since_been_released():
    story = play(
        OVERDUE
        + """
        2026-03-12T10:00 payment.received amount=30000
        2026-03-13T10:00 collateral.release_requested collateral=C amount=40000
        2026-03-11T10:00 recovery.ordered recorded_at=2026-03-16
        """,
        "2026-03-17",
    )
    assert story.figures("collateral", "prepayment") == ("0.00", "10000.00")


def test_mutualised_shares_are_owed_back_first_when_a_draw_proves_too_large():
    story = play(
        AUSTRIA
        + """
        2026-01-05 user.registered user=other
        2026-01-05 collateral.lodged user=other collateral=C kind=cash amount=200000
        2026-02-02T10:00 invoice.issued invoice=A amount=130000 due=2026-02-09
        2026-02-18T10:00 recovery.ordered
        2026-02-17T12:00 payment.received amount=45000 recorded_at=2026-02-19
        """,
        "2026-02-19T12:00",
        "agcs",
    )
    assert story.figures("collateral", "payables", user="other") == ("170000.00", "30000.00")
    assert story.figures("unpaid", "prepayment") == ("0.00", "15000.00")


def test_a_margin_call_that_was_met_stands_against_a_late_rise_in_the_requirement():
    story = play(
        AUSTRIA
        + """
        2026-03-02T10:00 call_offs.observed amount=10000
        2026-03-03T10:00 collateral.lodged collateral=D kind=cash amount=12000
        2026-03-02T12:00 collateral.amended collateral=C amount=90000 recorded_at=2026-03-16T10:00
        """,
        "2026-03-17",
        "agcs",
    )
    assert story.entered("margin_call") == ["2026-03-02T10:00", "2026-03-16T10:00"]
    assert story.entered("reminder") == []


# The notice goes after hours on Wednesday the 4th, so the user has until the end of Monday the 9th.
JUST_IN_TIME = (
    GB
    + """
    2026-03-03 invoice.issued invoice=A amount=110000 due=2026-06-30 recorded_at=2026-03-04T18:00
    2026-03-09T12:00 payment.received id=cure amount=30000
    2026-03-10T10:00 invoice.issued invoice=B amount=2000 due=2026-06-30
    """
)


@pytest.mark.parametrize(
    "shortening",
    [
        "2026-03-04T18:05 notice.received kind=breach",
        "2026-03-01 parameter.set name=cure_days value=1",
        "2026-03-01 calendar.changed date=2026-03-07 working=true",
    ],
)
def test_a_late_event_that_shortens_the_deadline_makes_no_default_of_a_timely_cure(shortening):
    story = play(f"{JUST_IN_TIME}{shortening} recorded_at=2026-03-11T10:00", "2026-03-25")
    assert story.entered("cover_default") == []
    assert story.figures("cover", "ratio_limit", "fees") == ("normal", "100.00", "0.00")


def test_the_stated_deadline_applies_once_that_cure_has_bounced():
    later = """
        2026-03-04T18:05 notice.received kind=breach recorded_at=2026-03-11T10:00
        2026-03-12T10:00 event.voided event=cure
    """
    assert play(JUST_IN_TIME + later, "2026-03-13").entered("cover_default") == ["2026-03-09T23:59"]


def test_voiding_the_receipt_that_gave_more_time_brings_the_default_back():
    later = """
        2026-03-06T10:00 notice.received id=slip kind=breach
        2026-03-10T10:00 payment.received amount=110000
        2026-03-12T10:00 event.voided event=slip
    """
    assert play(BREACH + later, "2026-03-13").entered("cover_default") == ["2026-03-06T23:59"]


def test_a_margin_call_met_in_time_stays_so_when_its_deadline_is_shortened_later():
    story = """
        2026-03-02T10:00 call_offs.observed amount=10000
        2026-03-04T10:00 collateral.lodged collateral=D kind=cash amount=12000
        2026-03-01 parameter.set name=call_days value=1 recorded_at=2026-03-10
    """
    assert play(AUSTRIA + story, "2026-03-11", "agcs").entered("reminder") == []


def test_correcting_the_payment_that_cured_leaves_the_cure():
    story = """
        2026-03-05T10:00 payment.received id=typo amount=30000
        2026-03-04 invoice.issued invoice=B amount=1 due=2026-06-30 recorded_at=2026-03-12
        2026-03-17T12:00 event.voided event=typo
        2026-03-05T10:00 payment.received amount=30000 invoice=A recorded_at=2026-03-17T12:00
    """
    assert play(BREACH + story, "2026-03-25").entered("cover_default") == []


def test_a_receipt_sent_along_with_a_new_breach_is_not_for_the_old_one():
    story = """
        2026-03-16T10:00 payment.received amount=110000
        2026-03-20 invoice.issued invoice=B amount=2e5 due=2026-06-30 recorded_at=2026-03-24T10:00
        2026-03-24T10:00 notice.received kind=breach
    """
    told = play(BREACH + story, "2026-03-25")
    assert told.entered("mpas_suspended") == ["2026-03-13T09:00"]
    assert (told.notices("withdrawal"), told.exceptions()) == ([], {})


def test_a_receipt_with_only_a_date_is_for_a_call_made_later_that_day():
    story = """
        2026-03-02T10:00 call_offs.observed amount=10000
        2026-03-05T10:00 collateral.lodged collateral=D kind=cash amount=12000
        2026-03-10 notice.received kind=margin_call
        2026-03-10T18:00 call_offs.observed amount=20000
    """
    told = play(AUSTRIA + story, "2026-03-14", "agcs")
    # The first call is left alone. The second went after 17:30, and its deemed receipt is later.
    assert told.entered("reminder") == ["2026-03-04T11:00", "2026-03-13T11:00"]


def test_a_backdated_order_does_not_recover_again_what_a_later_one_did():
    story = "2026-03-12 recovery.ordered\n2026-03-11 recovery.ordered id=o recorded_at=2026-03-13"
    told = play(OVERDUE + story, "2026-03-14")
    assert told.figures("collateral", "prepayment") == ("20000.00", "0.00")
    assert "a later order" in told.exceptions()["o"]


NEIGHBOURS = (
    AUSTRIA
    + """
    2026-01-05 user.registered user=other
    2026-01-05 collateral.lodged user=other collateral=C kind=cash amount=100000
    """
)


def test_a_backdated_order_mutualises_no_debt_that_is_recovered_already():
    story = """
        2026-02-02T10:00 invoice.issued invoice=A amount=80000 due=2026-02-09
        2026-02-18T10:00 recovery.ordered
        2026-02-17T10:00 recovery.ordered recorded_at=2026-02-18T12:00
    """
    told = play(NEIGHBOURS + story, "2026-02-19", "agcs")
    assert told.figures("collateral", user="other") == "100000.00"
    assert told.figures("collateral", "prepayment") == ("20000.00", "0.00")


def test_shares_are_owed_back_though_the_excess_shows_on_a_later_order():
    story = """
        2026-02-02T10:00 invoice.issued invoice=A amount=200000 due=2026-02-09
        2026-02-18T10:00 recovery.ordered
        2026-02-18T15:00 collateral.lodged collateral=D kind=cash amount=150000
        2026-02-19T10:00 recovery.ordered
        2026-02-09T10:00 payment.received amount=40000 recorded_at=2026-02-19T12:00
    """
    told = play(NEIGHBOURS + story, "2026-02-19T13:00", "agcs")
    # The second order took 50,000 for the invoice, of which 40,000 was needless, and the share.
    assert told.figures("payables", user="other") == "50000.00"
    assert told.figures("prepayment", "mutualised") == ("40000.00", "0.00")


def test_a_draw_still_pays_a_real_debt_whose_reminder_is_withdrawn():
    story = """
        2026-02-02T10:00 invoice.issued invoice=A amount=150000 due=2026-02-09
        2026-02-18T10:00 recovery.ordered
        2026-02-01 calendar.changed date=2026-02-10 working=false recorded_at=2026-02-19
    """
    told = play(NEIGHBOURS + story, "2026-02-19T12:00", "agcs")
    assert (told.figures("unpaid"), told.figures("payables", user="other")) == ("0.00", "0.00")


def test_a_repeated_resolution_does_not_decide_the_next_dispute():
    story = """
        2026-03-02 invoice.issued invoice=A amount=1000 due=2026-03-13
        2026-03-03 invoice.disputed invoice=A
        2026-03-04 dispute.resolved invoice=A outcome=rejected
        2026-03-05 dispute.resolved id=again invoice=A outcome=rejected
        2026-03-12 invoice.disputed invoice=A
    """
    told = play(GB + story, "2026-03-20")
    assert (told.figures("payment"), list(told.exceptions())) == ("current", ["again"])
