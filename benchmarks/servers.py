"""PostgreSQL with one and two workers, and the API under load on loopback."""

import http.client
import json
import multiprocessing
import socket
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from datetime import UTC, datetime
from functools import partial
from statistics import quantiles

from gridcover.engine import Book, Shelf
from tests.storage.postgres import Server

from . import deadlines, workload
from .measuring import GRIDCOVER, Live, medians, report, scratch, seconds

BOOKS = 8
CLIENTS = 8
REQUESTS = 250
"""For each client and route."""


def _fire(url, _number, _workers, start):
    with Shelf(url, clock=lambda: deadlines.DUE) as shelf:
        books = shelf.live_books()
        start.wait()
        for book in books:
            book.tick(wait=False)


def _ingest(url, number, workers, start):
    events = list(workload.events(1000, 3))
    books = [Live(url, f"feed-{n}") for n in range(number, BOOKS, workers)]
    start.wait()
    for live in books:
        live.load(events)


def _together(work, url, workers):
    context = multiprocessing.get_context("spawn")
    start = context.Barrier(workers + 1)
    processes = [
        context.Process(target=work, args=(url, n, workers, start)) for n in range(workers)
    ]
    for process in processes:
        process.start()
    start.wait(120)
    took = seconds(lambda: [process.join() for process in processes])
    assert not any(process.exitcode for process in processes)
    return took


def _on_postgresql(server, job, workers):
    url = server.url(name := server.create())
    try:
        if job == "ingest":
            Book.open(url, "dcusa").close()
            events = BOOKS * sum(1 for _ in workload.events(1000, 3))
            return events / _together(_ingest, url, workers)
        for number in range(BOOKS):
            live = Live(url, f"book-{number}")
            live.submit(list(deadlines.unpaid(deadlines.DEADLINES // BOOKS)))
            live.book.close()
        took = _together(_fire, url, workers)
        with Shelf(url) as shelf:
            assert sum(len(book.log()) for book in shelf.live_books()) == deadlines.DEADLINES
        return deadlines.DEADLINES / took
    finally:
        server.drop(name)


def postgresql():
    with Server(durable=True) as server:
        assert server.run("SHOW fsync") == [("on",)]
        for job, unit in (("ingest", "events/s in batches"), ("fire", "deadlines/s")):
            run = partial(_on_postgresql, server, job)
            rates = medians(3, one=partial(run, 1), two=partial(run, 2))
            figures = f"one worker {rates['one']:,.0f}, two {rates['two']:,.0f}"
            report(f"PostgreSQL, {BOOKS} books, {unit}", figures)


@contextmanager
def _served(path):
    with socket.create_server(("127.0.0.1", 0)) as spare:
        port = spare.getsockname()[1]
    command = [GRIDCOVER, "serve", "--db", path, "--port", str(port)]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        try:
            for _ in range(300):
                with socket.socket() as probe:
                    if not probe.connect_ex(("127.0.0.1", port)):
                        break
                time.sleep(0.1)
            yield port
        finally:
            process.terminate()


def _client(port, token, request, number):
    connection = http.client.HTTPConnection("127.0.0.1", port, timeout=60)
    headers = {"Authorization": f"Bearer {token}", "Content-Type": "application/json"}
    times = []
    for turn in range(number * REQUESTS, (number + 1) * REQUESTS):
        method, route, body = request(turn)
        start = time.perf_counter()
        connection.request(method, f"/api/books/main/{route}", body, headers)
        response = connection.getresponse()
        response.read()
        times.append((time.perf_counter() - start) * 1000)
        assert response.status < 300
    return times


def api():
    def payment(turn):
        fields = {"user": workload.user_name(turn), "amount": "1.00"}
        event = {"id": f"api-{turn}", "type": "payment.received", **fields}
        return "POST", "events", json.dumps({**event, "at": datetime.now(UTC).isoformat()})

    requests = {
        "GET one user": lambda turn: ("GET", f"users/{workload.user_name(turn)}", None),
        "GET 50 users": lambda _: ("GET", "users?limit=50", None),
        "POST one event": payment,
    }
    with scratch() as path:
        Live(path).load(workload.events(10_000, 3)).book.close()
        with Shelf(path) as shelf:
            shelf.book("main").confirm_clock()  # its last write was years ago
            token = shelf.tokens.create("bench", writable=True)
        with _served(path) as port, ThreadPoolExecutor(CLIENTS) as pool:
            for name, request in requests.items():
                start = time.perf_counter()
                each = pool.map(partial(_client, port, token, request), range(CLIENTS))
                times = [one for some in each for one in some]
                rate, cuts = len(times) / (time.perf_counter() - start), quantiles(times, n=100)
                figures = (
                    f"{rate:,.0f}/s; median {cuts[49]:.1f} ms, 99th percentile {cuts[98]:.1f} ms"
                )
                report(f"API, {CLIENTS} clients, 10,000 users: {name}", figures)
