# As the documentation printed it.
# ruff: noqa
# fmt: off
from gridcover.engine import Book

invoice = {"invoice": "A", "amount": "6200", "due": "2026-06-13"}
history = [
    {"at": "2026-06-01", "type": "user.registered"},
    {"at": "2026-06-01", "type": "deposit.set", "amount": "1000"},
    {"at": "2026-06-04T10:00", "type": "invoice.issued", **invoice},
    {"at": "2026-06-17T12:00", "type": "payment.received", "amount": "1200"},
]
events = [{"id": f"e{n}", "user": "acme", **event} for n, event in enumerate(history)]

with Book.replay(events, rulebook="heatnet") as book:
    for entry in book.log("acme"):
        print(f"{entry.at:%a %d %H:%M} {entry.to}, clause {entry.clause}")
    print("short on the 10th by", book.status("acme", at="2026-06-10").shortfall)
    print("verified:", book.verify().ok)
