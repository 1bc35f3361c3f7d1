"""The books that the storage tests keep, and ways to look at them from outside."""

import threading
from contextlib import contextmanager

import sqlalchemy as sa
from story import GB, events, minute

BREACH = "2026-03-02T10:00"

# Schedule 1 for a breach on Monday 2 March 2026: told on Tuesday, in default after Thursday.
TIMETABLE = [
    ("breach", "2026-03-03T09:00"),
    ("cover_default", "2026-03-06T09:00"),
    ("response_overdue", "2026-03-10T23:59"),
    ("mpas_suspension", "2026-03-12T09:00"),
]
TICKS = ["2026-03-03T09:00", "2026-03-06T09:00", "2026-03-10T23:59:59", "2026-03-12T09:00"]


def numbered(prefix, text, rulebook="dcusa"):
    """With the same ids on every call, as a sender that tries again would give."""
    return [e | {"id": f"{prefix}-{n}"} for n, e in enumerate(events(text, rulebook), 1)]


def in_breach(*others, at=BREACH):
    """acme and any others, each with 120,000 at risk against an allowance of 100,000."""
    text = GB
    for user in others:
        text += f"2026-01-05 user.registered user={user}\n"
        text += f"2026-01-05 rating.set party={user} agency=sp rating=BBB+\n"
    for user in ("acme", *others):
        text += f"{at} invoice.issued user={user} invoice=A amount=120000 due=2026-06-30\n"
    return numbered("start", text)


def payment(name, amount, at=BREACH, user="acme"):
    return {"id": name, "type": "payment.received", "at": at, "user": user, "amount": str(amount)}


def told(book, user="acme"):
    return [(notice.kind, minute(notice.issued_at)) for notice in book.notices(user)]


def moves(book, user="acme"):
    standing = (e for e in book.log(user) if e.kind == "transition" and not e.retracted)
    return [(entry.to, minute(entry.at)) for entry in standing]


def contents(book):
    """All that a book holds, once it is shown to be sound."""
    checked = book.verify()
    assert checked.findings == []
    return {
        "head": checked.head,
        "journal": list(book.journal()),
        "log": [entry.as_json() for entry in book.log()],
        "users": [status.as_json() for status in book.users()],
        "deadlines": [deadline.as_json() for deadline in book.deadlines()],
    }


@contextmanager
def own_engine(url, **options):
    engine = sa.create_engine(url.replace("postgresql:", "postgresql+psycopg:"), **options)
    try:
        yield engine
    finally:
        engine.dispose()


def sql(url, *statements, **values):
    """Runs statements behind the book's back, and gives the rows of the last."""
    with own_engine(url) as engine, engine.begin() as connection:
        for statement in statements:
            result = connection.execute(sa.text(statement), values)
        return [tuple(row) for row in result] if result.returns_rows else None


@contextmanager
def failing(url, table):
    """While it lasts, the database refuses new rows of a table as a full disk would."""
    trigger = f"CREATE TRIGGER no_room BEFORE INSERT ON gridcover_{table} FOR EACH ROW"
    if url.startswith("sqlite"):
        sql(url, f"{trigger} BEGIN SELECT RAISE(ABORT, 'no room'); END")
        yield
        sql(url, "DROP TRIGGER no_room")
    else:
        body = "BEGIN RAISE disk_full USING MESSAGE = 'no room'; END"
        function = f"CREATE FUNCTION no_room() RETURNS trigger LANGUAGE plpgsql AS $${body}$$"
        sql(url, function, f"{trigger} EXECUTE FUNCTION no_room()")
        yield
        sql(url, "DROP FUNCTION no_room CASCADE")


def eventually(holds):
    """Waits for another thread or process. It counts tries, since the clock may be frozen."""
    for _ in range(3000):
        if holds():
            return
        threading.Event().wait(0.02)
    raise AssertionError("it never came about")
