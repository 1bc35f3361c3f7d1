"""Money that several sources report counts once, and goes where it was meant to."""

import io
import json
from itertools import count, permutations

import pytest
from feeds.feed_files import HEADER, camt, detail, entry, ingest, mt940, new_book, stream, void

from gridcover.backoffice.feeds import load, reconcile
from gridcover.engine import Book, Refused
from gridcover.rules import Sourced

ACME = "GB29NWBK60161331926819"
ROWS = [
    "acme,INV-1,2026-03-02,2026-03-16,1200.00,",
    "acme,INV-2,2026-03-03,2026-03-17,800.00,",
    "acme,INV-3,2026-03-04,2026-04-30,2000.00,",
    "bolt,INV-4,2026-03-04,2026-04-30,700.00,",
]
_serial = count()


def ledger(*settled, rows=ROWS):
    days = [*settled, *[None] * len(rows)]
    return HEADER + "".join(
        f"{row}{f'2026-03-{day}' if day else ''}\n" for row, day in zip(rows, days, strict=False)
    )


def event(type, at="2026-03-13T15:00", **fields):
    return json.dumps({"id": f"e{next(_serial):04}", "type": type, "at": at, **fields}) + "\n"


def bank(amount, text, day=13, side="C", **more):
    return mt940(f"2603{day:02}{side}{amount},NTRFNONREF\n{text}", **more)


def typed(amount, **fields):
    return event("payment.received", user="acme", amount=amount, **fields)


def opened():
    book = new_book()
    ingest(book, ledger(), event("account.registered", "2026-03-02", user="acme", account=ACME))
    return book


@pytest.fixture
def book():
    with opened() as made:
        yield made


def each(book, *files, **options):
    for file in files:
        ingest(book, file, **options)


def owed(book, user="acme"):
    return book.status(user)["unpaid"] - book.status(user)["prepayment"]


def unpaid(book):
    return {invoice.invoice: invoice.unpaid for invoice in book.invoices()}


def asked(book):
    return [p for p in book.exceptions() if p.held or p.unmatched_payment]


def said(book, words):
    return [p for p in book.exceptions() if words in p.reason]


def assign(book, payment, **fields):
    ingest(book, event("payment.assigned", "2026-03-20", payment=payment, **fields))


def credit_id(book):
    return next(e["id"] for e in book.journal(types=["payment.received"]) if "bank:" in e["id"])


CASH = event("collateral.lodged", user="acme", collateral="D", kind="cash", amount=5000)
IN_ANY_ORDER = {
    "three sources": ([typed(1200), bank(1200, "INV-1"), ledger(16)], 2800),
    "one credit, two settlements": ([bank(2000, f"{ACME} March"), ledger(13, 16)], 2000),
    "two credits, one settlement": (
        [bank(500, f"{ACME} a", 3), bank(700, f"{ACME} b", number=2), ledger(13)],
        2800,
    ),
    "a credit with no user": ([bank(1200, "BACS"), ledger(13)], 2800),
    "a return": ([ledger(13), bank(1200, "INV-1"), bank(1200, "INV-1", 16, "RC")], 4000),
    "a return whose credit no statement has": ([ledger(13), bank(1200, "INV-1", 16, "RC")], 4000),
    "cash cover": ([CASH, bank(5000, f"{ACME} thanks")], 4000),
    "cover with a payment": ([CASH, bank(6200, "INV-1")], 2800),
    "charges": ([event("charges.settled", user="acme", amount=9), bank(9, f"{ACME} x")], 4000),
    "two formats": ([bank(1200, "INV-1", 16), camt(entry(1200, detail("Invoice INV-1")))], 2800),
    "a batch in two formats": (
        [
            bank(2000, f"{ACME} BATCH", 16),
            camt(entry(2000, detail("INV-1", amount=1200), detail("INV-2", amount=800))),
        ],
        2000,
    ),
    "other money": ([ledger(13), bank(800, "INV-2")], 2000),
    "one source twice": ([typed(100), typed(100)], 3800),
}


