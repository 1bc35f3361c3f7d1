"""What a login that is limited to one user is shown: nothing of another, pooled figures aside.

The office's own remarks stay out too, since any of them may name someone else.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal

from ...engine import Book, Explanation, Forecast, Status, Working

_SHOWN = {"user", "name", "at", "cover", "payment", "attention", "next", "undelivered"}
_AMOUNT_OR_TIME = re.compile(r"-?\d+\.\d+|\d{4}-\d\d-\d\d[\dT:+ Z-]*").fullmatch
_ABOUT_A_PARTY = re.compile(r"(.+? (?:of|to)) (.+)", re.DOTALL).fullmatch
_GUARANTORS = "allowance of"


def own_status(book: Book, status: Status) -> Status:
    blanks: dict[str, object] = {
        name: None if field.is_required() else field.get_default(call_default_factory=True)
        for name, field in Status.model_fields.items()
        if name not in _SHOWN
    }
    if status.hold is not None:
        blanks["hold"] = "on hold"
    if status.next:
        subject = _subject(book, status.user, status.next.subject)
        blanks["next"] = status.next.model_copy(update={"subject": subject})
    return status.model_copy(update=blanks)


def own_forecast(book: Book, forecast: Forecast) -> Forecast:
    """Of a forecast that was made for one user."""
    steps = [
        step.model_copy(
            update={
                "subject": _subject(book, step.user, step.subject),
                "figures": {
                    name: value
                    for name, value in step.figures.items()
                    if isinstance(value, int | None) or _AMOUNT_OR_TIME(str(value))
                },
            }
        )
        for step in forecast.steps
    ]
    users = {user: own_status(book, status) for user, status in forecast.users.items()}
    return forecast.model_copy(update={"users": users, "steps": steps, "exceptions": []})


def own_explanation(book: Book, explanation: Explanation) -> Explanation:
    figures = list(_pooled(book, explanation.user, explanation.figures))
    return explanation.model_copy(update={"figures": figures})


def _subject(book: Book, user: str, subject: str | None) -> str | None:
    """A step that follows from another's event, such as a shared loss, has that event's id."""
    event = book.find([subject]).get(subject) if subject else None
    return None if event and event.get("user") != user else subject


def _pooled(book: Book, user: str, lines: Sequence[Working]) -> Iterator[Working]:
    """Lines that are named `... of PARTY` or `... to PARTY`, for other parties, become one sum."""
    others: dict[str, list[Working]] = {}
    for line in lines:
        named = _ABOUT_A_PARTY(line.name)
        if not named or named[2] == user or not any(book.journal(user=named[2])):
            yield replace(line, parts=tuple(_pooled(book, user, line.parts)))
        elif named[1] == _GUARANTORS:
            # The user knows who guarantees it, and draws on that allowance. The working is theirs.
            yield replace(line, note=None, parts=())
        else:
            others.setdefault(named[1], []).append(line)
    for lead, same in others.items():
        total = sum((Decimal(line.value or 0) for line in same), Decimal("0.00"))
        yield Working(f"{lead} others", str(total), same[0].clause, "In sum")
