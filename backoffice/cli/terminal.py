"""Everything that is printed passes through here, so that users' text stays text."""

import json
import os
import re
import shutil
import sys
import textwrap
from collections.abc import Iterable
from typing import Literal, TypeAlias

from ..wording import GLUE, whole

Tone: TypeAlias = Literal["strong", "faint", "warning", "grave"] | None

_CODES = {"strong": "1", "faint": "2", "warning": "33", "grave": "1;31"}
_UNBROKEN = re.compile(r"\d{4}-\d\d-\d\d \d\d:|\b[A-Z]{3} -?\d")
"""A date and its time, or a currency and its amount."""


def plain(text: str) -> str:
    """Spells out control codes, direction marks and whatever the terminal cannot encode."""
    if text.isascii() and text.isprintable():
        return text
    encoding = sys.stdout.encoding or "ascii"
    return "".join(c if c == GLUE else _character(c, encoding) for c in text)


def _character(character: str, encoding: str) -> str:
    if not character.isprintable():
        return ascii(character)[1:-1]
    return character.encode(encoding, "backslashreplace").decode(encoding)


def width() -> int:
    return max(shutil.get_terminal_size().columns, 40)


def coloured() -> bool:
    return sys.stdout.isatty() and not os.getenv("NO_COLOR") and os.getenv("TERM") != "dumb"


def paint(text: str, tone: Tone) -> str:
    return f"\x1b[{_CODES[tone]}m{text}\x1b[0m" if tone and coloured() else text


def wrap(text: str, first: str = "", rest: str | None = None, room: int | None = None) -> list[str]:
    """Safe lines that fit the terminal, broken only between words."""
    text, room = plain(text), room or min(width(), 100)
    if len(first) + len(text) <= room:
        return [first + text]
    return textwrap.wrap(
        _UNBROKEN.sub(lambda found: whole(found[0]), text),
        room,
        initial_indent=first,
        subsequent_indent=" " * len(first) if rest is None else rest,
        break_long_words=False,
        break_on_hyphens=False,
    )


def emit(lines: Iterable[str]) -> None:
    """Prints lines that are safe already."""
    sys.stdout.writelines(f"{line.replace(GLUE, ' ').rstrip()}\n" for line in lines)


def say(text: str = "", tone: Tone = None, first: str = "", rest: str | None = None) -> None:
    emit(paint(line, tone) for line in wrap(text, first, rest))


def complain(text: str) -> None:
    """One line on standard error, unwrapped so that it can be searched."""
    sys.stdout.flush()
    print(plain(text).replace(GLUE, " "), file=sys.stderr)


def print_json(value: object) -> None:
    """In ASCII, so that neither the locale nor a control code can matter."""
    print(json.dumps(value, indent=2 if sys.stdout.isatty() else None))


def print_json_lines(values: Iterable[object]) -> None:
    sys.stdout.writelines(f"{json.dumps(value)}\n" for value in values)
