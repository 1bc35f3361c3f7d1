"""What `ingest` is told about feeds, and what it says of their reconciliation."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

import typer

from ..wording import count
from .terminal import complain, say

if TYPE_CHECKING:
    from ...engine import Book, Fault, Sourced

_TOLD = "payment.reconciled", "discrepancy.noted", "feed.completed"
_SHOWN = 10


def aliases(book: "Book", pairs: Sequence[str]) -> "list[Sourced]":
    from ...engine import Sourced
    from ..feeds import ids

    events: list[Sourced] = []
    for pair in pairs:
        name, _, user = (part.strip() for part in pair.rpartition("="))
        if not (name and user):
            raise typer.BadParameter(f"write {pair} as NAME=USER", param_hint="--alias")
        fields = {"type": "alias.registered", "user": book.status(user).user, "alias": name}
        fields["at"] = book.now().isoformat()
        events.append(Sourced({"id": f"alias:{ids.digest(fields)}", **fields}, "--alias", None))
    return events


def completions(book: "Book", feeds: Sequence[str]) -> "list[Sourced]":
    from ...rules import quoted
    from ..feeds.reconciliation.completeness import awaited, completed

    events: list[Sourced] = []
    for said in feeds:
        feed, _, through = (part.strip() for part in said.partition("="))
        if feed.casefold() not in awaited(book):
            complain(f"Warning: this book does not wait for a feed {quoted(feed)}.")
        event = completed(feed, through or book.now().isoformat(), book.now())
        events.append(event._replace(file="--complete"))
    return events


def noting(
    items: "Iterable[Sourced | Fault]", found: list[Mapping[str, object]]
) -> "Iterator[Sourced | Fault]":
    from ...engine import Sourced

    for item in items:
        if isinstance(item, Sourced) and item.line is None and item.fields.get("type") in _TOLD:
            found.append(item.fields)
        yield item


def tell(found: Sequence[Mapping[str, object]]) -> None:
    outcomes = Counter(fields.get("outcome") for fields in found)
    if linked := outcomes["linked"]:
        say(f"Linked {count(linked, 'payment')} to the same money from another source.")
    if held := outcomes["held"]:
        say(f"Held {count(held, 'payment')} that may repeat another; see gridcover exceptions.")
    for fields in found:
        if fields["type"] == "feed.completed":
            through = str(fields["through"])[:16].replace("T", " ")
            say(f"The {fields['feed']} feed is complete through {through}.")


def warn(book: "Book", found: Sequence[Mapping[str, object]]) -> None:
    noted = {fields["id"] for fields in found if fields["type"] == "discrepancy.noted"}
    problems = [problem for problem in book.exceptions() if problem.event in noted] if noted else []
    for problem in problems[:_SHOWN]:
        complain(f"Warning: {f'{problem.user}: ' if problem.user else ''}{problem.reason}.")
    if len(problems) > _SHOWN:
        complain(f"Warning: and {len(problems) - _SHOWN:,} more; see gridcover exceptions.")
