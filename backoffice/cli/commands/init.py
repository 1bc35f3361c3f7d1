"""`init`: makes a live book."""

from ...wording import whole
from .. import options as o
from ..terminal import print_json, say


def init(
    rulebook: o.RulebookName,
    db: o.Db = o.DEFAULT_DB,
    name: o.NewBook = o.DEFAULT_BOOK,
    as_json: o.Json = False,
) -> None:
    """Make a live book."""
    from ....engine import Book, NotFound, Shelf

    try:
        with Shelf(db) as shelf:
            existed = name in shelf.names()
    except NotFound:
        existed = False
    with Book.open(db, rulebook, name=name) as book:
        if as_json:
            print_json({"book": name, "rulebook": rulebook, "created": not existed})
        elif existed:
            say(f"The book {name} exists already, under {rulebook}. Nothing was changed.")
        else:
            say(f"Made the book {name} under {rulebook}: {book.rulebook.edition}.")
            say(f"Record events with {whole('`gridcover ingest FILE`')}.")
