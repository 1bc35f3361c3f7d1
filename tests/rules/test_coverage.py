"""Every row of every machine is taken, and every type of event has an effect.

The cases are drawn from the rulebooks themselves, so a new row or type fails until it has one.
"""

import pytest
from story import AUSTRIA, GB, Clock, events, minute, play
from transitions import MachineError

from gridcover.engine import Book, load_rulebook
from gridcover.rules import FINDINGS
from gridcover.rules.validation import EventValidator

SUSPENDS = "2026-01-05 parameter.set name=suspends value=true\n"
RULEBOOKS = {"dcusa": GB, "unc0112": GB + SUSPENDS, "agcs": AUSTRIA}
NOW = "2026-06-17T10:00"
TERMINATE = f"{NOW} agreement.terminated"


def bill(amount, day, due="2026-12-01"):
    return f"2026-06-{day}T10:00 invoice.issued invoice=I{day} amount={amount} due={due}\n"


def pay(amount):
    return f"{NOW} payment.received amount={amount}"


def hold(amount, day):
    return f"2026-06-{day}T10:00 collateral.amended collateral=C amount={amount}\n"


# At NOW a user billed 120,000 on the 16th, 11th or 2nd has come so far.
BREACHED, IN_DEFAULT, SUSPENDED = bill(120000, 16), bill(120000, 11), bill(120000, "02")
DOWNGRADE = "2026-06-{}T10:00 rating.set party=acme agency=sp rating=BB-\n"  # to 75,000
TOP_UP_DUE = bill(80000, 15) + DOWNGRADE.format(16)
GB_ROWS = {
    ("cover", "normal", "top_up_due"): (TOP_UP_DUE, "2026-06-16T10:00", "1.5"),
    ("cover", "warned", "top_up_due"): (bill(90000, 16) + DOWNGRADE.format(17), NOW, "1.5"),
    ("cover", "top_up_due", "warned"): (TOP_UP_DUE + pay(5000), NOW, "1.5"),
    ("cover", "top_up_due", "normal"): (TOP_UP_DUE + pay(20000), NOW, "1.5"),
    ("cover", "top_up_due", "breached"): (TOP_UP_DUE + bill(1, 17), NOW, "3.2"),
    ("cover", "top_up_due", "terminated"): (TOP_UP_DUE + TERMINATE, NOW, "5.1"),
    ("cover", "normal", "warned"): (bill(90000, 17), NOW, "2.17"),
    ("cover", "warned", "normal"): (bill(90000, 16) + pay(9000), NOW, "2.17"),
    ("cover", "normal", "breached"): (bill(120000, 17), NOW, "3.2"),
    ("cover", "warned", "breached"): (bill(90000, 16) + bill(10000, 17), NOW, "3.2"),
    ("cover", "breached", "cover_default"): (IN_DEFAULT, "2026-06-16T23:59", "3.3"),
    ("cover", "cover_default", "mpas_suspended"): (SUSPENDED, "2026-06-12T09:00", "3.5"),
    ("cover", "breached", "normal"): (BREACHED + pay(40000), NOW, "3.2"),
    ("cover", "breached", "warned"): (
        f"{BREACHED}{pay(40000)}\n2026-06-01 parameter.set name=ratio_limit value=90",
        *(NOW, "3.2"),
    ),
    ("cover", "cover_default", "normal"): (IN_DEFAULT + pay(60000), NOW, "3.2"),
    ("cover", "cover_default", "warned"): (IN_DEFAULT + pay(40000), NOW, "3.2"),
    ("cover", "mpas_suspended", "normal"): (SUSPENDED + pay(60000), NOW, "3.2"),
    ("cover", "mpas_suspended", "warned"): (SUSPENDED + pay(40000), NOW, "3.2"),
    ("cover", "normal", "terminated"): (TERMINATE, NOW, "5.1"),
    ("cover", "warned", "terminated"): (bill(90000, 16) + TERMINATE, NOW, "5.1"),
    ("cover", "breached", "terminated"): (BREACHED + TERMINATE, NOW, "5.1"),
    ("cover", "cover_default", "terminated"): (IN_DEFAULT + TERMINATE, NOW, "5.1"),
    ("cover", "mpas_suspended", "terminated"): (SUSPENDED + TERMINATE, NOW, "5.1"),
    ("payment", "current", "payment_default"): (
        bill(5, 15, "2026-06-16"),
        "2026-06-16T17:30",
        "4.1",
    ),
    ("payment", "payment_default", "current"): (bill(5, 15, "2026-06-16") + pay(5), NOW, "4.2"),
}

