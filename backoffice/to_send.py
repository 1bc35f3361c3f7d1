"""The notices that wait, gathered into letters for a person to approve or decline."""

from collections.abc import Callable, Collection, Sequence
from datetime import datetime
from hashlib import sha256
from pathlib import Path
from typing import Any, Literal, NamedTuple

from ..engine import Book, Fault, Letter, Obstacle, Refused, WaitingNotice
from . import people
from .delivery import compose

Stage = Literal["undecided", "waiting", "declined"]
_STAGES: tuple[Stage, ...] = "undecided", "waiting", "declined"


class WaitingLetter(NamedTuple):
    """One user's notices of one kind, at one stage."""

    id: str
    """Names the user and kind, then what the letter says. It changes when the figures do."""
    stage: Stage
    notices: list[WaitingNotice]
    alone: bool
    """Whether the user has no other notice of this kind waiting."""
    proposal: people.Proposal | None
    """An approval of it that a second person has yet to confirm."""

    @property
    def first(self) -> WaitingNotice:
        return self.notices[0]

    @property
    def waits(self) -> list[Obstacle]:
        return list(dict.fromkeys(wait for notice in self.notices for wait in notice.waits))

    def words(self, book: Book, config: Path | None, *, pdf: bool = False) -> Letter:
        """As it would go now."""
        return compose(book.messages(notice.draft for notice in self.notices), config, pdf=pdf)


class Answer(NamedTuple):
    outcome: people.Outcome
    answered: list[WaitingLetter]
    changed: list[WaitingLetter]
    """Those that no longer read as they were shown, as they read now."""
    gone: list[str]
    """The ids of those that no longer wait."""


def waiting_letters(book: Book, user: str | None = None) -> list[WaitingLetter]:
    """Those that need a decision come first, and the oldest of each stage."""
    groups: dict[tuple[str, str], dict[Stage, list[WaitingNotice]]] = {}
    for notice in book.to_send(user):
        stages = groups.setdefault((notice.user, notice.kind), {})
        stages.setdefault(_stage(notice), []).append(notice)
    proposed = {
        (event["user"], event["kind"], event.get("fingerprint")): proposal
        for proposal in (people.proposals(book) if groups else ())
        for event in proposal.events
        if proposal.state == "open" and event["type"] == "notice.approved"
    }
    letters = [
        WaitingLetter(
            id=f"{_digest(key)}-{_digest(some[0].fingerprint, [n.subject for n in some])}",
            stage=stage,
            notices=some,
            alone=len(stages) == 1,
            proposal=proposed.get((*key, some[0].fingerprint)),
        )
        for key, stages in groups.items()
        for stage, some in stages.items()
    ]
    return sorted(letters, key=lambda letter: _STAGES.index(letter.stage))


def describe(book: Book, letter: WaitingLetter, config: Path | None) -> dict[str, Any]:
    """As the command line and the API give it."""
    first, words = letter.first.as_json(), letter.words(book, config)
    return {
        "id": letter.id,
        "stage": letter.stage,
        **{name: first[name] for name in ("user", "kind", "since", "waited", "approved_by")},
        "waits": [wait.as_json() for wait in letter.waits],
        "proposal": letter.proposal and letter.proposal.id,
        "letter": words.as_json(),
        "notices": [notice.draft.as_json() for notice in letter.notices],
    }


def approve(book: Book, ids: Collection[str], person: people.Person) -> Answer:
    return _answer(book, ids, person, WaitingNotice.approval)


def decline(book: Book, ids: Collection[str], reason: str, person: people.Person) -> Answer:
    if not reason.strip():
        raise Refused([Fault("say why, for the log", "reason")])
    return _answer(book, ids, person, lambda notice, now: notice.decline(now, reason))


def _answer(
    book: Book,
    ids: Collection[str],
    person: people.Person,
    event: Callable[[WaitingNotice, datetime], dict[str, object]],
) -> Answer:
    letters, now, wanted = waiting_letters(book), book.now(), set(ids)
    same = [letter for letter in letters if letter.id in wanted]
    stale = wanted - {letter.id for letter in same}
    matters = {_matter(name) for name in stale}
    changed = [x for x in letters if x.id not in wanted and _matter(x.id) in matters]
    gone = sorted(stale - {n for n in stale for x in changed if _matter(n) == _matter(x.id)})
    events = [event(notice, now) for letter in same for notice in _named(letter)]
    outcome = people.record(book, events, person) if events else people.Outcome()
    return Answer(outcome, same, changed, gone)


def _named(letter: WaitingLetter) -> Sequence[WaitingNotice]:
    """An answer with no subject is for all of its kind, so 2,000 sites need one event."""
    if letter.alone and len(letter.notices) > 1:
        return [letter.first.model_copy(update={"subject": None})]
    return letter.notices


def _stage(notice: WaitingNotice) -> Stage:
    return "declined" if notice.declined else "undecided" if notice.needs_approval else "waiting"


def _matter(name: str) -> str:
    return name.partition("-")[0]


def _digest(*parts: object) -> str:
    return sha256(ascii(parts).encode()).hexdigest()[:8]
