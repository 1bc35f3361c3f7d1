"""`stop-delivery`: leaves the serving of notices to the operator."""

from ...wording import count, whole
from .. import options as o
from ..opening import open_book
from ..terminal import say


def stop_delivery(db: o.Db = o.DEFAULT_DB, name: o.BookName = None) -> None:
    """Go back to serving notices by hand.

    From now on a notice's clock starts when it is issued. Take the channels out of the
    configuration too: the next command that has any turns delivery on again.
    """
    with open_book(db, name) as book:
        book.stop_delivery()
        say(f"Notices of the book {book.name} are now yours to serve; clocks start at issue.")
        if waiting := book.overview().undelivered:
            say(
                f"Still waiting: {count(waiting, 'message')}. Serve each, and record a"
                f" notice.received; {whole('`gridcover notices --undelivered`')} lists them."
            )
