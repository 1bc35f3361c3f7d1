"""Rows from CSV, TSV and the like, with whichever separator gives a header."""

import csv
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import chain, islice
from typing import TextIO

from .. import limits
from ..limits import Unreadable
from ..text import lines
from .cells import Row, Rows, tidy, within_limits

_DECLARED = re.compile(r'"?sep=([^"\n])"?\s*', re.IGNORECASE).fullmatch


def delimited_rows(text: TextIO, likeness: Callable[[Row], int]) -> Rows:
    """`likeness` says how much a row looks like a header."""
    rest = lines(text)
    head = list(islice(rest, limits.TITLE_ROWS + 1))

    def fit(separator: str) -> tuple[int, int]:
        best = (0, 0)
        with suppress(Unreadable):
            for row in _rows(iter(head), separator):
                best = max(best, (likeness(row), len(row.cells)))
        return best

    if head and (declared := _DECLARED(head[0])):
        return map(within_limits, _rows(chain(["\n"], head[1:], rest), declared[1]))
    return map(within_limits, _rows(chain(head, rest), max(",;\t|", key=fit)))


def _rows(text: Iterator[str], separator: str) -> Rows:
    trimmed = (line.rstrip(" \n") + "\n" for line in text)
    reader = csv.reader(trimmed, delimiter=separator, skipinitialspace=True, strict=True)
    line = 1
    try:
        for cells in reader:
            yield Row(line, [tidy(cell) for cell in cells])
            line = reader.line_num + 1
    except csv.Error as error:
        if "limit" in str(error):
            what = "a field, or a quotation that is never closed,"
            raise limits.too_long(what, limits.FIELD_CHARACTERS, line) from None
        cause = (
            'a quotation mark is not closed, or stands inside a field without being doubled ("")'
        )
        raise Unreadable(cause, line) from None
