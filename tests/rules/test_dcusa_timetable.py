"""2.17, 3.2 to 3.5 and 8.2, against a credit limit of 100,000. 1 June 2026 is a Monday."""

import pytest
from story import GB, Clock, events, play

from gridcover.engine import Book


def owing(amount, at="2026-06-02T10:00"):
    return GB + f"{at} invoice.issued invoice=A amount={amount} due=2027-12-01\n"


# Short by 120,000 / 0.8 - 100,000 = 50,000. Day 0 is Friday 5 June.
BREACH = owing(120000)


@pytest.mark.parametrize(
    ("amount", "cover"),
    [
        *[("84999.99", "normal"), ("85000", "warned"), ("85000.01", "warned")],
        *[("99999.99", "warned"), ("100000", "breached"), ("100000.01", "breached")],
    ],
)
def test_85_percent_warns_and_100_percent_breaches(amount, cover):
    story = play(owing(amount), "2026-06-02T12:00")
    assert [entry.to for entry in story.book.log("acme")] == [cover] * (cover != "normal")
    assert story.notices("warning") == ["2026-06-02T10:00"] * (cover == "warned")


@pytest.mark.parametrize(
    ("paid", "cover"), [("39999.99", "breached"), ("40000", "normal"), ("40000.01", "normal")]
)
def test_only_80_percent_or_less_cures(paid, cover):
    story = play(BREACH + f"2026-06-04 payment.received amount={paid}", "2026-06-05")
    assert story.figures("cover") == cover


def test_each_move_from_normal_to_warned_is_told():
    story = play(
        owing(85000)
        + """
        2026-06-03T10:00 invoice.issued invoice=B amount=1 due=2026-12-01
        2026-06-04T10:00 payment.received amount=1.01
        2026-06-06T22:00 invoice.issued invoice=C amount=0.01 due=2026-12-01
        """,
        "2026-06-09",
    )
    assert story.entered("normal") == ["2026-06-04T10:00"]
    assert story.notices("warning") == ["2026-06-02T10:00", "2026-06-06T22:00"]


def test_an_excess_on_a_holiday_weekend_is_a_breach_from_the_next_working_day():
    story = play(owing(120000, "2026-05-23T10:00"), "2026-05-28")
    assert story.entered("warned") == ["2026-05-23T10:00"]
    assert story.entered("breached") == ["2026-05-26T00:00"]
    assert story.notices("breach") == ["2026-05-27T09:00"]


def test_an_uncured_breach_runs_the_whole_timetable():
    story = play(BREACH, "2026-06-15")
    assert story.entered("cover_default") == ["2026-06-05T23:59"]
    assert story.entered("mpas_suspended") == ["2026-06-12T09:00"]
    told = [(n.kind, f"{n.issued_at:%d %H:%M}", n.recipients) for n in story.book.notices()]
    assert told == [
        ("breach", "03 09:00", ["user"]),
        ("cover_default", "08 09:00", ["user", "authority", "operator"]),
        ("response_overdue", "10 23:59", ["user"]),
        ("mpas_suspension", "12 09:00", ["user", "authority", "operator"]),
    ]
    facts = story.book.notices()[1].facts
    assert (facts["indebtedness_ratio"], facts["deadline"]) == (
        *("120.00", "2026-06-12T09:00:00+01:00"),
    )


def test_a_part_payment_skips_no_stage_and_stops_none():
    story = play(BREACH + "2026-06-02T15:00 payment.received amount=30000", "2026-06-15")
    assert story.figures("indebtedness_ratio") == "90.00"
    assert [notice.kind for notice in story.book.notices()] == [
        *("breach", "cover_default", "response_overdue", "mpas_suspension")
    ]


@pytest.mark.parametrize(
    ("paid", "defaults"), [("05T23:59:58", 0), ("05T23:59:59", 0), ("06T00:00:00", 1)]
)
def test_the_cure_period_ends_with_the_second_working_day_after_receipt(paid, defaults):
    story = play(BREACH + f"2026-06-{paid} payment.received amount=60000", "2026-06-15")
    assert len(story.entered("cover_default")) == defaults
    assert story.figures("cover", "fees") == ("normal", "0.00")
    assert story.notices("cover_default") == []


