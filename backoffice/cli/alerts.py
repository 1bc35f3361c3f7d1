"""What needs a person in the book as a whole: late feeds, waiting letters, a scheduler behind."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from .. import wording as w
from ..wording import whole
from .terminal import say

if TYPE_CHECKING:
    from ...engine import Book, Feed, Overview, Problem

_TOLERATED_LAG = 60
_CHANNEL_VARIABLES = "GRIDCOVER_SMTP_", "GRIDCOVER_FOLDER_"


def print_scheduled(book: "Book", user: str | None) -> None:
    if ahead := book.scheduled(user):
        say(f"Dated ahead: {w.count(len(ahead), 'event')}; see {whole('`gridcover exceptions`')}.")


def print_late_feeds(feeds: "Sequence[Feed]") -> None:
    for feed in (feed for feed in feeds if feed.late):
        say(w.late_feed(feed.feed, feed.through), "grave")
        say()


def print_alerts(overview: "Overview", problems: "Sequence[Problem]", stored: bool = True) -> None:
    if problems:
        where = whole("`gridcover exceptions`") if stored else "--json"
        say(f"{w.count(len(problems), 'exception')}; {where} lists all.", "warning")
        for problem in problems[:3]:
            about = problem.event or problem.user
            say(f"{whole(about)}: {problem.reason}" if about else problem.reason, None, "  - ")
    if overview.notices_due and stored:
        where = whole("`gridcover to-send`")
        say(
            f"Waiting to be sent: {w.count(overview.notices_due, 'notice')}; see {where}.",
            "warning",
        )
    if overview.delivers and not overview.feeds:
        say(w.WAITS_FOR_NO_FEED, "warning")
    if overview.failing:
        where = whole("`gridcover notices --undelivered`")
        say(
            f"Delivery is failing for {w.count(overview.failing, 'message')}; see {where}.", "grave"
        )
    if overview.live:
        _warn_of_lag(overview.lag)


def print_lag(book: "Book") -> None:
    # The overview counts every user, which one user's status must not wait for.
    if due := book.next_deadline():
        _warn_of_lag(int(book.now().timestamp() - due.timestamp()))


def _warn_of_lag(seconds: int) -> None:
    if seconds > _TOLERATED_LAG:
        say(
            f"The scheduler is {w.span(seconds)} behind, and no notice goes out until"
            f" {whole('`gridcover run`')} or {whole('`gridcover tick`')} catches up.",
            "grave",
        )


def warn_of_missing(book: "Book", config: Path | None, user: str | None = None) -> None:
    # With no channel there is nothing to check, and loading delivery would slow every `status`.
    if config is None and not any(name.startswith(_CHANNEL_VARIABLES) for name in os.environ):
        return
    from ...engine import GridcoverError
    from ..delivery import without_contact

    try:
        missing = [key for key in without_contact(book, config) if user in (None, key)]
    except GridcoverError as error:  # a faulty config must not hide the book
        say(f"Contacts were not checked: {error}", "warning")
        return
    if missing:
        names = ", ".join(map(contact_name, missing[:5]))
        more = f" and {len(missing) - 5:,} more" if missing[5:] else ""
        where = w.whole("`gridcover contacts`")
        say(f"No contact for {names}{more}, so a letter would not arrive; see {where}.", "warning")


def contact_name(key: str) -> str:
    from ..delivery import AUTHORITY

    return "the Authority" if key == AUTHORITY else w.whole(key)
