# As the documentation printed it.
# ruff: noqa
# fmt: off
from datetime import datetime
from zoneinfo import ZoneInfo

import sqlalchemy
from gridcover.engine import Book, Refused

now = datetime(2026, 3, 3, 10, tzinfo=ZoneInfo("Europe/London"))
engine = sqlalchemy.create_engine("sqlite:///back-office.db")
book = Book.open(engine, rulebook="dcusa", clock=lambda: now)

receipt = book.submit([
    {"id": "1", "type": "rav.set", "at": "2026-01-05", "amount": "25000000"},
    {"id": "2", "type": "user.registered", "at": "2026-01-05", "user": "acme"},
    {"id": "3", "type": "rating.set", "at": "2026-01-05", "party": "acme", "agency": "sp", "rating": "BBB+"},
    {"id": "4", "type": "invoice.issued", "at": now, "user": "acme",
     "invoice": "A-1", "amount": "110000.00", "due": "2026-06-30"},
])
print(receipt.recorded, receipt.transitions)  # 4 1

try:
    book.submit({"id": "5", "type": "payment.received", "at": now, "user": "acme", "amount": "-1"})
except Refused as refused:
    print(refused.faults[0])  # event 1, field amount: '-1' is negative

acme = book.status("acme")
print(acme.cover, acme.shortfall, acme.next.step, acme.next.at)  # breached 37500.00 breach 2026-03-04 09:00:00+00:00

forecast = book.forecast("acme")
print(forecast.cures["acme"].least_payment)  # 30000.00
print(next(step.at for step in forecast.steps if step.name == "mpas_suspended"))  # 2026-03-13 09:00:00+00:00

(entry,) = book.log("acme")
print(entry.from_, entry.to, entry.clause)  # normal breached 3.2

from gridcover.engine import Shelf, Worker

with Shelf(engine, clock=lambda: now) as shelf, Worker(shelf.live_books) as worker:
    print(shelf.names(), worker.stalled)  # ['main'] False

with engine.begin() as connection:  # of a Session: session.connection()
    Book.open(connection, clock=lambda: now).remember("billing", "run", {"month": "2026-03"})