@pytest.mark.parametrize(
    ("issued", "day_0"), [("17:29:59", "06-05"), ("17:30:00", "06-05"), ("17:30:01", "06-08")]
)
def test_a_notice_issued_after_1730_is_received_on_the_next_working_day(issued, day_0):
    story = play(BREACH + f"2026-06-01 parameter.set name=notice_time value={issued}", "2026-06-09")
    assert story.entered("cover_default") == [f"2026-{day_0}T23:59"]


def test_real_receipt_replaces_deemed_receipt_even_after_the_deadline():
    story = play(BREACH + "2026-06-06T21:00 notice.received kind=breach", "2026-06-10")
    assert story.entered("cover_default", retracted=True) == ["2026-06-05T23:59"]
    assert story.entered("cover_default") == ["2026-06-09T23:59"]


def test_late_receipt_of_the_default_notice_moves_day_3_and_day_5():
    story = play(BREACH + "2026-06-09T11:00 notice.received kind=cover_default", "2026-06-16")
    assert story.notices("response_overdue") == ["2026-06-11T23:59"]
    assert story.entered("mpas_suspended") == ["2026-06-15T09:00"]


@pytest.mark.parametrize(
    ("responded", "chased"),
    [("01", 1), ("03", 0), ("10T23:59:58", 0), ("10T23:59:59", 0), ("11", 1)],
)
def test_a_response_from_the_breach_to_day_3_is_in_time_but_stops_nothing(responded, chased):
    story = play(BREACH + f"2026-06-{responded} response.received", "2026-06-15")
    assert len(story.notices("response_overdue")) == chased
    assert story.entered("mpas_suspended") == ["2026-06-12T09:00"]


@pytest.mark.parametrize(("paid", "suspended"), [("08:59:59", 0), ("09:00:00", 0), ("09:00:01", 1)])
def test_a_cure_by_0900_on_day_5_averts_suspension_and_a_later_one_reinstates(paid, suspended):
    story = play(BREACH + f"2026-06-12T{paid} payment.received amount=60000", "2026-06-15")
    assert len(story.entered("mpas_suspended")) == suspended
    assert story.notices("mpas_reinstatement") == ["2026-06-12T09:00"] * suspended


def test_a_hold_keeps_back_the_suspension_and_nothing_else():
    story = play(
        BREACH + "2026-06-02 hold.placed reason=court\n2026-06-17T14:00 hold.lifted", "2026-06-18"
    )
    assert story.notices("cover_default") == ["2026-06-08T09:00"]
    assert story.figures("cover", "hold", at="2026-06-16") == ("cover_default", "court")
    assert story.entered("mpas_suspended") == ["2026-06-17T14:00"]


def test_a_cure_under_a_hold_drops_the_suspension():
    story = play(
        BREACH
        + """
        2026-06-02 hold.placed
        2026-06-16 payment.received amount=60000
        2026-06-17 hold.lifted
        """,
        "2026-06-18",
    )
    assert story.notices("mpas_suspension") == story.notices("mpas_reinstatement") == []


def test_a_declared_holiday_moves_a_stated_deadline_but_a_cancelled_one_does_not():
    story = play(
        BREACH
        + """
        2026-06-03T12:00 calendar.changed date=2026-06-04 working=false
        2026-06-09T12:00 calendar.changed date=2026-06-13 working=true
        """,
        "2026-06-16",
    )
    assert story.entered("cover_default") == ["2026-06-08T23:59"]
    assert story.entered("mpas_suspended") == ["2026-06-15T09:00"]


@pytest.mark.parametrize(
    ("line", "day_0", "day_5"),
    [
        ("06-04 parameter.set name=cure_days value=1", "05", "12"),
        ("06-01 parameter.set name=cure_days value=1 recorded_at=2026-06-04", "05", "12"),
        ("06-04 parameter.set name=cure_days value=3", "08", "15"),
        ("06-09 parameter.set name=suspension_days value=1", "05", "12"),
        ("06-09 parameter.set name=notice_time value=08:00", "05", "12"),
        ("06-03 notice.received kind=breach", "05", "12"),
        # The whole period that the notice stated runs from the later receipt.
        (
            "06-04 parameter.set name=cure_days value=1;06-05 notice.received kind=breach",
            "09",
            "16",
        ),
    ],
)
def test_a_notice_keeps_its_word(line, day_0, day_5):
    story = play(BREACH + "\n".join(f"2026-{one}" for one in line.split(";")), "2026-06-20")
    assert story.entered("cover_default") == [f"2026-06-{day_0}T23:59"]
    assert story.entered("mpas_suspended") == [f"2026-06-{day_5}T09:00"]


