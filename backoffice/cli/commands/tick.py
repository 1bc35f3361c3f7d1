"""`tick`: fires what is due, once."""

from ...wording import iso_day_and_minute
from .. import options as o
from ..opening import channels, open_book
from ..progress import progress
from ..terminal import print_json, say
from ..writing import deliver, fired, going_live


def tick(
    db: o.Db = o.DEFAULT_DB,
    name: o.BookName = None,
    config: o.Config = None,
    as_json: o.Json = False,
) -> None:
    """Fire what is due, once."""
    with open_book(db, name, channels(config)) as book, going_live(book):
        with progress("Firing what is due"):
            receipt = book.tick()
        if not as_json:
            say(f"{fired(receipt)}.")
        sent, due = deliver(book, quietly=as_json), book.next_deadline()
        if as_json:
            done = {"transitions": receipt.transitions, "notices": receipt.notices}
            print_json(done | sent | {"next_deadline": due and due.isoformat()})
        elif due:
            say(f"The book next needs a tick on {iso_day_and_minute(due)}.")
