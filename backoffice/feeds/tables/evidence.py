"""What a table's values and the book say about its columns, before any is read in earnest."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import date, datetime
from decimal import Decimal
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import TypeVar

from ....engine import Book
from ..options import Options
from . import dates, numbers
from .cells import Cell, Figure, Row, word

T = TypeVar("T")

_SAMPLE = 1000
BARE_NUMBER = re.compile(r"[0-9]*[.,]?[0-9]*").fullmatch


@lru_cache(maxsize=16_384)
def is_date(cell: Cell) -> bool:
    """Beyond doubt: a bare number may be a spreadsheet's day, but is far more often not."""
    if isinstance(cell, datetime | Figure):
        return isinstance(cell, datetime)
    return len(cell) > 5 and not BARE_NUMBER(cell) and bool(dates.readings(cell))


class Evidence:
    """Works on an even sample of the rows, and leaves out headings and totals where it can."""

    def __init__(self, rows: Sequence[Row], options: Options, book: Book | None) -> None:
        self.book, self._options = book, options
        sample = rows[:: len(rows) // _SAMPLE + 1]
        self.rows = [row for row in sample if any(map(is_date, row.cells))] or list(sample)
        self._numbers: dict[int, list[Decimal | None]] = {}

    @cached_property
    def users(self) -> dict[str, str]:
        """The book's users, each with its name if it has one."""
        found: dict[str, str] = {}
        if self.book:
            for event in self.book.journal(types=["user.registered"], live_only=True):
                found[event["user"]] = event.get("name") or found.get(event["user"], "")
        return found

    def texts(self, column: int) -> list[str]:
        return [str(row.cells[column]) for row in self.rows]

    def values(self, column: int) -> set[str]:
        return set(self.texts(column)) - {""}

    def words(self, column: int) -> set[str]:
        return set(map(word, self.values(column))) - {""}

    def numbers(self, column: int) -> list[Decimal | None]:
        if column not in self._numbers:
            found = self._read(column, numbers.readings, self._mark)
            self._numbers[column] = [number and number.value for number in found]
        return self._numbers[column]

    def days(self, column: int) -> list[date | None]:
        return [day and day.date() for day in self._read(column, dates.readings, self._order)]

    def holds_dates(self, column: int) -> bool:
        return self._mostly(column, self.days(column))

    def holds_numbers(self, column: int) -> bool:
        return self._mostly(column, self.numbers(column))

    def runs(self, balance: int, changes: Sequence[Decimal]) -> bool:
        """Whether the column is a running balance of these changes, in either order of rows."""
        sums = self.numbers(balance)
        steps = [
            after - before in (changes[row + 1], -changes[row])
            for row, (before, after) in enumerate(pairwise(sums))
            if before is not None and after is not None and before != after
        ]
        return sum(steps) * 2 > len(steps)

    def _mostly(self, column: int, read: Iterable[object]) -> bool:
        filled = sum(row.cells[column] != "" for row in self.rows)
        return sum(value is not None for value in read) * 2 > filled

    def _read(
        self, column: int, readings: Callable[[Cell], Mapping[str, T]], choice: str
    ) -> list[T | None]:
        found = (readings(row.cells[column]) for row in self.rows)
        return [one.get(choice, next(iter(one.values()), None)) for one in found]

    @cached_property
    def _mark(self) -> str:
        return self._options.decimal or self._likeliest(numbers.readings, "point")

    @cached_property
    def _order(self) -> str:
        return self._options.date_order or self._likeliest(dates.readings, "dmy")

    def _likeliest(self, readings: Callable[[Cell], Mapping[str, object]], default: str) -> str:
        cells = {cell for row in self.rows[:100] for cell in row.cells}
        votes = Counter(choice for cell in cells for choice in readings(cell))
        return max([default, *sorted(votes)], key=votes.__getitem__)