@pytest.mark.parametrize(
    ("line", "starts"),
    [
        ("2026-06-10 notice.received kind=rav_change", "07-10"),
        ("2026-06-03 parameter.set name=rav_notice_months value=1", "08-02"),
    ],
)
def test_a_new_rav_waits_for_its_stated_day_and_a_month_from_real_receipt(line, starts):
    months = 2 if "parameter" in line else 1
    story = play(
        f"""{GB}
        2026-06-01 parameter.set name=rav_notice_months value={months}
        2026-06-01 invoice.issued invoice=A amount=10000 due=2026-12-01
        2026-06-02T10:00 rav.set amount=100
        {line}
        """,
        "2026-08-10",
    )
    assert story.entered("top_up_due") == [f"2026-{starts}T00:00"]


@pytest.mark.parametrize(
    ("rulebook", "lines", "suspended"),
    [
        ("dcusa", "06-01 false", False),
        ("dcusa", "06-11 false", False),
        ("dcusa", "06-01 false;06-09 true", False),
        ("dcusa", "06-01 false;06-05 true", True),
        ("unc0112", "", False),
        ("unc0112", "06-01 true", True),
    ],
)
def test_suspension_needs_the_parameter_and_a_default_notice_that_named_it(
    rulebook, lines, suspended
):
    chosen = (line.split() for line in lines.split(";") if line)
    text = "".join(f"2026-{day} parameter.set name=suspends value={v}\n" for day, v in chosen)
    story = play(BREACH + text, "2026-06-30", rulebook)
    assert story.figures("cover") == ("mpas_suspended" if suspended else "cover_default")
    assert story.notices("response_overdue") == ["2026-06-10T23:59"]


@pytest.mark.parametrize(
    ("late", "charged"),
    [
        ("invoice.issued invoice=B amount=500000 due=2027-12-01", ("5.15", "70.00")),
        ("payment.received amount=6000", ("0.32", "40.00")),
    ],
)
def test_an_event_recorded_after_the_cure_can_only_lower_its_interest_and_fee(late, charged):
    # At 86,400 the shortfall is 8,000, for two days at 11.75%.
    story = play(
        f"""{BREACH}
        2026-06-04 payment.received amount=33600
        2026-06-10T10:00 collateral.lodged collateral=C kind=cash amount=8000
        2026-06-05 {late} recorded_at=2026-06-15
        """,
        "2026-06-15",
    )
    assert story.figures("interest", "fees") == charged
    (fees,) = (f for f in story.book.explain("acme").figures if f.name == "fees")
    assert [part.value for part in fees.parts] == [charged[1]]


def test_each_notice_waits_for_the_feed_to_reach_its_own_cause_and_no_further():
    mornings = "".join(
        f"2026-06-{day:02}T08:00 feed.completed feed=bank through=2026-06-{day - 1:02}\n"
        for day in range(2, 15)
    )
    story = play(
        f"{BREACH}2026-06-01 parameter.set name=wait_for value=bank\n{mornings}", "2026-06-15"
    )
    assert [(n.kind, f"{n.issued_at:%dT%H:%M}") for n in story.book.notices()] == [
        *(("breach", "03T09:00"), ("cover_default", "08T09:00")),
        *(("response_overdue", "11T08:00"), ("mpas_suspension", "12T09:00")),
    ]


@pytest.mark.parametrize(("credit", "goes"), [("39999.99", True), ("40000", False)])
def test_a_notice_of_breach_waits_for_an_unplaced_credit_that_would_cure(credit, goes):
    unplaced = f"2026-06-02T12:00 payment.received user=null reference=unclear amount={credit}"
    assert len(play(BREACH + unplaced, "2026-06-04").notices("breach")) == goes