@pytest.mark.parametrize(("files", "expected"), IN_ANY_ORDER.values(), ids=IN_ANY_ORDER)
def test_the_order_of_loading_changes_nothing(files, expected):
    for order in permutations(files):
        with opened() as book:
            each(book, *order)
            assert (owed(book), asked(book)) == (expected, [])
            size = book.overview().journal_seq
            ingest(book, *order)
            assert book.overview().journal_seq == size
    with Book.replay(
        stream(
            event("account.registered", "2026-03-02", user="acme", account=ACME), ledger(), *files
        ),
        rulebook="dcusa",
    ) as replayed:
        assert owed(replayed) == expected


def test_linked_money_counts_from_the_value_date_and_survives_an_export(book):
    each(book, ledger(17), bank(1200, f"{ACME} March", 16), bank(800, "INV-2", 17, number=2))
    assert (book.status("acme")["late_payments"], book.verify().ok) == (0, True)
    with Book.replay(book.export(), rulebook="dcusa") as copy:
        assert (owed(copy), copy.log()) == (2000, book.log())


def test_a_ledger_lends_its_invoice_to_a_credit_that_names_none(book):
    each(book, bank(2000, f"{ACME} March"), ledger(None, None, 13))
    assert unpaid(book) == {"INV-1": 1200, "INV-2": 800, "INV-4": 700}


@pytest.mark.parametrize(("answer", "expected"), [("linked", 2800), ("separated", 2000)])
def test_what_may_be_a_repeat_is_held_until_a_person_says(book, answer, expected):
    each(book, ledger(None, 13), bank(1200, f"{ACME} March"))
    (problem,) = asked(book)
    assert (problem.held, owed(book), credit_id(book) in problem.reason) == (True, 2800, True)
    other = {"same_as" if answer == "linked" else "other": credit_id(book)}
    ingest(book, event(f"payment.{answer}", payment=problem.event, **other))
    assert (owed(book), asked(book)) == (expected, [])


def test_a_letter_waits_for_held_money_that_would_lift_its_cause():
    with new_book() as book:
        rows = [*ROWS[:1], ROWS[2].replace("2000", "1200")]
        ingest(book, ledger(13, rows=rows), bank(1200, "INV-3"))
        assert book.status("acme")["overdue"] == 1200
        assert "payment_default" in [notice.kind for notice in book.to_send()]
        assert "payment_default" not in [notice.kind for notice in book.notices()]


def test_voiding_a_typed_payment_leaves_the_ledgers_word(book):
    each(book, payment := typed(1200), ledger(13))
    void(book, json.loads(payment)["id"])
    assert owed(book) == 2800


def test_a_payment_typed_in_place_of_a_voided_credit_counts(book):
    each(book, typed(500), bank(500, "BACS"))
    ingest(book, event("event.voided", "2026-03-20", event=credit_id(book)))
    assert owed(book) == 4000
    ingest(book, typed(500))
    assert (owed(book), asked(book)) == (3500, [])


def test_each_invoice_named_takes_what_it_lacks(book):
    each(book, typed(1500, at="2026-03-05", invoice="INV-3"), bank(1300, "INV-3 INV-2", 20))
    assert unpaid(book) == {"INV-1": 1200, "INV-4": 700}


def test_an_advice_gives_each_invoice_its_amount_across_users(book):
    lines = "".join(
        f"<Strd><RfrdDocInf><Nb>{number}</Nb></RfrdDocInf>"
        f'<RfrdDocAmt><RmtdAmt Ccy="GBP">{amount}</RmtdAmt></RfrdDocAmt></Strd>'
        for number, amount in [("INV-3", 300), ("INV-4", 200)]
    )
    ingest(book, camt(entry(500, f"<TxDtls><RmtInf>{lines}</RmtInf></TxDtls>")))
    assert unpaid(book) == {"INV-1": 1200, "INV-2": 800, "INV-3": 1700, "INV-4": 500}


