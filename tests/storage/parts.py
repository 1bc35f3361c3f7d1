"""What the tests' own processes do. gridcover is imported late: some parts must act before it."""

import json
import os
import resource
import signal
import sys
from datetime import date, datetime
from itertools import count
from pathlib import Path
from zoneinfo import ZoneInfo


def say(message):
    print(json.dumps(message), flush=True)


def wait_for_start():
    say("ready")
    sys.stdin.readline()


def london(time):
    return datetime.fromisoformat(time).replace(tzinfo=ZoneInfo("Europe/London"))


def clock_in(path):
    return lambda: london(Path(path).read_text())


def after_each_statement(act):
    """Calls `act` with the method's name whenever a database driver returns."""

    def watch(frame, event, function):
        if event == "c_return":
            name, module = function.__name__, type(function.__self__).__module__
        elif event == "return":
            name, module = frame.f_code.co_name, frame.f_globals.get("__name__", "")
        else:
            return
        if name in ("execute", "executemany", "commit") and module.startswith(
            ("sqlite3", "psycopg")
        ):
            act(name)

    sys.setprofile(watch)


def maker(url, name, event):
    import gridcover.engine.storage.migrations  # noqa: F401  (slow to load, which would spoil the race)
    from gridcover.engine import Book, load_rulebook

    load_rulebook("dcusa")
    wait_for_start()
    with Book.open(url, "dcusa", name=name) as book:
        say(book.submit(event).recorded)


def writer(url, clock, events):
    from gridcover.engine import Book

    with Book.open(url, clock=clock_in(clock)) as book:
        wait_for_start()
        for event in events:
            say(book.submit(event).recorded)


def worker(url, clock):
    from gridcover.engine import Shelf, Worker

    with Shelf(url, clock=clock_in(clock)) as shelf:
        wait_for_start()
        with Worker(shelf.live_books, poll=0.05):
            sys.stdin.read()


def hung_worker(url, now):
    """Stops for good in the middle of a tick, with the book's lock and half its rows written."""
    from gridcover.engine import Book

    def hang(method):
        if method == "executemany":
            say("hung")
            sys.stdin.read()

    with Book.open(url, clock=lambda: london(now)) as book:
        after_each_statement(hang)
        book.tick()


def stopped_writer(url, now, events):
    """Gets SIGSTOP between two rows of a pipelined batch."""
    import psycopg

    from gridcover.engine import Book

    many = psycopg.Cursor.executemany

    def stopping(rows):
        psycopg.Cursor.executemany = many
        yield from rows[:-1]
        say("stopping")
        os.kill(os.getpid(), signal.SIGSTOP)
        yield rows[-1]

    psycopg.Cursor.executemany = lambda cursor, sql, rows: many(cursor, sql, stopping(rows))
    with Book.open(url, clock=lambda: london(now)) as book:
        say(book.submit(events).recorded)


def feeder(url, steps, size_limit=None):
    """Takes each step at its time and acknowledges it. A step with no events is a tick."""
    from gridcover.engine import Book, StorageError

    now = None
    with Book.open(url, clock=lambda: london(now)) as book:
        if size_limit:
            resource.setrlimit(resource.RLIMIT_FSIZE, (size_limit, size_limit))
        for number, step in enumerate(steps):
            now, events = step
            try:
                book.submit(events) if events else book.tick()
            except StorageError as error:
                return say(str(error))
            say(number)
    return None


def dying(url, now, events):
    """Takes one step again and again in a fork, killed one statement later each time."""
    from gridcover.engine import Book

    def step(target, last):
        statements = count(1)

        def die(_method):
            if next(statements) == last:
                os.kill(os.getpid(), signal.SIGKILL)

        with Book.open(target, "dcusa", clock=lambda: london(now)) as book:
            after_each_statement(die)
            book.submit(events) if events else book.tick()
            sys.setprofile(None)

    step(":memory:", 0)  # so that no fork has anything left to load
    if url.startswith("postgresql"):
        Book.open(url).close()
    for last in count(1):
        if not (pid := os.fork()):
            step(url, last)
            os._exit(0)
        say(os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1]))
        if not sys.stdin.readline():
            return


def first_import_is_frozen(url, now, events):
    from freezegun import freeze_time

    with freeze_time(london(now)):
        from gridcover.engine import Book

        with Book.open(url, "dcusa") as book:
            book.submit(events)
            say(book.status("acme").as_json())
    with Book.open(url, clock=lambda: london(now)) as book:
        say([entry.as_json() for entry in book.log()])


def odd_host(rulebook, history, until):
    """Sets its locale and a coarse, trapping decimal context before gridcover is loaded."""
    import contextlib
    import decimal
    import locale

    with contextlib.suppress(locale.Error):
        locale.setlocale(locale.LC_ALL, "")
    for context in decimal.DefaultContext, decimal.getcontext():
        context.prec, context.rounding, context.capitals = 3, decimal.ROUND_DOWN, 0
        context.traps[decimal.Inexact] = context.traps[decimal.FloatOperation] = True
    from storage.histories import everything_said

    say(everything_said(rulebook, history, until))


def earlier_release(url, steps, change):
    """Writes a book as a release would have whose calendar or rules were not today's."""
    import importlib.metadata

    import holidays

    published, version = holidays.country_holidays, importlib.metadata.version
    if "lacks" in change:
        gone = date.fromisoformat(change["lacks"])
        holidays.country_holidays = lambda *a, **k: set(published(*a, **k)) - {gone}
    if "adds" in change:
        extra = date.fromisoformat(change["adds"])
        holidays.country_holidays = lambda *a, **k: {*published(*a, **k), extra}
    importlib.metadata.version = lambda n: "0.0.1" if n == change["of"] else version(n)
    if "defaults" in change:
        from gridcover.rules.dcusa import Dcusa

        for name, value in change["defaults"].items():
            field = Dcusa.parameters.model_fields[name]
            field.default = type(field.default)(value)
        Dcusa.parameters.model_rebuild(force=True)
    from gridcover.engine import Book

    Book.open(url, "dcusa").close()
    feeder(url, steps)


if __name__ == "__main__":
    globals()[sys.argv[1]](*json.loads(sys.stdin.readline()))