@pytest.mark.parametrize(("region", "breached"), [("ENG", "08-03T10:00"), ("SCT", "08-04T00:00")])
def test_the_region_says_whose_bank_holidays_apply(region, breached):
    chosen = f"2026-01-05 parameter.set name=region value={region}"
    story = play(owing(120000, "2026-08-03T10:00") + chosen, "2026-08-05")
    assert story.entered("breached") == [f"2026-{breached}"]


def test_the_limit_is_80_from_the_default_until_the_anniversary_of_its_cure():
    story = play(BREACH + "2026-06-09T12:00 payment.received amount=120000", "2027-06-09")
    days = ["2026-06-05T23:59:58", "2026-06-05T23:59:59", "2027-06-08T23:59:59", "2027-06-09"]
    assert [story.figures("ratio_limit", at=day) for day in days] == [
        *("100.00", "80.00", "80.00", "100.00")
    ]


@pytest.mark.parametrize(
    ("amount", "cover"),
    [
        *[("67999.99", "normal"), ("68000", "warned"), ("68000.01", "warned")],
        *[("79999.99", "warned"), ("80000", "warned"), ("80000.01", "breached")],
    ],
)
def test_under_the_lower_limit_68_warns_and_exactly_80_is_no_breach(amount, cover):
    story = play(
        f"""{BREACH}
        2026-06-09 payment.received amount=120000
        2026-06-10 invoice.issued invoice=B amount={amount} due=2026-12-01
        """,
        "2026-06-10",
    )
    assert story.figures("cover") == cover


@pytest.mark.parametrize(
    ("amount", "cover", "shortfall"), [("60000", "warned", "0.00"), ("60006", "breached", "10.00")]
)
def test_a_limit_agreed_below_80_is_that_users_cure_level_too(amount, cover, shortfall):
    story = play(
        owing(amount)
        + """
        2026-06-01 user.registered user=other
        2026-06-01 parameter.set name=ratio_limit value=60 user=acme
        """,
        "2026-06-02T12:00",
    )
    assert story.figures("cover", "shortfall") == (cover, shortfall)
    assert story.figures("ratio_limit", user="other", at="2026-06-01") == "100.00"


def test_interest_runs_from_day_1_on_each_days_last_shortfall_and_outlives_the_cure():
    story = play(
        BREACH
        + """
        2026-06-10T08:00 collateral.lodged collateral=C kind=cash amount=5000
        2026-06-10T23:00 collateral.amended collateral=C amount=30000
        2026-06-13T23:59:59 payment.received amount=120000
        2026-06-20 charges.settled amount=100 waived=true
        """,
        "2026-07-20",
    )
    assert story.figures("interest", "fees", at="2026-06-07T23:59:59") == ("0.00", "0.00")
    assert story.figures("interest", "fees", at="2026-06-08T12:00") == ("0.00", "100.00")
    # 50,000 x 11.75% / 365 = 16.096
    assert story.figures("interest", "value_at_risk", at="2026-06-09") == ("16.10", "120000.00")
    # (50,000 x 2 + 20,000 x 3) x 11.75% / 365 = 51.507. Rounding each day would give 51.52.
    assert story.figures("interest", "fees", "charges_owed") == ("51.51", "100.00", "51.51")


def test_a_backdated_cure_takes_back_the_interest_and_the_fee():
    paid = "2026-06-04 payment.received amount=60000 recorded_at=2026-06-16"
    story = play(BREACH + paid, "2026-06-17")
    assert story.figures("cover", "interest", "fees", "ratio_limit") == (
        *("normal", "0.00", "0.00", "100.00"),
    )


@pytest.mark.parametrize(
    ("cash", "fee"),
    [
        *[("49000.01", "40.00"), ("49000", "70.00"), ("48999.99", "70.00")],
        *[("40000.01", "70.00"), ("40000", "100.00"), ("39999.99", "100.00")],
    ],
)
def test_the_fee_steps_up_at_a_shortfall_of_1000_and_of_10000(cash, fee):
    lodged = f"2026-06-04 collateral.lodged collateral=C kind=cash amount={cash}"
    assert play(BREACH + lodged, "2026-06-08").figures("fees") == fee