def test_a_credit_finds_an_invoice_that_is_recorded_after_it(book):
    ingest(book, bank(90, "INV-90"))
    ingest(
        book, event("invoice.issued", user="acme", invoice="INV-90", amount=90, due="2026-05-01")
    )
    assert (owed(book), "INV-90" in unpaid(book), asked(book)) == (4000, False, [])


def test_a_credit_that_speaks_of_cover_pays_nothing_before_it_is_lodged(book):
    ingest(book, bank(5000, f"{ACME} CASH COVER"))
    assert (owed(book), len(asked(book))) == (4000, 1)
    assign(book, credit_id(book), user="acme", purpose="cash_cover")
    assert (owed(book), asked(book), len(said(book, "until that is lodged"))) == (4000, [], 1)
    ingest(book, CASH)
    assert (owed(book), said(book, "until that is lodged")) == (4000, [])


def test_the_proceeds_of_a_draw_are_no_payment(book):
    cover = {"collateral": "LC", "kind": "cash", "amount": 9000}
    ingest(book, event("collateral.lodged", "2026-03-02", user="acme", **cover))
    ingest(book, event("recovery.ordered", "2026-03-25", user="acme"))
    assert owed(book) == 2000
    ingest(book, bank(2000, "DEMAND 77", 30))
    assert (owed(book), asked(book)) == (2000, [])


def test_assignments_split_a_credit_and_the_rest_stays_an_exception(book):
    ingest(book, bank(1000, "BACS"))
    assign(book, credit_id(book), user="bolt", amount=300)
    assert asked(book)[0].reason.startswith("700.00 of a payment of 1000.00")
    assign(book, credit_id(book), user="acme", amount=800)
    assert (owed(book), len(said(book, "less than that is left"))) == (4000, 1)
    assign(book, credit_id(book), user="acme", invoice="INV-3")
    assert (unpaid(book)["INV-3"], owed(book, "bolt"), asked(book)) == (1300, 400, [])


@pytest.mark.parametrize(
    ("fields", "bolt"),
    [
        ({"user": "bolt"}, 200),
        ({"user": "acme", "purpose": "draw"}, 700),
        ({"user": "acme", "purpose": "charges"}, 700),
        ({"purpose": "not_ours"}, 700),
    ],
)
def test_an_assignment_takes_a_credit_from_the_user_that_it_went_to(book, fields, bolt):
    ingest(book, bank(500, f"{ACME} March"))
    assign(book, credit_id(book), **fields)
    assert (owed(book), owed(book, "bolt"), asked(book), book.verify().ok) == (4000, bolt, [], True)


def test_assigning_a_credit_that_a_ledger_has_too_does_not_double_it(book):
    each(book, ledger(None, 13), event("payment.received", user="bolt", amount=800), bank(800, "?"))
    assign(book, credit_id(book), user="acme")
    assert (owed(book), owed(book, "bolt"), asked(book)) == (3200, -100, [])


def test_a_book_keeps_what_it_counted_before_anything_was_reconciled(book):
    old = {"type": "payment.received", "at": "2026-03-13", "user": "acme", "amount": 100}
    book.submit([old | {"id": "typed"}, old | {"id": "row:1"}])
    ingest(book, ledger())
    assert owed(book) == 3800


CODE = "<BkTxCd><Domn><Fmly><SubFmlyCd>UPDD</SubFmlyCd></Fmly></Domn></BkTxCd>"


@pytest.mark.parametrize(
    "back",
    [
        bank(1200, "/RTRN/AM04/REMI/INV-1", 17, "D"),
        bank(1200, "109?00RETOURE?20INV-1", 17, "D"),
        bank(1203, "109?00RETOURE?20INV-1", 17, "D"),
        bank(1290, "109?00RETOURE?20SVWZ+INV-1?21OAMT+1200,00", 17, "D"),
        bank(1200, "UNPAID DIRECT DEBIT INV-1", 17, "D"),
        camt(entry(1200, detail("INV-1", more=CODE), side="DBIT")),
    ],
)
def test_a_returned_direct_debit_restores_the_debt_however_it_is_marked(book, back):
    each(book, bank(1200, "INV-1"), back)
    assert owed(book) == 4000