CALLED, IN_GRACE, MET = hold(64000, 16), hold(64000, 12), hold(100000, 17)
OVERDUE, REALISABLE = bill(5, 10, "2026-06-12"), bill(7, "01", "2026-06-08")
AGCS_ROWS = {
    ("cover", "normal", "margin_call"): (CALLED, "2026-06-16T10:00", "5.1"),
    ("cover", "margin_call", "reminder"): (IN_GRACE, "2026-06-16T11:00", "5.2"),
    ("cover", "reminder", "grace"): (IN_GRACE, "2026-06-16T11:00", "5.2(a)"),
    ("cover", "margin_call", "normal"): (CALLED + MET, NOW, "5.1"),
    ("cover", "reminder", "normal"): (MET, NOW, "5.1"),
    ("cover", "grace", "normal"): (IN_GRACE + MET, NOW, "5.1"),
    ("cover", "grace", "terminated"): (hold(64000, "08"), "2026-06-13T11:00", "5.2(a)"),
    ("cover", "normal", "terminated"): (TERMINATE, NOW, "5.3(c)"),
    ("cover", "margin_call", "terminated"): (CALLED + TERMINATE, NOW, "5.3(c)"),
    ("cover", "reminder", "terminated"): (TERMINATE, NOW, "5.3(c)"),
    ("payment", "current", "overdue"): (OVERDUE, "2026-06-12T23:59", "6.1"),
    ("payment", "overdue", "realisable"): (REALISABLE, "2026-06-16T09:00", "6.1"),
    ("payment", "realisable", "overdue"): (REALISABLE + OVERDUE + pay(7), NOW, "6.1"),
    ("payment", "overdue", "current"): (OVERDUE + pay(5), NOW, "6.1"),
    ("payment", "realisable", "current"): (REALISABLE + pay(7), NOW, "6.1"),
}
ROWS = [
    (name, machine.name, source, move.to)
    for name in RULEBOOKS
    for machine in load_rulebook(name).machines
    for move in machine.moves
    for source in move.sources
]


def in_reminder_then(text):
    """A user stays in `reminder` only until that is issued: here the engine is down meanwhile."""
    clock = Clock("2026-06-12T10:00", "Europe/Vienna")
    with Book.open(":memory:", "agcs", clock=clock) as book:
        book.submit(events(AUSTRIA + IN_GRACE, "agcs"))
        clock.set(NOW)
        book.submit(events(text, "agcs"))
        return book.log("acme")


@pytest.mark.parametrize(("name", "machine", "source", "to"), ROWS)
def test_every_row_of_every_machine_is_taken(name, machine, source, to):
    text, at, clause = (AGCS_ROWS if name == "agcs" else GB_ROWS)[machine, source, to]
    if source == "reminder" and to != "grace":
        log = in_reminder_then(text)
    else:
        log = play(RULEBOOKS[name] + text, NOW, name).book.log("acme")
    taken = [e for e in log if (e.machine, e.from_, e.to) == (machine, source, to)]
    assert [(minute(entry.at), entry.clause) for entry in taken] == [(at, clause)]


def figure(name):
    return lambda story: story.figures(name)


def told(kind):
    return lambda story: story.notices(kind)


def entered(state):
    return lambda story: story.entered(state)


def steps(story):
    return [deadline.step for deadline in story.book.deadlines("acme")]


def chased(story):
    return story.notices("payment_default") + story.notices("payment_reminder")


def declined(story):
    return [waiting.kind for waiting in story.book.to_send() if waiting.declined]


def accounts(story):
    return [event["account"] for event in story.book.journal(types=["account.registered"])]


OWED = bill(500, "01", "2026-06-30")
DISPUTED = OWED + "2026-06-02 invoice.disputed invoice=I01"
SPARE = "2026-06-01 collateral.lodged collateral=K kind=cash amount=900\n"
ASKED = SPARE + "2026-06-02 collateral.release_requested collateral=K amount=900"
PARENT = "2026-06-01 rating.set party=parent agency=sp rating=A\n"
GUARANTEED = PARENT + "2026-06-01 guarantee.lodged guarantee=G provider=parent"
UNPAID, ALLOWANCE, REQUIRED = figure("unpaid"), figure("credit_allowance"), figure("required")
TRADING = "2026-06-01 turnover.estimated monthly_mwh=100000"


