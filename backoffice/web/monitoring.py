"""/health for a load balancer, and /metrics for Prometheus."""

from collections.abc import Iterable, Iterator
from typing import Literal

from fastapi import APIRouter, HTTPException, Request, Response
from fastapi.responses import PlainTextResponse
from pydantic import BaseModel

from .access import PUBLIC, Bearer, books_of
from .site import site

router = APIRouter()

_OF_A_BOOK = (
    ("users_needing_attention", "needing_attention", "Users with something amiss."),
    ("deadline_lag_seconds", "lag", "Age of the oldest deadline that is due and has not fired."),
    ("undelivered_notices", "undelivered", "Notices that have not reached every recipient."),
    ("failing_notices", "failing", "Undelivered notices with a failed attempt."),
    ("waiting_notices", "notices_due", "Notices that are due and wait, the declined included."),
    ("users_unconfirmed", "unconfirmed", "Users whose state an awaited feed could still undo."),
)


class Health(BaseModel):
    status: Literal["ok"]


@router.get("/health", dependencies=[PUBLIC])
def health(request: Request) -> Health:
    """Needs no token. Answers 503 if deadlines are not firing, or the database is out of reach."""
    if any(book.clock_fault() for book in site(request).shelf.live_books()):
        raise HTTPException(503, "a book's time and the clock disagree; see `gridcover clock`")
    if site(request).scheduler.stalled:
        raise HTTPException(503, "the scheduler has stalled, so deadlines are not firing")
    return Health(status="ok")


@router.get("/metrics", response_class=PlainTextResponse)
def metrics(request: Request, token: Bearer) -> Response:
    """The token's books, in Prometheus's text format."""
    books = [book.overview() for book in books_of(request, token)]
    by_state = (
        ({"book": book.book, "machine": machine, "state": state}, count)
        for book in books
        for machine, states in book.users.items()
        for state, count in states.items()
    )
    lines = [*_gauge("users", "Users in each state of each machine.", by_state)]
    for name, field, meaning in _OF_A_BOOK:
        lines += _gauge(name, meaning, (({"book": b.book}, getattr(b, field)) for b in books))
    doubted = (({"book": b.book}, int(b.clock_fault is not None)) for b in books)
    lines += _gauge("clock_fault", "1 if the book's time and the host's clock disagree.", doubted)
    feeds = [({"book": b.book, "feed": feed.feed}, feed) for b in books for feed in b.feeds]
    late = ((labels, int(feed.late)) for labels, feed in feeds)
    lines += _gauge("feed_late", "1 if an awaited feed is more than a Working Day behind.", late)
    through = ((labels, int(f.through.timestamp())) for labels, f in feeds if f.through)
    lines += _gauge("feed_complete_timestamp_seconds", "How far a feed is complete.", through)
    return Response("".join(lines), media_type="text/plain; version=0.0.4; charset=utf-8")


def _gauge(name: str, meaning: str, samples: Iterable[tuple[dict[str, str], int]]) -> Iterator[str]:
    yield f"# HELP gridcover_{name} {meaning}\n# TYPE gridcover_{name} gauge\n"
    for labels, value in samples:
        shown = ",".join(f'{label}="{_escaped(text)}"' for label, text in labels.items())
        yield f"gridcover_{name}{{{shown}}} {value}\n"


def _escaped(text: str) -> str:
    return text.replace("\\", r"\\").replace('"', r"\"").replace("\n", r"\n")