def test_a_ledger_may_change_a_settlement_that_the_bank_has_undone(book):
    each(book, ledger(13), bank(1200, "INV-1"), bank(1200, "INV-1", 16, "RC"), ledger(None, 20))
    assert owed(book) == 3200
    each(book, ledger(25, 20), ledger(13))
    assert owed(book) == 2000


def test_a_debit_to_a_users_account_is_offered_as_a_refund(book):
    each(book, typed(4100), bank(100, f"{ACME} back", 18, "D"), bank(7, "rent", 19, "D"))
    assert [problem.user for problem in said(book, "refund")] == ["acme"]
    ingest(book, event("payment.refunded", "2026-03-18", user="acme", amount=100))
    assert (owed(book), said(book, "refund")) == (0, [])


def statement(number, day, opening, closing, *entries, account="GB94BARC10201530093459"):
    text = mt940(
        *entries, number=number, opening=f"{opening},", closing=f"{closing},", account=account
    )
    return text.replace("C260301", f"C2603{day}").replace("C260331", f"C2603{day}")


def waiting(book, feed):
    ingest(book, event("parameter.set", "2026-03-01", name="wait_for", value=feed))


def through(book):
    said = [e["through"][:10] for e in book.journal(types=["feed.completed"])]
    return max(said, default=None)


def test_the_bank_feed_is_complete_up_to_a_gap_and_past_it_once_that_is_filled(book):
    waiting(book, "bank")
    each(book, statement(1, 16, 0, 0), statement(3, 18, 5, 5))
    assert (through(book), len(said(book, "is missing"))) == ("2026-03-16", 1)
    ingest(book, statement(2, 17, 0, 5, "260317C5,NTRFNONREF\nINV-1"))
    assert (through(book), said(book, "is missing")) == ("2026-03-18", [])


def test_a_copy_with_no_balances_hides_no_gap(book):
    each(book, statement(1, 16, 0, 0), camt(entry(5, side="DBIT")), statement(2, 18, 5, 5))
    assert len(said(book, "is missing")) == 1


def test_a_skipped_number_is_a_gap_even_if_the_balances_agree(book):
    waiting(book, "bank")
    each(book, statement(72, 13, 0, 0), statement(75, 16, 0, 0), statement(77, 18, 0, 0))
    (gap,) = said(book, "is missing")
    assert through(book) == "2026-03-16"
    ingest(book, event("event.voided", event=gap.event))
    assert (through(book), said(book, "is missing")) == ("2026-03-18", [])


def test_a_statement_that_does_not_add_up_completes_nothing(book):
    waiting(book, "bank")
    each(book, statement(1, 16, 0, 0), statement(2, 17, 0, 9, "260317C5,NTRFNONREF\nINV-1"))
    assert (through(book), len(said(book, "to 5.00, but it closes at 9.00"))) == ("2026-03-16", 1)


def test_the_bank_feed_waits_for_every_account(book):
    waiting(book, "bank")
    ingest(book, statement(1, 16, 0, 0), statement(1, 16, 0, 0, account="2"))
    ingest(book, statement(2, 17, 0, 0))
    assert through(book) == "2026-03-16"
    ingest(book, statement(2, 17, 0, 0, account="2"))
    assert through(book) == "2026-03-17"


def test_only_an_awaited_feed_is_completed_and_by_no_old_export(book):
    each(book, statement(1, 16, 0, 0), ledger())
    waiting(book, "ledger")
    ingest(book, ledger(rows=ROWS[:1]))
    assert through(book) is None
    ingest(book, ledger())
    assert through(book) == "2026-04-01"


def test_an_invoice_that_drops_out_is_an_exception_until_it_is_paid(book):
    ingest(book, ledger(rows=ROWS[1:]))
    assert [problem.user for problem in said(book, "INV-1 is open here")] == ["acme"]
    ingest(book, typed(1200, invoice="INV-1"))
    assert not said(book, "is open here")


