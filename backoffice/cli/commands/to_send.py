"""`to-send`, `approve` and `decline`: the letters that wait, and a person's word on them."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ... import wording as w
from .. import options as o
from ..listing import print_rows
from ..opening import channels, open_book
from ..tables import Column, Row
from ..terminal import complain, emit, plain, print_json, say
from ..writing import deliver, going_live

if TYPE_CHECKING:
    from ....engine import Book
    from ...to_send import Answer, WaitingLetter

Ids = Annotated[list[str], typer.Argument(metavar="ID...", help="As `to-send` shows them.")]


def to_send(
    user: o.User = None,
    show: Annotated[bool, typer.Option("--show", help="Print each as it would go.")] = False,
    db: o.Db = o.DEFAULT_DB,
    name: o.BookName = None,
    config: o.Config = None,
    as_json: o.Json = False,
) -> None:
    """List the letters that wait, and why."""
    from ...to_send import describe, waiting_letters

    with open_book(db, name) as book:
        letters = waiting_letters(book, user)
        if as_json:
            print_json({"letters": [describe(book, letter, config) for letter in letters]})
            return
        for some in [[letter] for letter in letters] if show and letters else [letters]:
            _print(book, some)
            for letter in some if show else ():
                words = letter.words(book, config)
                emit(["", *map(plain, [words.subject, "", *words.body.splitlines()]), ""])
    if any(letter.stage == "undecided" for letter in letters):
        say()
        say(f"Answer with {w.whole('`gridcover approve ID...`')} or `decline`.")


def approve(
    ids: Ids,
    actor: o.NamedActor,
    db: o.Db = o.DEFAULT_DB,
    name: o.BookName = None,
    config: o.Config = None,
    as_json: o.Json = False,
) -> None:
    """Let waiting letters go, if they still read as they were shown."""
    from ... import to_send as queue
    from ...people import Person

    with open_book(db, name, channels(config)) as book, going_live(book):
        _tell(book, queue.approve(book, ids, Person(actor)), "Approved", config, as_json)


def decline(
    ids: Ids,
    actor: o.NamedActor,
    reason: Annotated[str, typer.Option(metavar="TEXT", help="Why, for the log.")],
    db: o.Db = o.DEFAULT_DB,
    name: o.BookName = None,
    config: o.Config = None,
    as_json: o.Json = False,
) -> None:
    """Keep waiting letters from going."""
    from ... import to_send as queue
    from ...people import Person

    with open_book(db, name, channels(config)) as book, going_live(book):
        _tell(book, queue.decline(book, ids, reason, Person(actor)), "Declined", config, as_json)


def _tell(book: "Book", answer: "Answer", done: str, config: Path | None, as_json: bool) -> None:
    from ...to_send import describe

    outcome, letters = answer.outcome, w.count(len(answer.answered), "letter")
    if as_json:
        told = {"answered": [letter.id for letter in answer.answered], "gone": answer.gone}
        told |= {"changed": [describe(book, letter, config) for letter in answer.changed]}
        print_json(told | {"proposal": outcome.proposal} | deliver(book, quietly=True))
    else:
        if outcome.proposal:
            how = f"gridcover proposals confirm {outcome.proposal}"
            say(f"Proposed to approve {letters}. A second person must run: {how}")
        else:
            say(f"{done} {letters}; {w.count(outcome.notices, 'notice')} issued.")
        deliver(book, quietly=False)
        if answer.changed:
            say("These have changed since they were shown. Look at them again:", "warning")
            _print(book, answer.changed)
    for name in answer.gone:
        complain(f"Error: no letter {name} is waiting.")
    if answer.changed or answer.gone:
        raise typer.Exit(1)


def _print(book: "Book", letters: "Sequence[WaitingLetter]") -> None:
    columns = [*map(Column, ("id", "user", "notice", "waited"))]
    columns += [Column(name, right=True) for name in ("shortfall", "overdue")]
    print_rows(columns, [_row(book, letter) for letter in letters], "No letter is waiting.")


def _row(book: "Book", letter: "WaitingLetter") -> Row:
    first, many = letter.first, len(letter.notices) > 1
    notes = [f"Waits {w.prose(wait.reason, book.rulebook)}." for wait in letter.waits]
    notes += [f"Approved by {first.approved_by}."] if first.approved_by else []
    notes += [f"Proposal {letter.proposal.id} would approve it."] if letter.proposal else []
    kind = first.kind + (f" x {len(letter.notices):,}" if many else "")
    amounts = (w.figure(first.draft.facts.get(name)) for name in ("shortfall", "overdue"))
    return Row(
        [letter.id, first.user, kind, w.span(first.waited), *amounts],
        notes or ["Goes at the next tick."],
        "warning" if letter.stage == "undecided" else None,
    )
