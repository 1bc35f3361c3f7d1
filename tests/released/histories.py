"""The books that are stored for a release. Each is lived on a clock, as in an office."""

import shlex
from datetime import datetime, timedelta

from released.stored import feed

from gridcover.backoffice.delivery import FolderChannel, set_contact, set_operator_details
from gridcover.backoffice.people import Person, record, set_four_eyes
from gridcover.engine import Book, Shelf, load_rulebook

END = "2026-03-24T10:00"

# An allowance of 100,000 each. brio misses a small bill, which is drawn from its cash.
_GB = """
    2026-01-05T09:00 base_rate.set rate=3.75 at=2025-12-18T12:00
    2026-01-05T09:00 rav.set amount=25000000
    2026-01-05T09:30 rating.set party=acme agency=sp rating=BBB+
    2026-01-05T10:00 user.registered user=acme name="Acme Power"
"""
_BRIO = """
    2026-01-06T09:30 rating.set party=brio agency=sp rating=BBB+
    2026-01-06T10:00 user.registered user=brio
    2026-01-06T11:00 collateral.lodged user=brio collateral=C kind=cash amount=10000
    2026-01-07T10:00 invoice.issued user=brio invoice=B amount=400 due=2026-01-14 category=other
    2026-01-16T10:00 recovery.ordered user=brio
    2026-01-20T10:00 invoice.issued user=brio invoice=C amount=500 due=2026-04-30
"""
_BILL = "2026-03-02T10:00 invoice.issued user=acme invoice=A due=2026-04-30 amount="

_HISTORIES = {
    # No rise in Value at Risk: the allowance falls to 75,000.
    "dcusa-downgrade": f"""{_GB}{_BRIO}
        {_BILL}80000
        2026-03-04T14:00 rating.set party=acme agency=sp rating=BB-
    """,
    # Both start at a Value at Risk of 1,000 and no allowance, and one lodges just that.
    "dcusa-newcomer": f"""{_GB}
        2026-03-02T10:00 user.registered user=nova
        2026-03-02T11:00 user.registered user=exact
        2026-03-03T11:00 collateral.lodged user=exact collateral=C kind=cash amount=1000
    """,
    # February's billing is 120,000 gross, which breaches in March, and 60,000 net, which does not.
    "dcusa-credit-note": f"""{_GB}
        2026-02-03T10:00 invoice.issued user=acme invoice=A amount=60000 due=2026-04-30
        2026-02-05T10:00 credit_note.issued user=acme invoice=A amount=60000
        2026-02-06T10:00 invoice.issued user=acme invoice=A2 amount=60000 due=2026-04-30
    """,
    "unc0112-suspension": f"{_GB}{_BRIO}{_BILL}120000",
    # Both are called for 100,000. brio pays during its grace, and acme never does.
    "agcs-termination": """
        2026-01-05T09:00 base_rate.set rate=1.53
        2026-03-02T09:00 price.published price=30
        2026-03-02T10:00 user.registered user=acme name="Acme Gas"
        2026-03-02T11:00 user.registered user=brio
        2026-03-03T10:00 collateral.lodged user=acme collateral=C kind=cash amount=40000
        2026-03-05T10:00 collateral.lodged user=brio collateral=C kind=cash amount=100000
        2026-03-09T10:00 invoice.issued user=brio invoice=B amount=500 due=2026-04-30
    """,
    # The channel fails from 20 March, so the later notices wait.
    "dcusa-undelivered": f"""{_GB}{_BRIO}
        2026-03-02T10:00 invoice.issued user=acme invoice=A amount=90000 due=2026-04-30
        2026-03-20T10:00 invoice.issued user=acme invoice=A2 amount=30000 due=2026-04-30
        {END} invoice.issued user=brio invoice=D amount=100000 due=2026-04-30
    """,
    # It is taken over on 2 March. acme's breach notice is approved and sent, brio's is declined,
    # and the notice of acme's default waits.
    "dcusa-office": f"""
        2026-01-05T09:00 parameter.set name=cut_over value=2026-03-02
        2026-01-05T09:00 parameter.set name=wait_for value=bank
        2026-01-05T09:00 parameter.set name=approve value=adverse
        {_GB}
        2026-01-06T09:30 rating.set party=brio agency=sp rating=BBB+
        2026-01-06T10:00 user.registered user=brio
        2026-01-06T11:00 alias.registered user=brio alias="Brio Ltd"
        2026-02-27T10:00 position.opened user=acme billed_last_month=28000 at=2026-03-02
        {_BILL}100000
        2026-03-03T09:20 feed.completed feed=bank through=2026-03-02
        2026-03-03T10:00 notice.approved user=acme kind=breach
        2026-03-04T10:00 invoice.issued user=brio invoice=B amount=400 due=2026-03-11
        2026-03-05T10:00 invoice.rescheduled user=brio invoice=B amount=100 due=2026-04-30
        2026-03-12T09:20 feed.completed feed=bank through=2026-03-11
        2026-03-12T10:00 notice.declined user=brio kind=payment_default reason="promised for Friday"
    """,
    "dcusa-tokens": _GB,
    "dcusa-feeds": _GB + "2026-01-06T09:30 rating.set party=brio agency=sp rating=BBB+",
}
NAMES = sorted(_HISTORIES)