def test_a_ledgers_other_balance_is_shown_with_the_items_that_differ(book):
    rows = "".join(f"{row}{row.split(',')[4]}\n" for row in ROWS)
    each(book, bank(800, "INV-2"), HEADER.replace("Settled Date", "Amount Due") + rows)
    (problem,) = said(book, "the ledger shows 4,000.00 owed, and the book 3,200.00")
    assert "the payment of 800.00 on 13 Mar" in problem.reason


def test_a_renamed_customer_is_refused_until_it_has_an_alias(book):
    renamed = ledger(13).replace("acme", "Apex Ltd")
    with pytest.raises(Refused, match="--alias 'Apex Ltd=acme'"):
        ingest(book, renamed)
    each(book, event("alias.registered", user="acme", alias="APEX LTD"), renamed)
    ingest(book, event("payment.received", "2026-03-30", user="Apex Ltd", amount=1))
    assert (len(book.users()), owed(book)) == (2, 2799)


def test_a_correction_moves_an_invoice_with_its_settlement(book):
    ingest(book, ledger(13))
    moved = ledger(13).replace("acme,INV-1", "bolt,INV-1")
    for _ in range(2):
        ingest(book, moved, correct=True)
        assert (owed(book), owed(book, "bolt")) == (2800, 700)


def test_a_number_that_lost_its_zeros_is_no_second_debt(book):
    with pytest.raises(Refused, match="'INV-01' is 'INV-1' in the book"):
        ingest(book, ledger().replace("INV-1", "INV-01"))


@pytest.mark.parametrize(
    "feed",
    [event("user.registered", user="ACME"), "type,at,user\nuser.registered,2026-03-05,ACME\n"],
)
def test_a_second_spelling_of_a_user_is_refused_in_every_feed(book, feed):
    with pytest.raises(Refused, match="spelt 'acme'"):
        ingest(book, feed)


def test_a_new_name_for_a_known_id_updates_it(book):
    for name in "Acme Power", "Apex Ltd", "Acme Power":
        rows = "".join(f"{name},{row}\n" for row in ROWS[:3])
        ingest(book, f"Customer Name,{HEADER.replace('Customer', 'Customer ID')}{rows}")
    assert book.status("acme").name == "Apex Ltd"


def test_a_later_due_date_is_time_to_pay(book):
    later = ledger().replace("2026-03-16", "2026-04-15")
    each(book, later, later, ledger())
    assert (book.status("acme")["overdue"], owed(book)) == (800, 4000)


def test_a_changed_row_is_corrected_in_one_step(book):
    ingest(book, ledger(13, 13))
    changed = ledger(13, 16).replace("1200.00", "1100.00").replace("2000.00", "2500.00")
    with pytest.raises(Refused, match="--correct"):
        ingest(book, changed)
    ingest(book, changed, correct=True)
    assert (owed(book), ingest(book, changed)[0]) == (2500, 0)


def test_a_stream_alone_is_replayed_as_it_is():
    lines = typed(5) + typed(5).replace('"id": "', '"id": "row:')
    with new_book() as book:
        assert len(list(load([("a", io.BytesIO(lines.encode()))], book.rulebook))) == 2


def with_types(*rows):
    return "Customer,Type,Document Number,Date,Due Date,Description,Amount\n" + "".join(
        f"acme,{kind},{number},2026-03-{day},2026-03-{day},{text},{amount}\n"
        for kind, number, day, text, amount in rows
    )


RECEIPT = ("Receipt", "R1", 13, "", "-1200.00")


@pytest.mark.parametrize(
    "row",
    [
        ("Refund", "X1", 17, "", "1200.00"),
        ("Returned payment", "X1", 17, "", "1203.00"),
        ("", "X1", 17, "Unpaid direct debit", "1200.00"),
    ],
)
def test_a_bounce_that_the_ledger_shows_too_is_undone_once(row):
    files = bank(1200, "INV-1"), bank(1200, "INV-1", 16, "RC"), with_types(RECEIPT, row)
    for order in permutations(files):
        with opened() as book:
            each(book, bank(5000, f"{ACME} all and more", 12, number=2), *order)
            assert (owed(book), said(book, "refunded"), book.verify().ok) == (-1000, [], True)


