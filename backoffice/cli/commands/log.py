"""`log`: the transition log."""

from typing import TYPE_CHECKING

from ... import wording as w
from ...wording import whole
from .. import options as o
from ..listing import SEQ, check_known, print_rows
from ..opening import open_book
from ..tables import Column, Row
from ..terminal import print_json

if TYPE_CHECKING:
    from ....engine import Entry


def log(
    user: o.User = None,
    after: o.After = 0,
    limit: o.Limit = None,
    db: o.Db = o.DEFAULT_DB,
    name: o.BookName = None,
    as_json: o.Json = False,
) -> None:
    """List transitions, draws, approvals and retractions."""
    with open_book(db, name) as book:
        entries = book.log(user, after=after, limit=limit)
        check_known(book, user, entries)
    if as_json:
        found = [entry.as_json() for entry in entries]
        print_json({"log": found, "transitions": [e for e in found if e["kind"] == "transition"]})
        return
    columns = [SEQ, *map(Column, ("at", "user", "move", "clause"))]
    print_rows(columns, [_entry_row(entry) for entry in entries], "No entries.")


def _entry_row(entry: "Entry") -> Row:
    late = f"; recorded {w.iso_minute(entry.recorded_at)}" if entry.recorded_at != entry.at else ""
    cause = entry.cause + late
    for event in filter(lambda event: " " in event, entry.events):
        cause = cause.replace(event, whole(event))
    move = f"{entry.from_} -> {entry.to}"
    if entry.machine == "notice":
        move = f"{entry.from_} {entry.to}"
    if entry.kind == "retraction":
        move, notes = f"retracts {entry.retracts}", [f"Takes back {move}. Cause: {cause}"]
    else:
        figures = {k: v for k, v in entry.figures.items() if v not in ("0.00", 0)}
        notes = [f"{'RETRACTED. ' * entry.retracted}Cause: {cause}", w.figures(figures)]
    cells = [str(entry.seq), w.iso_minute(entry.at), entry.user, move, entry.clause]
    return Row(cells, list(filter(None, notes)), "faint" if entry.retracted else None)
