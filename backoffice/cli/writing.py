"""What the commands that write have in common: going live, delivery, and saying what was done."""

from collections.abc import Generator, Sequence
from contextlib import contextmanager
from dataclasses import asdict
from typing import TYPE_CHECKING, Any

from ..wording import count, iso_day_and_minute
from .progress import progress
from .terminal import complain, say

if TYPE_CHECKING:
    from ...engine import Book, Fault, Receipt


@contextmanager
def going_live(book: "Book") -> Generator[None]:
    before = book.overview()
    yield
    if not before.live and book.overview().live:
        stood = iso_day_and_minute(before.at)
        complain(f"Note: the book {book.name} was replayed to {stood}, and is now live.")


def list_passed_over(faults: "Sequence[Fault]") -> None:
    for fault in faults:
        complain(str(fault))
    if faults:
        complain(f"Warning: passed over {count(len(faults), 'fault')}, and took the rest.")


def deliver(book: "Book", *, quietly: bool) -> dict[str, int]:
    """What was recorded stays recorded, so trouble here is a warning."""
    from ...engine import GridcoverError

    sent = 0
    try:
        with progress("Delivering"):
            sent = book.deliver()
    except GridcoverError as error:
        complain(f"Warning: delivery stopped: {error}")
    if sent and not quietly:
        say(f"Delivered {count(sent, 'message')}.")
    waiting = [d for n in book.notices(undelivered=True) for d in n.deliveries]
    waiting = [d for d in waiting if d.state in ("pending", "failing")]
    for error in sorted({delivery.error for delivery in waiting if delivery.error})[:10]:
        complain(f"Warning: delivery failed: {error}")
    if waiting:
        complain(
            f"Warning: {count(len(waiting), 'message')} not delivered yet;"
            " `tick` and `run` try again, given the channels (--config)."
        )
    return {"delivered": sent, "undelivered": len(waiting)}


def taken(receipt: "Receipt") -> str:
    again = f" and passed {count(receipt.duplicates, 'duplicate')}" if receipt.duplicates else ""
    return count(receipt.recorded, "event") + again


def fired(receipt: "Receipt") -> str:
    return f"{count(receipt.transitions, 'transition')}, {count(receipt.notices, 'notice')}"


def receipt_json(receipt: "Receipt", *fields: str) -> dict[str, Any]:
    counts = {field: getattr(receipt, field) for field in fields}
    return counts | {"faults": [asdict(fault) for fault in receipt.faults]}