def test_a_refund_of_another_amount_beside_a_return_counts(book):
    each(book, typed(5000), bank(1200, "INV-1", 2), bank(1200, "INV-1", 16, "RC"))
    ingest(book, with_types(("Refund", "X1", 17, "", "1000.00")))
    assert owed(book) == 0


def credit_note(amount, **fields):
    return event("credit_note.issued", user="acme", amount=amount, **fields)


PAYABLE = event("payable.recorded", "2026-03-05", user="acme", amount=1200)
SET_OFFS = {
    "a credit note": ([credit_note(1200, invoice="INV-1")], 2800),
    "one that names nothing": ([credit_note(1200)], 2800),
    "one for a part": ([credit_note(200, invoice="INV-1"), bank(1000, "INV-1")], 2800),
    "one for another invoice": ([credit_note(200, invoice="INV-2")], 2600),
    "one after full payment": ([credit_note(200, invoice="INV-1"), bank(1200, "INV-1")], 2600),
    "an offset": ([PAYABLE + event("payable.offset", user="acme", amount=1200)], 2800),
    "one typed and exported": (
        [credit_note(50, invoice="INV-3"), f"{HEADER}acme,CN-1,2026-03-16,,-50.00,\n"],
        2750,
    ),
}


@pytest.mark.parametrize(("files", "expected"), SET_OFFS.values(), ids=SET_OFFS)
def test_a_settlement_that_was_no_money_counts_once(files, expected):
    for order in permutations([*files, ledger(13)]):
        with opened() as book:
            each(book, *order)
            assert (owed(book), asked(book), book.verify().ok) == (expected, [], True)


def test_a_settlement_is_held_as_far_as_a_set_off_could_be_part_of_it(book):
    note = credit_note(200)
    each(book, note, ledger(13))
    (held,) = asked(book)
    assert owed(book) == 2800
    ingest(book, event("payment.linked", payment=held.event, same_as=json.loads(note)["id"]))
    assert (owed(book), asked(book)) == (2800, [])


def test_invoices_that_a_draw_met_are_not_paid_again_by_the_ledger(book):
    each(book, CASH, event("recovery.ordered", "2026-03-31T10:00", user="acme"), ledger(31, 31))
    assert (owed(book), asked(book)) == (2000, [])


@pytest.mark.parametrize(("answer", "expected"), [("linked", 2800), ("separated", 1600)])
def test_a_receipt_that_two_reports_list_differently_is_held(book, answer, expected):
    listed = "Receipt No,Customer,Date Received,Amount,Invoice\nR1,acme,2026-03-13,1200,INV-1\n"
    each(book, with_types(RECEIPT), listed)
    (held,) = asked(book)
    assert owed(book) == 2800
    (other,) = {e["id"] for e in book.journal(types=["payment.received"])} - {held.event}
    about = {"same_as": other} if answer == "linked" else {}
    ingest(book, event(f"payment.{answer}", payment=held.event, **about))
    assert (owed(book), asked(book)) == (expected, [])


@pytest.mark.parametrize(("text", "new"), [("ACME LTD BACS INV-1", 0), ("BACS INV-12", 1)])
def test_a_banks_csv_in_another_layout_adds_only_other_entries(book, text, new):
    head = "Date,Description,Money In,Money Out\n2026-03-13,"
    each(book, f"{head}BACS INV-1,1200.00,\n", f"{head}{text},1200.00,\n")
    assert (owed(book), len(asked(book))) == (2800, new)


def invoice(user, number, amount=1200):
    fields = {"user": user, "invoice": number, "amount": amount, "due": "2026-03-16"}
    return event("invoice.issued", "2026-03-02T09:00", **fields)