def held(name):
    def value(story):
        figures = {f.name: f for f in story.book.explain("acme").figures}
        lines = figures["collateral"].parts
        return next((f.note for f in lines if f.name == f"collateral {name}"), None)

    return value


# For each type: what went before, the event's day in June and its fields, a question, the answer.
COMMON = {
    "user.registered": ("", "03 name=Acme", figure("name"), "Acme"),
    "account.registered": ("", "03 account=12345678", accounts, ["12345678"]),
    "invoice.issued": ("", "03 invoice=A amount=5 due=2026-06-30", UNPAID, "5.00"),
    "payment.received": (OWED, "03 amount=100", UNPAID, "400.00"),
    "payment.assigned": (
        OWED + "2026-06-02 payment.received user=null amount=100 reference=R id=P",
        *("03 payment=P", UNPAID, "400.00"),
    ),
    "payment.refunded": (
        "2026-06-01 payment.received amount=9",
        *("03 amount=2", figure("prepayment"), "7.00"),
    ),
    "payable.offset": (
        OWED + "2026-06-01 payable.recorded amount=9",
        "03 amount=9",
        UNPAID,
        "491.00",
    ),
    "invoice.rescheduled": (REALISABLE, "03 invoice=I01 due=2026-06-30", figure("overdue"), "0.00"),
    "invoice.written_off": (OWED, "03 invoice=I01", figure("written_off"), "500.00"),
    "late_payment.excused": (REALISABLE, "16 invoice=I01", figure("late_payments"), 0),
    "position.opened": (
        "2026-01-01 parameter.set name=cut_over value=2026-06-03",
        *("03 charges_owed=9", figure("charges_owed"), "9.00"),
    ),
    "feed.completed": (
        REALISABLE + "2026-06-01 parameter.set name=wait_for value=bank",
        *("16 feed=bank through=2026-06-15", chased, ["2026-06-16T00:00"]),
    ),
    "credit_note.issued": (OWED, "03 amount=100", UNPAID, "400.00"),
    "invoice.disputed": (bill(5, "01", "2026-06-10"), "03 invoice=I01", figure("overdue"), "0.00"),
    "dispute.resolved": (DISPUTED, "03 invoice=I01 outcome=upheld", UNPAID, "0.00"),
    "collateral.lodged": ("", "03 collateral=K kind=cash amount=9", held("K"), "cash of 9.00"),
    "collateral.amended": (SPARE, "03 collateral=K amount=9", held("K"), "cash of 9.00"),
    "collateral.release_requested": (
        *(SPARE, "16 collateral=K amount=9", told("release_approved"), ["2026-06-16T00:00"]),
    ),
    "collateral.released": (ASKED, "03 collateral=K", held("K"), "cash of 0.00"),
    "payable.recorded": ("", "03 amount=9", figure("payables"), "9.00"),
    "payable.paid": (
        "2026-06-01 payable.recorded amount=9",
        "03 amount=2",
        figure("payables"),
        "7.00",
    ),
    "recovery.ordered": (SPARE + REALISABLE, "17", UNPAID, "0.00"),
    "hold.placed": ("", "03 reason=court", figure("hold"), "court"),
    "hold.lifted": ("2026-06-01 hold.placed", "03", figure("hold"), None),
    "agreement.terminated": ("", "03", figure("cover"), "terminated"),
    "event.voided": (OWED.strip() + " id=typo", "03 event=typo", UNPAID, "0.00"),
    "calendar.changed": (
        *(
            bill(5, "01", "2026-06-16"),
            "03 date=2026-06-16 working=false",
            figure("overdue"),
            "0.00",
        ),
    ),
}


def decisions(kind):
    due = f"{REALISABLE}2026-06-01 parameter.set name=approve value={kind}"
    return {
        "notice.approved": (due, f"16 kind={kind}", chased, ["2026-06-16T00:00"]),
        "notice.declined": (due, f"16 kind={kind} reason=talks", declined, [kind]),
    }


