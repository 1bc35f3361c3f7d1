"""What is wrong with input, and where it came from."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from typing import NamedTuple


@dataclass(frozen=True)
class Fault:
    """One thing wrong with one input. With no file, `line` is its place in the batch, from 1."""

    cause: str
    field: str | None = None
    file: str | None = None
    line: int | None = None

    def __str__(self) -> str:
        line = f"{'line' if self.file else 'event'} {self.line}" if self.line else None
        place = ", ".join(filter(None, [self.file, line, self.field and f"field {self.field}"]))
        return f"{place}: {self.cause}" if place else self.cause


class Sourced(NamedTuple):
    """An event's fields with the place they were read from, so that a fault can name it."""

    fields: Mapping[str, object]
    file: str | None
    line: int | None


def suggestion(word: str, known: Iterable[str]) -> str:
    """The tail of a message that offers the nearest known word, if one is near."""
    near = get_close_matches(word[:100].lower(), list(known), n=1)
    return f"; did you mean {near[0]!r}?" if near else ""


def quoted(value: object) -> str:
    """A value for a message: short, and with no raw control characters."""
    text = repr(value) if isinstance(value, str) else repr(str(value))[1:-1]
    return text if len(text) <= 60 else f"{text[:57]}..."


def unquoted(name: object) -> str:
    """The same for a field's name, which a fault shows bare."""
    return quoted(name)[1:].removesuffix("'")
