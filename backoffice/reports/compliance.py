"""Each default, and whether each of the operator's own deadlines was met."""

from collections import Counter
from collections.abc import Iterator, Sequence
from decimal import Decimal

from ...engine import Book, Duty, Entry
from .. import wording as w
from .period import Period
from .tables import USER, Column, Content, Row, Table, money

_COLUMNS = (
    *USER,
    Column("item", "Item", "code", detail=True),
    Column("what", "What"),
    Column("clause", "Clause"),
    Column("arose", "Arose", "time"),
    Column("due", "Due", "time"),
    Column("ended", "Done or ended", "time"),
    money("amount"),
    Column("outcome", "Outcome", "code"),
)
_MISSED = "late", "overdue", "lapsed"
_NOTES = (
    "A notice is on time if it left on the first Working Day on which it was due: when a channel"
    " took it or, in a book without channels, when it was issued. Lapsed means that it was not"
    " sent in time, and its cause has since gone.",
    "Times are on all that the book knows now, so an event that was recorded late can make a"
    " notice late. A default's amount is what was short or overdue when it began.",
)


def compliance(book: Book, span: Period, user: str | None = None) -> Content:
    names = {one.user: one.name for one in book.positions(user, at=span.asked)}
    defaults = list(_defaults(book, book.log(user), span))
    duties = book.duties(user, since=span.since, until=span.asked)
    rows: list[Row] = [
        {**row, "name": names.get(str(row["user"]))} for row in (*defaults, *map(_deadline, duties))
    ]
    outcomes = Counter(duty.outcome for duty in duties)
    summary = {
        "defaults": len(defaults),
        "defaults_still_open": sum(row["outcome"] == "open" for row in defaults),
        "deadlines_met": outcomes["met"],
        "deadlines_missed": sum(outcomes[outcome] for outcome in _MISSED),
    }
    table = Table("Compliance", _COLUMNS, rows).sorted("arose").sorted("user")
    return Content([table], summary, _NOTES)


def _deadline(duty: Duty) -> Row:
    what = f"Send the {w.label(duty.step)} notice" if duty.notice else duty.meaning
    named = duty.subject and not w.is_made_up(duty.subject)
    return {
        "user": duty.user,
        "item": "deadline",
        "what": f"{what} ({duty.subject})" if named else what,
        "clause": duty.clause,
        "arose": duty.arose,
        "due": duty.due,
        "ended": duty.done,
        "amount": None,
        "outcome": duty.outcome,
    }


def _defaults(book: Book, log: Sequence[Entry], span: Period) -> Iterator[Row]:
    """From the move into a state of default to the move out, by the entries that stand."""
    machines = {machine.name: machine for machine in book.rulebook.machines}
    moves = (e for e in log if e.kind == "transition" and not e.retracted and e.at <= span.at)
    running: dict[tuple[str, str], list[Entry]] = {}
    for move in sorted(moves, key=lambda entry: entry.at.timestamp()):
        key, machine = (move.user, move.machine), machines[move.machine]
        if move.to in machine.defaults:
            running.setdefault(key, []).append(move)
        elif (stages := running.pop(key, None)) and move.at >= span.since:
            yield _default(book, stages, move)
    yield from (_default(book, stages, None) for stages in running.values())


def _default(book: Book, stages: Sequence[Entry], end: Entry | None) -> Row:
    first = stages[0]
    if first.machine == "payment":
        # The entry has only the first of the invoices that fell due at that instant.
        amount = book.status(first.user, at=first.at)["overdue"]
    else:
        amount = first.figures.get("shortfall")
    return {
        "user": first.user,
        "item": "default",
        "what": ", then ".join(w.label(state) for state in dict.fromkeys(e.to for e in stages)),
        "clause": first.clause,
        "arose": first.at,
        "due": None,
        "ended": end and end.at,
        "amount": None if amount is None else Decimal(amount),
        "outcome": "open" if end is None else "terminated" if end.to == "terminated" else "cured",
    }
