"""`notices`: what was issued, and its letter."""

from collections.abc import Iterator
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ... import wording as w
from ...wording import whole
from .. import options as o
from ..listing import SEQ, check_known, print_rows
from ..opening import open_book, write_new
from ..tables import Column, Row
from ..terminal import complain, emit, plain, print_json, say

if TYPE_CHECKING:
    from ....engine import Book, IssuedNotice


def notices(
    user: o.User = None,
    show: Annotated[
        str | None, typer.Option(metavar="SEQ|ID", help="Print its letter, as it was sent.")
    ] = None,
    pdf: Annotated[
        Path | None, typer.Option(metavar="FILE", help="With --show, save the letter's PDF here.")
    ] = None,
    undelivered: Annotated[
        bool, typer.Option("--undelivered", help="Only those that have not reached everyone.")
    ] = False,
    after: o.After = 0,
    limit: o.Limit = None,
    db: o.Db = o.DEFAULT_DB,
    name: o.BookName = None,
    config: o.Config = None,
    as_json: o.Json = False,
) -> None:
    """List notices and their delivery, or show one."""
    if pdf is not None and show is None:
        raise typer.BadParameter("say which notice with --show", param_hint="--pdf")
    with open_book(db, name) as book:
        if show is not None:
            _show_notice(book, _find_notice(book, user, show), config, pdf, as_json)
            return
        issued = book.notices(user, after=after, limit=limit, undelivered=undelivered)
        check_known(book, user, issued)
    if as_json:
        print_json({"notices": [notice.as_json() for notice in issued]})
        return
    columns = [SEQ, *map(Column, ("issued", "user", "kind", "delivery"))]
    rows = [
        Row(
            [str(n.seq), w.iso_minute(n.issued_at), n.user, n.kind, n.delivery, n.clause],
            list(_notice_notes(n)),
            "grave" if n.delivery == "failing" else "faint" if n.withdrawn else None,
        )
        for n in issued
    ]
    print_rows([*columns, Column("clause", spare=True)], rows, "No notices.")


def _notice_notes(notice: "IssuedNotice") -> Iterator[str]:
    if notice.withdrawn:
        yield "WITHDRAWN"
    if kind := notice.facts.get("withdrawn_kind"):
        issued = datetime.fromisoformat(notice.facts["withdrawn_issued_at"])
        yield f"Withdraws the {kind} notice of {w.iso_minute(issued)}"
    elif notice.subject:
        yield f"About {whole(notice.subject)}"
    for delivery in notice.deliveries:
        if delivery.state == "failing":
            tries, again = w.count(delivery.attempts, "attempt"), delivery.next_attempt_at
            yield (
                f"FAILING to the {delivery.recipient} after {tries}:"
                f" {delivery.error}" + (f"; next try {w.iso_minute(again)}" if again else "")
            )


def _find_notice(book: "Book", user: str | None, key: str) -> "IssuedNotice":
    from ....engine import NotFound

    if key.isascii() and key.isdigit() and len(key) < 10:
        found = [n for n in book.notices(user, after=int(key) - 1, limit=1) if n.seq == int(key)]
    else:
        found = [n for n in book.notices(user) if n.id == key]
    if not found:
        raise NotFound(f"there is no notice {key}; `gridcover notices` lists each with its seq")
    return found[0]


def _show_notice(
    book: "Book", notice: "IssuedNotice", config: Path | None, pdf: Path | None, as_json: bool
) -> None:
    from ...delivery.correspondence import correspondence_of

    found = correspondence_of(book, notice)
    letter = found.letter(book, config, pdf=False)
    if pdf is not None:
        write_new(pdf, found.pdf(book, config))
    if as_json:
        words = {"text": letter.body, "title": letter.subject, "as_sent": bool(found.as_sent)}
        sent = [one.as_json() for one in found.sent]
        print_json({"notices": [notice.as_json() | words | {"letters": sent}]})
        return
    if notice.withdrawn:
        say("This notice has been WITHDRAWN.", "warning")
    emit(map(plain, [f"Subject: {letter.subject}", "", *letter.body.expandtabs().split("\n")]))
    for one in found.sent:
        where = f" ({', '.join(one.addresses)})" if one.addresses else ""
        when = w.iso_minute(one.sent_at)
        say(f"Sent {when} to the {one.recipient} by {one.channel}{where}.", "faint", rest="  ")
    if not found.as_sent:
        complain("Note: no letter to the user is on file, so this is in today's wording.")
    if pdf is not None:
        complain(f"Saved the PDF as {pdf}.")
