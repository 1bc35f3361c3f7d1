"""Events a second, in batches and one at a time, beside the peers."""

from functools import partial

from . import peers, workload
from .measuring import Live, medians, report, scratch, seconds

USERS = 1000
OPENING = 4200
"""Registrations and the first month, which no contender is timed on."""


def rate(contender, events, size):
    with scratch() as path:
        engine = contender(path)
        for batch in workload.batches(events[:OPENING], 1000):
            engine.submit(batch)
        timed = list(workload.batches(events[OPENING:], size))
        return (len(events) - OPENING) / seconds(lambda: [engine.submit(b) for b in timed])


def race(events, size, **contenders):
    rates = medians(**{name: partial(rate, one, events, size) for name, one in contenders.items()})
    return rates, ", ".join(f"{name} {value:,.0f}" for name, value in rates.items())


def bulk():
    rates, figures = race(
        list(workload.events(USERS, 24)),
        1000,
        gridcover=Live,
        eventsourcing=peers.EventSourcing,
        eventsourcing_in_memory=peers.EventSourcingInMemory,
        floor=peers.Floor,
    )
    ours = rates["gridcover"]
    report(
        "Bulk ingest, events/s, against eventsourcing", figures, ours / rates["eventsourcing"], 1
    )
    report("  and against it with no repository", "", ours / rates["eventsourcing_in_memory"], 1)


def single():
    rates, figures = race(
        list(workload.events(USERS, 3)),
        1,
        gridcover=Live,
        orm=peers.Orm,
        eventsourcing=peers.EventSourcing,
        eventsourcing_in_memory=peers.EventSourcingInMemory,
    )
    ratio = rates["gridcover"] / rates["orm"]
    report("One durable event at a time, events/s, against the ORM stack", figures, ratio, 1.5)
