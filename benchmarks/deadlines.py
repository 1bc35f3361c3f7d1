"""Ten thousand deadlines at one instant, beside APScheduler's SQL job store."""

from datetime import UTC, datetime

from . import peers, workload
from .measuring import Live, medians, report, scratch, seconds

DEADLINES = 10_000
DUE = datetime(2026, 3, 16, 17, 30, tzinfo=UTC)


def unpaid(users):
    """Each user has one invoice, and all miss the same Payment Date."""
    at = "2026-03-02T10:00:00+00:00"
    yield {"id": "rav", "type": "rav.set", "at": at, "amount": str(workload.RAV)}
    for user in map(workload.user_name, range(users)):
        yield {"id": f"u-{user}", "type": "user.registered", "at": at, "user": user}
        rating = {"party": user, "agency": "sp", "rating": "A"}
        yield {"id": f"r-{user}", "type": "rating.set", "at": at, **rating}
        bill = {"user": user, "invoice": "1", "amount": "1000.00", "due": str(DUE.date())}
        yield {"id": f"i-{user}", "type": "invoice.issued", "at": at, **bill}


def ours():
    with scratch() as path:
        loaded = Live(path)
        loaded.submit(list(unpaid(DEADLINES)))
        loaded.book.close()
        live = Live(path)  # nothing in memory, as for the job store
        live.clock.now = DUE
        took = seconds(live.book.tick)
        assert len({entry.user for entry in live.book.log()}) == len(live.book.log()) == DEADLINES
        return DEADLINES / took


def job_store():
    with scratch() as path:
        store = peers.JobStore(path, DEADLINES)
        took = seconds(store.fire)
        assert store.fired == DEADLINES
        return DEADLINES / took


def deadlines():
    rates = medians(3, gridcover=ours, apscheduler=job_store)
    figures = ", ".join(f"{name} {rate:,.0f}" for name, rate in rates.items()) + "; none lost"
    report("Deadlines/s at one instant", figures, rates["gridcover"] / rates["apscheduler"], 2)