@pytest.mark.parametrize(
    ("feed", "cause"),
    [
        (invoice("bolt", "INV-1"), "for 'acme'"),
        (invoice("bolt", "X-9") + invoice("bolt", "inv 001"), "for 'acme'"),
        (invoice("acme", "INV-01"), "'INV-01' is 'INV-1' in the book"),
        (
            "id,type,at,user,invoice,amount,due\n"
            "x,invoice.issued,2026-03-02,bolt,INV-1,1200,2026-03-16\n",
            "for 'acme'",
        ),
        (event("payment.received", user="ACME", amount=5), "spelt 'acme'"),
        ("Customer,Date Received,Amount\nAcme,2026-03-13,5\n", "spelt 'acme'"),
    ],
)
def test_every_feed_is_kept_from_doubling_an_invoice_or_a_user(book, feed, cause):
    with pytest.raises(Refused, match=cause):
        ingest(book, feed)


def test_a_sent_invoice_may_move_or_stand_beside_its_like(book):
    first = invoice("acme", "7001", 10)
    each(book, first, invoice("bolt", "7001", 10) + first, invoice("bolt", "INV-2", 5))
    assert (owed(book), owed(book, "bolt")) == (4010, 715)
    each(book, invoice("bolt", "INV-1") + event("event.voided", event="invoice:acme:INV-1"))
    assert (owed(book), owed(book, "bolt")) == (2810, 1915)


def test_an_invoice_posted_alone_beside_its_like_is_taken_and_its_letter_waits(book):
    posted = Sourced(json.loads(invoice("bolt", "INV-1")), None, 1)
    assert book.submit(reconcile([posted], book)).recorded == 1
    (doubt,) = said(book, "of one for 'acme'")
    assert (doubt.user, owed(book, "bolt")) == ("bolt", 1900)

    def chased():
        return [n.subject for n in book.notices("bolt") if n.kind == "payment_default"]

    assert chased() == []
    assert book.submit(reconcile([posted], book)).duplicates == 1
    void(book, doubt.event)
    assert chased() == ["INV-1"]


def test_a_letter_about_an_invoice_that_dropped_out_waits_until_that_is_dismissed():
    with new_book() as book:
        ingest(book, event("parameter.set", "2026-03-01", name="wait_for", value="bank"), ledger())
        ingest(book, ledger(rows=ROWS[1:]))
        done = event("feed.completed", "2026-04-01T08:00", feed="bank", through="2026-03-31")
        ingest(book, done)

        def chased():
            return {n.subject for n in book.notices() if n.kind == "payment_default"}

        assert chased() == {"INV-2"}
        assert "dropped out" in book.status("acme").blocked
        void(book, said(book, "INV-1 is open here")[0].event)
        assert chased() == {"INV-1", "INV-2"}


@pytest.mark.parametrize(("again", "expected"), [("acme,CN-1", 3900), ("bolt,CN-001", 4000)])
def test_a_credit_note_that_is_respelt_or_moved_is_no_second_one(book, again, expected):
    ingest(book, f"{HEADER}acme,CN-001,2026-03-05,,-100.00,\n")
    changed = f"{HEADER}{again},2026-03-05,,-100.00,\n"
    with pytest.raises(Refused, match="the credit note, load the file with --correct"):
        ingest(book, changed)
    each(book, changed, changed, correct=True)
    assert (owed(book), owed(book) + owed(book, "bolt")) == (expected, 4600)


def test_a_ledgers_row_for_an_invoice_that_was_sent_as_an_event_only_settles_it(book):
    ingest(book, invoice("acme", "INV-7", 500))
    export = ledger(13, rows=["acme,INV-7,2026-03-02,2026-03-16,500.00,", *ROWS])
    each(book, export, export)
    assert (owed(book), said(book, "INV-7")) == (4000, [])


def test_a_ledger_cancels_an_invoice_that_was_sent_as_an_event(book):
    export = HEADER.replace("Settled Date", "Status") + "acme,INV-7,2026-03-02,2026-03-16,5,Void\n"
    each(book, invoice("acme", "INV-7", 5), export, export)
    assert (owed(book), said(book, "INV-7")) == (4000, [])