GB_EVENTS = COMMON | {
    **decisions("payment_default"),
    # Nine days on 50,000 at 11.75% are 144.86, and the fee is 100.
    "charges.settled": (SUSPENDED, "16 amount=200", figure("charges_owed"), "44.86"),
    "base_rate.set": (SUSPENDED, "2025-12-30 rate=-0.7", figure("interest"), "90.00"),
    "notice.received": (
        SUSPENDED,
        "04 kind=breach",
        entered("cover_default"),
        ["2026-06-08T23:59"],
    ),
    "parameter.set": ("", "03 name=rav_share value=1", ALLOWANCE, "50000.00"),
    "rav.set": ("", "2026-05-04 amount=5000000", ALLOWANCE, "20000.00"),
    "rating.set": ("", "03 party=acme agency=sp rating=BB", ALLOWANCE, "80000.00"),
    "assessment.requested": ("", "03", steps, ["assessment_due"]),
    "assessment.received": (
        "2026-06-01 rating.set party=acme agency=sp rating=B",
        *("03 party=acme score=3", ALLOWANCE, "50000.00"),
    ),
    "payment_record.elected": ("", "03 elected=true", ALLOWANCE, "0.00"),
    "guarantee.lodged": (PARENT, "03 guarantee=G provider=parent", ALLOWANCE, "200000.00"),
    "guarantee.ended": (GUARANTEED, "03 guarantee=G", ALLOWANCE, "100000.00"),
    "response.received": (SUSPENDED, "09", told("response_overdue"), []),
    "cover_dispute.raised": ("", "03", told("referral_open"), ["2026-06-17T00:00"]),
    "cover_dispute.settled": ("2026-06-01 cover_dispute.raised", "03", told("referral_open"), []),
    "sovereign_rating.set": (
        GUARANTEED,
        "03 country=GB agency=sp rating=A-",
        ALLOWANCE,
        "100000.00",
    ),
}
AGCS_EVENTS = COMMON | {
    **decisions("payment_reminder"),
    # One day on 36,000 at 9.53%.
    "charges.settled": (IN_GRACE, "17 amount=9", figure("charges_owed"), "0.53"),
    "base_rate.set": (IN_GRACE, "03 rate=2", figure("interest"), "10.00"),
    "notice.received": (IN_GRACE, "15 kind=margin_call", figure("cover"), "margin_call"),
    "parameter.set": (CALLED, "03 name=call_threshold value=36000", figure("cover"), "normal"),
    "turnover.estimated": ("", "03 monthly_mwh=100000", REQUIRED, "480000.00"),
    "clearing.completed": (
        *("", "03 period=2026-05 turnover_mwh=0 balancing_cost=50000", REQUIRED, "120000.00"),
    ),
    "price.published": (TRADING, "03 price=40", REQUIRED, "640000.00"),
    "credit_class.set": ("", "03 credit_class=4 equity=1000", REQUIRED, "99995.00"),
    "call_offs.observed": ("", "03 amount=100", REQUIRED, "100120.00"),
    "position.observed": ("", "03 amount=200000 days=34", REQUIRED, "400000.00"),
    "requirement.recalculated": (TRADING, "03 price=40", REQUIRED, "640000.00"),
    "default.imminent": (hold(64000, "08"), "09", entered("terminated"), ["2026-06-11T11:00"]),
}
# No rule reads these: tests/feeds/test_reconciliation.py has their effects.
RECONCILING = {*FINDINGS, "payment.linked", "payment.separated", "alias.registered", "debit.booked"}
TYPES = [
    (name, kind)
    for name in RULEBOOKS
    for kind in EventValidator(load_rulebook(name)).types
    if kind not in RECONCILING
]


@pytest.mark.parametrize(("name", "kind"), TYPES)
def test_every_type_of_event_has_its_effect(name, kind):
    before, line, question, answer = (AGCS_EVENTS if name == "agcs" else GB_EVENTS)[kind]
    day, _, fields = line.partition(" ")
    at = day if len(day) > 2 else f"2026-06-{day}"
    story = play(f"{RULEBOOKS[name]}{before}\n{at} {kind} {fields} id=it", NOW, name)
    assert question(story) == answer
    assert "it" not in story.exceptions()
    assert question(play(RULEBOOKS[name] + before, NOW, name)) != answer


def test_a_move_that_is_not_in_the_table_is_impossible():
    rulebook = load_rulebook("dcusa")
    account = rulebook.account("acme")
    for state in ("mpas_suspended", "nowhere"):
        with pytest.raises(MachineError):
            rulebook.machines[0].drive(account, state)
    assert account.cover == "normal"
