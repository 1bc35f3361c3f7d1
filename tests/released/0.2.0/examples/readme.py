# As the documentation printed it.
# ruff: noqa
# fmt: off
from gridcover.engine import Book

events = [
    {"id": "1", "type": "rav.set", "at": "2026-01-05", "amount": "25000000"},
    {"id": "2", "type": "user.registered", "at": "2026-01-05", "user": "acme"},
    {"id": "3", "type": "rating.set", "at": "2026-01-05", "party": "acme", "agency": "sp", "rating": "BBB+"},
    {"id": "4", "type": "invoice.issued", "at": "2026-03-03T10:00", "user": "acme",
     "invoice": "A-1", "amount": "110000.00", "due": "2026-03-31"},
]
with Book.open("sqlite:///cover.db", rulebook="dcusa") as book:  # or your own SQLAlchemy engine
    book.submit(events)
    acme = book.status("acme", at="2026-03-03T12:00")
    print(acme.cover, acme.indebtedness_ratio, acme.shortfall)  # breached 110.00 37500.00
