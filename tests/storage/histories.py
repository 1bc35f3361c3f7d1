"""One eventful history for each rulebook, as steps: a time, and what arrives then.

Each has a late event, a void, notices, a draw and, at its end, pending deadlines.
"""

from storage.sample import numbered
from story import AUSTRIA, GB, Clock

from gridcover.engine import Book, load_rulebook

_GB = {
    "2026-01-05T12:00": GB + "2026-01-05 collateral.lodged collateral=C kind=cash amount=10000",
    "2026-03-02T10:00": """
        2026-03-02T10:00 invoice.issued invoice=A amount=120000 due=2026-06-30
        2026-03-02T10:00 invoice.issued invoice=B amount=4000.10 due=2026-03-04 category=other
    """,
    "2026-03-03T09:00": "",
    # Late: it was paid before the breach notice, which is withdrawn.
    "2026-03-03T12:00": "2026-03-02T15:00 payment.received amount=50000 invoice=A",
    # It bounces, so the breach is back, and is told again from now.
    "2026-03-04T12:00": "2026-03-04T12:00 event.voided event=2026-03-03T12.00-1",
    "2026-03-05T09:00": "",
    "2026-03-05T11:00": "2026-03-05T11:00 recovery.ordered",
    # After a day and a half of downtime.
    "2026-03-10T14:00": "",
}
_GROUP = """
    2026-01-05 user.registered user=brio
    2026-01-05 rating.set party=parent agency=sp rating=A
    2026-01-05 guarantee.lodged user=brio guarantee=G provider=parent amount=60000
"""
_AUSTRIA = {
    "2026-01-05T12:00": AUSTRIA,
    "2026-02-02T10:00": "2026-02-02T10:00 invoice.issued invoice=A amount=30000.10 due=2026-02-10",
    "2026-02-11T09:00": "",
    "2026-02-12T10:00": "2026-02-10T15:00 payment.received amount=30000.10",
    "2026-02-13T10:00": "2026-02-13T10:00 event.voided event=2026-02-12T10.00-1",
    "2026-02-23T10:00": "2026-02-23T10:00 recovery.ordered",
    "2026-02-24T12:00": "",
}
_TEXTS = {
    "dcusa": _GB,
    "unc0112": _GB | {"2026-01-05T12:00": _GB["2026-01-05T12:00"] + _GROUP},
    "agcs": _AUSTRIA,
}
RULEBOOKS = sorted(_TEXTS)


def steps(rulebook):
    texts = _TEXTS[rulebook].items()
    return [(now, numbered(now.replace(":", "."), text, rulebook)) for now, text in texts]


def clock_for(rulebook, time):
    return Clock(time, load_rulebook(rulebook).zone.key)


def take(book, clock, some_steps):
    for now, events in some_steps:
        clock.set(now)
        book.submit(events) if events else book.tick()


def lived(database, rulebook, **options):
    """An open book that has been through its rulebook's history, and its clock."""
    clock = clock_for(rulebook, "2026-01-01")
    book = Book.open(database, rulebook, clock=clock, **options)
    take(book, clock, steps(rulebook))
    return book, clock


def everything_said(rulebook, history, until):
    """Every report of a live book and of its replay, as JSON."""
    clock, said = clock_for(rulebook, "2026-01-01"), []
    with Book.open(":memory:", rulebook, clock=clock) as live:
        take(live, clock, history)
        with Book.replay(live.export(), rulebook=rulebook, until=until) as replayed:
            for book in live, replayed:
                reports = [
                    *(book.verify(), book.overview(), book.explain("acme"), book.forecast("acme")),
                    *(*book.users(), *book.log(), *book.notices(), *book.deadlines()),
                    *(*book.exceptions(), *book.parameters(), *book.timeline("acme")),
                ]
                said += [*(report.as_json() for report in reports), *book.export()]
    return said