# The ledger and the bank both show INV-001 paid. The bank takes back the credit for INV-002.
_FILES = {
    ("2026-03-10T10:00", "ledger.csv"): """\
Customer,Invoice,Issue Date,Due Date,Amount,Settled Date
acme,INV-001,2026-02-02,2026-03-16,12500.50,2026-03-09
acme,INV-002,2026-03-02,2026-03-31,1200.00,
brio,INV-003,2026-03-02,2026-03-31,980.25,
brio,CN-007,2026-03-05,2026-03-05,-45.10,
""",
    ("2026-03-17T10:00", "statement-1.sta"): """\
:20:STMT260316
:25:GB94BARC10201530093459
:28C:00001/001
:60F:C260306GBP1000,00
:61:2603090309C12500,50NTRFNONREF//B1
:86:Use of system INV-001
:61:2603160316C1200,00NTRFNONREF//B2
:86:Use of system INV-002
:61:2603160316C500,00NTRFNONREF//B3
:86:Part of INV-003
:62F:C260316GBP15200,50
-
""",
    ("2026-03-20T10:00", "statement-2.sta"): """\
:20:STMT260319
:25:GB94BARC10201530093459
:28C:00002/001
:60F:C260316GBP15200,50
:61:2603190319RC1200,00NRTINONREF//B4
:86:Returned unpaid INV-002
:62F:C260319GBP14000,50
-
""",
}


class _Office:
    def __init__(self, name, database):
        rulebook = name.partition("-")[0]
        self.zone = load_rulebook(rulebook).zone
        self.now = self.local("2026-01-05T09:00")
        channels = {"post": self.post} if name.endswith("undelivered") else None
        if name.endswith("office"):
            channels = {"folder": FolderChannel(database.with_name("letters"))}
        self.book = Book.open(database, rulebook, clock=lambda: self.now, channels=channels)

    def local(self, time):
        return datetime.fromisoformat(time).replace(tzinfo=self.zone)

    def post(self, _message):
        if self.now >= self.local("2026-03-20"):
            raise ConnectionError("the mail server is down")

    def wait_until(self, time):
        self.book.deliver()
        while (due := self.book.next_deadline()) and self.now < due <= self.local(time):
            self.now = due
            self.book.tick()
            self.book.deliver()
        self.now = self.local(time)


def live(name, database, folder):
    """The open book at the end of its history, and what a test must know besides."""
    office, about = _Office(name, database), {}
    lines = filter(None, map(shlex.split, _HISTORIES[name].splitlines()))
    if name.endswith("office"):
        set_operator_details(office.book, {"name": "Example Networks plc"})
    for number, (at, kind, *fields) in enumerate(lines, 1):
        office.wait_until(at)
        event = {"id": f"e{number}", "type": kind, "at": at}
        office.book.submit(event | dict(field.split("=") for field in fields))
    if name.endswith("feeds"):
        for (at, file), text in _FILES.items():
            (folder / file).write_text(text, "utf-8")
            office.wait_until(at)
            feed(office.book, folder / file)
        about["files"] = [file for _, file in _FILES]
    if name.endswith("tokens"):
        about["tokens"] = _tokens(database)
    if name.endswith("office"):
        about["tokens"] = _people(office, database)
    if office.now < office.local(END):
        office.wait_until(END)
    office.book.tick()
    return office.book, about


def _tokens(database):
    """The secrets open nothing but this made-up book."""
    Book.open(database, "agcs", name="gas").close()
    with Shelf(database) as shelf:
        secrets = {
            "reader": shelf.tokens.create("reader"),
            "writer": shelf.tokens.create("writer", writable=True),
            "gas-only": shelf.tokens.create("gas-only", books=["gas"], writable=True),
            "revoked": shelf.tokens.create("revoked", writable=True),
        }
        shelf.tokens.revoke("revoked")
    return secrets


def _people(office, database):
    """Leaves a contact, a write-off that waits for a second person, and tokens with roles."""
    book = office.book
    set_contact(book, "acme", {"email": "credit@acme.example"}, actor="clerk")
    set_four_eyes(book, True, Person("administrator"))
    write_off = {"id": "w", "type": "invoice.written_off", "user": "brio", "invoice": "B"}
    record(book, [write_off | {"at": office.now}], Person("clerk", "clerk"))
    far = office.now + timedelta(days=36500)
    with Shelf(database) as shelf:
        return {
            "clerk": shelf.tokens.create("clerk", role="clerk", expires_at=far),
            "acme": shelf.tokens.create("acme", books=["main"], user="acme"),
        }
