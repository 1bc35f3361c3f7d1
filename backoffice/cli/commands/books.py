"""`books`: a database's books."""

from ... import wording as w
from .. import options as o
from ..listing import print_rows
from ..tables import Column, Row
from ..terminal import print_json


def books(db: o.Db = o.DEFAULT_DB, as_json: o.Json = False) -> None:
    """List the books of a database."""
    from ....engine import Shelf

    with Shelf(db) as shelf:
        found = [shelf.book(name).overview() for name in shelf.names()]
    if as_json:
        print_json({"books": [overview.as_json() for overview in found]})
        return
    columns = [
        *map(Column, ("book", "rulebook", "clock", "notices")),
        *(Column(title, right=True) for title in ("users", "attention", "events")),
    ]
    rows = [
        Row(
            [
                *(b.book, b.rulebook, "live" if b.live else w.iso_minute(b.at)),
                "delivered" if b.delivers else "by hand" if b.live else "replayed",
                *(f"{n:,}" for n in (b.total, b.needing_attention, b.journal_seq)),
            ]
        )
        for b in found
    ]
    print_rows(columns, rows, "No books.")
