"""Decides what list a sheet is, and which field each column holds. It never guesses."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from datetime import date, datetime
from typing import NamedTuple

from ...rules import quoted
from ..feeds import limits
from ..feeds.options import IGNORE
from ..feeds.tables.cells import Cell, Row, word
from ..feeds.tables.numbers import currency_in
from .layout import Sheet
from .values import month_in

BILLED = "billed:"
"""Starts the field of a column that names its month, such as `Billed November`."""

_BILLING = re.compile(r"\b(billing|billed|invoiced|duos|uos|in|for|gbp)\b|[£()]", re.IGNORECASE)
_ANY_YEAR = 1904
"""Stands for the year where a header names only the month."""


class Match(NamedTuple):
    """A sheet read as one kind of list. `fields` has the columns that could hold each field."""

    sheet: Sheet
    header: Row
    fields: dict[str, list[int]]

    @property
    def missing(self) -> list[str]:
        return [c.name for c in self.sheet.columns if c.required and c.name not in self.fields]


def key(header: Cell) -> str:
    """Only a currency is dropped: `Amount (ex VAT)` and `Amount (£000)` are not `Amount`."""
    text = str(header)
    return word(re.sub(r"(\bin )?\b(GBP|EUR)\b", "", text) if currency_in(text) else text)


def billed_month(header: Cell) -> date | None:
    if isinstance(header, datetime):
        return month_in(header)
    text = " ".join(_BILLING.sub(" ", re.sub(r"['\u2019]s\b|_", " ", str(header))).split())
    text = text.strip(" -:,")
    if text.isalpha():
        # A month's name alone might head anything.
        return month_in(f"{text} {_ANY_YEAR}") if text != str(header) else None
    return month_in(text) if text else None


def months_before(field: str, month: date) -> int:
    """How many months before this one the column is for. One with no year is not ahead."""
    named = date.fromisoformat(field.removeprefix(BILLED))
    apart = (month.year - named.year) * 12 + month.month - named.month
    return apart % 12 if named.year == _ANY_YEAR else apart


def _match(sheet: Sheet, header: Row, mapping: Mapping[str, str]) -> Match:
    fields = defaultdict[str, list[int]](list)
    cells = {index: cell for index, cell in enumerate(header.cells) if cell != ""}
    ignored = {word(name) for name in mapping.get(IGNORE, "").splitlines()}
    free = {index for index, cell in cells.items() if word(cell) not in ignored}
    settled: set[str] = set()
    for column in sheet.columns:
        chosen = mapping.get(f"{sheet.name}.{column.name}", mapping.get(column.name))
        found = [index for index, cell in cells.items() if chosen and word(cell) == word(chosen)]
        if found:
            fields[column.name] = found
        if found or chosen == "":
            settled.add(column.name)
            free -= set(found)
    for index in sorted(free):
        name = next((c.name for c in sheet.columns if key(cells[index]) in c.headers), None)
        if name is None and sheet.column("billed_last_month"):
            month = billed_month(cells[index])
            name = month and f"{BILLED}{month}"
        if name and name not in settled:
            fields[name].append(index)
    return Match(sheet, header, dict(fields))


def recognise(
    title: str, rows: Sequence[Row], sheets: Sequence[Sheet], mapping: Mapping[str, str]
) -> Match | str:
    """The list that a sheet is, by its title or else by its headers; or why it is none."""
    top = rows[: limits.TITLE_ROWS + 1]
    matches = [
        max((_match(sheet, row, mapping) for row in top), key=lambda match: len(match.fields))
        for sheet in sheets
    ]
    named = [m for m in matches if word(mapping.get(m.sheet.name, "")) == word(title) != ""]
    for match in named or [m for m in matches if word(title) in m.sheet.titles]:
        return match
    # Any list has an account and a name, so a list of users must be made of known columns.
    fitting = [
        match
        for match in matches
        if not match.missing and match.sheet.name == "users"
        if len(match.fields) > max(1, sum(cell != "" for cell in match.header.cells) // 2)
    ]
    others = [match for match in matches if not match.missing and match.sheet.name != "users"]
    fitting = others or fitting
    if len(fitting) == 1:
        return fitting[0]
    kinds = [match.sheet.name for match in fitting or matches]
    return (
        f"its headers fit {'more than one' if fitting else 'no'} list; to have it read, give"
        f" --map LIST={quoted(title)}, where LIST is {' or '.join(kinds)}"
    )
