"""Whether a book stays as fast when it is ten times as old or as large."""

import json
import os
import subprocess
from contextlib import ExitStack
from datetime import timedelta
from functools import partial

from . import workload
from .measuring import GRIDCOVER, Live, medians, report, scratch, seconds

FURTHER = 10
"""Months that are timed after the history."""


def aged(stack, users, months, further=FURTHER):
    """A closed book with this history, and the events that come next."""
    path = stack.enter_context(scratch())
    year, month = divmod(months, 12)
    cut = f"{workload.FIRST_YEAR + year}-{month + 1:02}"
    later = []

    def history():
        for event in workload.events(users, months + further):
            if event["at"] < cut:
                yield event
            else:
                later.append(event)

    Live(path).load(history()).book.close()
    return path, later


def per_event(path, later):
    with scratch(path) as copy:
        live = Live(copy)
        # The first month's batches read every account from disk. All are timed warm.
        month = [event for event in later if event["at"][:7] == later[0]["at"][:7]]
        live.load(month)
        return seconds(lambda: live.load(later[len(month) :])) / (len(later) - len(month)) * 1e6


def per_late_event(path, later):
    with scratch(path) as copy:
        live = Live(copy)
        live.submit(later[:1])
        at = (live.clock.now - timedelta(30)).isoformat()
        fields = {"type": "credit_note.issued", "at": at, "amount": "10.00"}
        late = [{"id": f"late-{n}", "user": workload.user_name(n), **fields} for n in range(1000)]
        return seconds(lambda: [live.book.submit(event) for event in late]) / len(late) * 1e6


def history():
    with ExitStack() as stack:
        young, old, wide = aged(stack, 1000, 12), aged(stack, 1000, 120), aged(stack, 10_000, 12, 3)
        books = {"one_year": young, "ten_years": old, "ten_times_the_users": wide}
        cost = medians(**{name: partial(per_event, *book) for name, book in books.items()})
        for name in ("ten_years", "ten_times_the_users"):
            figures = f"{cost[name]:.1f} against {cost['one_year']:.1f}"
            ratio = cost[name] / cost["one_year"]
            report(f"Microseconds per event, {name}", figures, ratio, 1.2, 1, at_most=True)
        cost = medians(young=partial(per_late_event, *young), old=partial(per_late_event, *old))
        figures = f"{cost['old']:.0f} in ten years against {cost['young']:.0f} in one"
        ratio = cost["old"] / cost["young"]
        report("Microseconds for an event 30 days late", figures, ratio, 1.5, 1, at_most=True)


def replayed(path, users, months):
    """Replays through the command line. Gives the events, the seconds and the peak in MB."""
    feed = path.with_name("events.jsonl")
    with feed.open("w") as out:
        count = sum(bool(out.write(json.dumps(e) + "\n")) for e in workload.events(users, months))
    command = [GRIDCOVER, "replay", "--rulebook", "dcusa", "--db", path, feed]
    usage = []

    def run():
        with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
            _, failed, used = os.wait4(process.pid, 0)
        assert not failed
        usage.append(used)

    return count, seconds(run), usage[0].ru_maxrss / 1024


def million():
    with scratch() as small, scratch() as large:
        few = replayed(small, 10, 49)[0]
        many, took, peak = replayed(large, 1000, 499)
        figures = f"{many:,} events in {took:.0f} s, to {large.stat().st_size / 1e6:.0f} MB on disk"
        report("Peak MB of a replay for 1,000 users", figures, peak, 500, 200, at_most=True)

        def status(path):
            command = [GRIDCOVER, "status", workload.user_name(1), "--db", path]
            return seconds(lambda: subprocess.run(command, check=True, capture_output=True))

        cost = medians(11, small=partial(status, small), large=partial(status, large))
        figures = f"{cost['large']:.3f} on {many:,} events against {cost['small']:.3f} on {few:,}"
        ratio = cost["large"] / cost["small"]
        report("Seconds for `status USER`", figures, ratio, 1.5, 1, at_most=True)