@pytest.mark.parametrize(
    ("rates", "interest"),
    [
        ("2025-12-31T23:59:59 base_rate.set rate=2", "136.99"),  # 50,000 x 10% x 10/365
        ("2026-01-01 base_rate.set rate=2", "160.96"),  # 11.75%
        ("2026-06-10 base_rate.set rate=2", "160.96"),
        ("2025-12-30 base_rate.set rate=-0.7", "100.00"),  # 7.3%
        ("2025-12-30 base_rate.set rate=-9", "0.00"),
    ],
)
def test_the_rate_is_8_points_over_the_base_rate_at_the_last_half_years_end(rates, interest):
    assert play(BREACH + rates, "2026-06-18").figures("interest") == interest


def test_with_no_base_rate_the_margin_alone_accrues_and_an_exception_says_so():
    story = play(BREACH.replace("2025-12-18 base_rate.set rate=3.75", ""), "2026-06-18")
    assert story.figures("interest") == "109.59"  # 50,000 x 8% x 10/365
    assert "no base rate" in story.exceptions()[None]


def test_termination_stops_the_timetable_and_its_interest():
    story = play(BREACH + "2026-06-10T12:00 agreement.terminated", "2026-06-30")
    assert story.figures("cover", "interest") == ("terminated", "32.19")
    assert [notice.kind for notice in story.book.notices()] == ["breach", "cover_default"]


@pytest.mark.parametrize(("settled", "opened"), [("09:59:59", 0), ("10:00:00", 0), ("10:00:01", 1)])
def test_a_cover_dispute_may_be_referred_after_14_days_at_the_same_local_time(settled, opened):
    story = play(
        f"""{GB}
        2026-03-20T10:00 cover_dispute.raised
        2026-04-03T{settled} cover_dispute.settled
        """,
        "2026-05-01",
    )
    assert story.notices("referral_open") == ["2026-04-03T10:00"] * opened


def test_a_cover_dispute_stops_no_timetable():
    story = play(BREACH + "2026-06-03 cover_dispute.raised", "2026-06-15")
    assert story.entered("mpas_suspended") == ["2026-06-12T09:00"]


def test_a_warning_found_due_late_is_sent_even_if_the_user_has_since_breached():
    story = play(
        GB
        + """
        2026-06-01 invoice.issued invoice=A amount=90000 due=2026-12-01 recorded_at=2026-06-03T14:00
        2026-06-02 invoice.issued invoice=B amount=30000 due=2026-12-01
        """,
        "2026-06-04",
    )
    assert story.notices("warning") == story.notices("breach") == ["2026-06-03T14:00"]


def test_a_long_default_with_a_new_shortfall_each_day_loses_no_interest():
    # June's Fifteen Days' Value is gone by August. From the 1st it is short by 49,000, 48,000...
    daily = "".join(
        f"2026-08-{day:02} collateral.lodged collateral=C{day} kind=cash amount=1000\n"
        for day in range(1, 31)
    )
    story = play(BREACH + daily, "2026-08-31")
    # 23 days of 50,000, 31 of 125,000, and 30 that average 34,500: 6,060,000 x 11.75% / 365.
    assert story.figures("interest") == "1950.82"
    (shown,) = (f for f in story.book.explain("acme").figures if f.name == "interest")
    assert shown.parts[0].name == "earlier periods"


def test_a_response_in_hand_stops_a_chaser_that_has_not_gone_out():
    clock = Clock("2026-06-02T10:00")
    with Book.open(":memory:", "dcusa", clock=clock) as book:
        book.submit(events(BREACH))
        for morning in ("2026-06-03T09:00", "2026-06-08T09:00"):
            clock.set(morning)
            book.tick()
        clock.set("2026-06-11T10:00")
        book.submit(events("2026-06-11T08:00 response.received"))
        assert [notice.kind for notice in book.notices()] == ["breach", "cover_default"]


def test_only_one_cover_dispute_is_open_at_a_time():
    story = play(
        GB
        + """
        2026-06-01 cover_dispute.settled id=none
        2026-06-02 cover_dispute.raised
        2026-06-09 cover_dispute.raised id=second
        """,
        "2026-06-30",
    )
    assert story.exceptions().keys() == {"none", "second"}
    assert story.notices("referral_open") == ["2026-06-16T00:00"]
