"""Whether an invoice costs the same when one user is sent ten times as many in a month."""

import gc
import random
import time
from datetime import UTC, datetime, timedelta
from decimal import Decimal
from functools import partial
from itertools import groupby

from gridcover.engine import Book
from gridcover.rules.interest import Interest

from . import workload
from .measuring import Live, medians, report, scratch

USER = workload.user_name(0)
OPENING = {
    "dcusa": [
        ("rav.set", {"amount": workload.RAV}),
        ("rating.set", {"party": USER, "agency": "sp", "rating": "A"}),
    ],
    "agcs": [
        ("collateral.lodged", {"user": USER, "collateral": "C", "kind": "cash", "amount": 10**5})
    ],
}


def billed_by_site(invoices, rulebook, seed=1):
    """A month's invoices, each at its own time, and each paid 6 to 15 days late."""
    chance, first = random.Random(seed), datetime(workload.FIRST_YEAR, 3, 1, 8, tzinfo=UTC)
    opening = [("base_rate.set", {"rate": "0.5"}), ("user.registered", {"user": USER})]
    found = [(first - timedelta(9), *event) for event in opening + OPENING[rulebook]]
    for site in range(invoices):
        issued = first + timedelta(chance.randrange(28), chance.randrange(8 * 3600))
        amount = f"{1_000_000 / invoices * chance.uniform(0.5, 1.5):.2f}"
        bill = {"user": USER, "invoice": f"SITE-{site:05}", "amount": amount}
        found.append((issued, "invoice.issued", bill | {"due": str(issued.date() + timedelta(14))}))
        paid = issued + timedelta(14 + chance.randrange(6, 16), chance.randrange(3600))
        found.append((paid, "payment.received", bill))
    found.sort(key=lambda one: one[0])
    return [
        {"id": f"ev-{number:08}", "type": kind, "at": at.isoformat(), **fields}
        for number, (at, kind, fields) in enumerate(found)
    ]


def by_day(history):
    return [list(batch) for _, batch in groupby(history, lambda event: event["at"][:10])]


def cpu_seconds(work):
    """Other work on the machine does not count."""
    gc.collect()
    start = time.process_time()
    work()
    return time.process_time() - start


def per_invoice(invoices, rulebook):
    """Microseconds. Each day's events come as one batch, as a ledger's export would."""
    days = by_day(billed_by_site(invoices, rulebook))
    with scratch() as path:
        live = Live(path, rulebook=rulebook)
        spent = cpu_seconds(lambda: [live.submit(batch) for batch in days])
        status = live.book.status(USER)
        assert (status["unpaid"], status["late_payments"]) == (0, invoices)
        live.book.close()
    return spent / invoices * 1e6


def per_replayed(invoices, rulebook):
    history = billed_by_site(invoices, rulebook)
    return cpu_seconds(lambda: Book.replay(history, rulebook=rulebook).close()) / invoices * 1e6


def per_write(invoices, rulebook):
    """Microseconds for an event in a transaction of its own, while most invoices are open."""
    history = billed_by_site(invoices, rulebook)
    middle = len(history) * 6 // 10
    with scratch() as path:
        live = Live(path, rulebook=rulebook)
        for batch in by_day(history[:middle]):
            live.submit(batch)
        spent = cpu_seconds(lambda: [live.submit([event]) for event in history[middle:][:200]])
        live.book.close()
    return spent / 200 * 1e6


def per_total(spans):
    interest = Interest()
    for span in range(spans):
        interest.run(3 * span + 1, Decimal(1000 + span), Decimal("11.75"), 365)
        interest.stop(3 * span + 3)
    return cpu_seconds(lambda: [interest.total(3 * spans) for _ in range(10_000)]) * 100


def growth(work, cost, small):
    found = medians(3, small=partial(cost, small), large=partial(cost, 10 * small))
    figures = f"{found['large']:.1f} CPU microseconds against {found['small']:.1f}"
    work = work.format(f"{10 * small:,} against {small:,}")
    report(work, figures, found["large"] / found["small"], 1.5, at_most=True)


def sites():
    for rulebook in OPENING:
        for small in (300, 2000):
            work = f"Time per invoice under {rulebook}, one user with {{}} in a month, paid late"
            growth(work, partial(per_invoice, rulebook=rulebook), small)
            growth("The same in a replay, {}", partial(per_replayed, rulebook=rulebook), small)
        growth(
            "The same for one event in each write, {}", partial(per_write, rulebook=rulebook), 300
        )
    growth("Time for the total of interest, over {} past spans", per_total, 1000)
