"""Sets a user's notices against the letters that gave them."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from ...engine import Book, IssuedNotice, Letter, NotFound, SentLetter
from .config import compose


class Correspondence(NamedTuple):
    """Notices that went to the user in one letter, or would."""

    notices: list[IssuedNotice]
    as_sent: SentLetter | None
    sent: list[SentLetter]
    """All that gave any of them, through any channel, copies included."""

    def letter(self, book: Book, config: Path | None, *, pdf: bool) -> Letter:
        """Today's wording serves only where no letter to the user is on file."""
        return self.as_sent or compose(book.messages(self.notices), config, pdf=pdf)

    def pdf(self, book: Book, config: Path | None) -> bytes:
        if content := self.letter(book, config, pdf=True).pdf:
            return content
        raise NotFound("this notice went only by webhook, so no PDF was sent")


def correspondence(
    book: Book, notices: Sequence[IssuedNotice], limit: int | None = None
) -> list[Correspondence]:
    """For one user's notices, newest first."""
    alike: dict[object, list[IssuedNotice]] = {}
    for notice in notices:
        alike.setdefault((notice.kind, notice.issued_at), []).append(notice)
    groups = list(alike.values())[::-1][:limit]
    if not groups:
        return []
    giving: dict[str, list[SentLetter]] = {n.id: [] for group in groups for n in group}
    for letter in book.letters(notices[0].user, notice=giving):
        for notice in giving.keys() & letter.notices:
            giving[notice].append(letter)
    return [found for group in groups for found in _by_letter(group, giving)][:limit]


def correspondence_of(book: Book, notice: IssuedNotice) -> Correspondence:
    key = notice.kind, notice.issued_at
    alike = [n for n in book.notices(notice.user) if (n.kind, n.issued_at) == key]
    found = correspondence(book, alike)
    return next(one for one in found if any(n.id == notice.id for n in one.notices))


def _by_letter(
    notices: Iterable[IssuedNotice], giving: dict[str, list[SentLetter]]
) -> Iterator[Correspondence]:
    parted: dict[object, Correspondence] = {}
    sent: dict[object, dict[int, SentLetter]] = {}
    for notice in notices:
        to_user = (letter for letter in giving[notice.id] if letter.recipient == "user")
        first = min(to_user, key=lambda letter: letter.pdf is None, default=None)
        # A letter that has yet to go must not revive a withdrawn notice.
        key = ("sent", first.seq) if first else ("unsent", notice.withdrawn)
        parted.setdefault(key, Correspondence([], first, [])).notices.append(notice)
        sent.setdefault(key, {}).update((letter.seq, letter) for letter in giving[notice.id])
    for key, found in reversed(parted.items()):
        yield found._replace(sent=[sent[key][seq] for seq in sorted(sent[key])])
