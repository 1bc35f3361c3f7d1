"""Whether a book stays as fast when it is ten times as old or as large."""

import gc
import json
import subprocess
import sys
import time
from contextlib import ExitStack
from datetime import timedelta
from functools import partial
from statistics import median

from . import workload
from .measuring import GRIDCOVER, RUNS, Live, medians, report, scratch, seconds

FURTHER = 10
"""Months that are timed after the history."""

DEFAULTERS = 100

PEAK = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""
"""Run from a small process of its own: a child starts with its parent's peak as its own."""


def aged(stack, users, months, events=workload.events):
    """A closed book with this history, and the events that come next."""
    path = stack.enter_context(scratch())
    year, month = divmod(months, 12)
    cut = f"{workload.FIRST_YEAR + year}-{month + 1:02}"
    later = []

    def history():
        for event in events(users, months + FURTHER):
            if event["at"] < cut:
                yield event
            else:
                later.append(event)

    Live(path).load(history()).book.close()
    return path, later


def in_turns(books, prepare):
    """Microseconds per event for each book. They take turns batch by batch, against drift."""
    with ExitStack() as stack:
        queues, spent = {}, dict.fromkeys(books, 0.0)
        for name, (path, later) in books.items():
            live = Live(stack.enter_context(scratch(path)))
            queues[name] = prepare(live, later)
        turns = list(zip(*queues.values(), strict=False))
        gc.collect()
        for turn in turns:
            for name, (work, _) in zip(queues, turn, strict=True):
                start = time.perf_counter()
                work()
                spent[name] += time.perf_counter() - start
        done = [sum(size for _, size in column) for column in zip(*turns, strict=True)]
        return {name: spent[name] / size * 1e6 for name, size in zip(queues, done, strict=True)}


def next_months(live, later):
    # The first month reads every account from disk, so it is not timed.
    month = [event for event in later if event["at"][:7] == later[0]["at"][:7]]
    live.load(month)
    return [(partial(live.submit, b), len(b)) for b in workload.batches(later[len(month) :], 1000)]


def late_events(live, later):
    live.submit(later[:1])
    at = (live.clock.now - timedelta(30)).isoformat()
    fields = {"type": "credit_note.issued", "at": at, "amount": "10.00"}
    late = ({"id": f"late-{n}", "user": workload.user_name(n), **fields} for n in range(1000))
    return [(partial(live.book.submit, event), 1) for event in late]


def compare(work, books, prepare, goal):
    runs = [in_turns(books, prepare) for _ in range(RUNS)]
    base, other = (median(run[name] for run in runs) for name in books)
    figures = f"{other:.1f} microseconds against {base:.1f}"
    report(work, figures, other / base, goal, at_most=True)


def history():
    with ExitStack() as stack:
        young, old, wide = aged(stack, 1000, 12), aged(stack, 1000, 120), aged(stack, 10_000, 12)
        older, wider = {"young": young, "old": old}, {"young": young, "wide": wide}
        compare("Time per event at ten times the history", older, next_months, 1.2)
        compare("Time per event at ten times the users", wider, next_months, 1.2)
        compare("An event 30 days late, at ten times the history", older, late_events, 1.5)


def late_rates(live, later):
    live.submit(later[:1])
    times = (live.clock.now - timedelta(30, minutes=n) for n in range(5))
    rates = (
        {"id": f"rate-{n}", "type": "base_rate.set", "at": at.isoformat(), "rate": f"{n}.25"}
        for n, at in enumerate(times)
    )
    return [(partial(live.book.submit, event), 1) for event in rates]


def late_invoices(live, later):
    """Each is dated before a cure, so the engine has to ask what was known when."""
    live.submit(later[:1])
    at = live.clock.now - timedelta(30)
    fields = {"type": "invoice.issued", "at": at.isoformat(), "invoice": "LATE"}
    fields |= {"amount": "2000000", "due": str(at.date() + timedelta(60))}
    late = ({"id": f"late-{n}", "user": workload.user_name(n), **fields} for n in range(DEFAULTERS))
    return [(partial(live.book.submit, event), 1) for event in late]


def known_at(live, _later):
    then = live.book.now() - timedelta(30)
    users = map(workload.user_name, range(DEFAULTERS))
    return [(partial(live.book.status, user, known_at=then), 1) for user in users]


def defaults():
    with ExitStack() as stack:
        months = {"young": 12, "old": 120}
        books = {n: aged(stack, DEFAULTERS, m, workload.defaulters) for n, m in months.items()}
        where = "where users default each month, at ten times the history"
        compare(f"A base rate 30 days late, {where}", books, late_rates, 1.5)
        compare(f"An invoice 30 days late, {where}", books, late_invoices, 1.5)
        compare(f"`status` as known 30 days ago, {where}", books, known_at, 1.5)


def replayed(path, users, months):
    """Replays through the command line. Gives the events, the seconds and the peak in MB."""
    feed = path.with_name("events.jsonl")
    with feed.open("w") as out:
        count = sum(bool(out.write(json.dumps(e) + "\n")) for e in workload.events(users, months))
    command = [GRIDCOVER, "replay", "--rulebook", "dcusa", "--db", path, feed]
    start = time.perf_counter()
    peak = subprocess.check_output([sys.executable, "-c", PEAK, *command])
    return count, time.perf_counter() - start, int(peak) / 1024


def million():
    with scratch() as small, scratch() as large:
        few = replayed(small, 10, 49)[0]
        many, took, peak = replayed(large, 1000, 499)
        figures = f"{many:,} events in {took:.0f} s, to {large.stat().st_size / 1e6:.0f} MB on disk"
        report("Peak MB of a replay for 1,000 users", figures, peak, 500, at_most=True)

        def status(path):
            command = [GRIDCOVER, "status", workload.user_name(1), "--db", path]
            return seconds(lambda: subprocess.run(command, check=True, capture_output=True))

        cost = medians(11, small=partial(status, small), large=partial(status, large))
        figures = f"{cost['large']:.3f} on {many:,} events against {cost['small']:.3f} on {few:,}"
        ratio = cost["large"] / cost["small"]
        report("Seconds for `status USER`", figures, ratio, 1.5, at_most=True)
