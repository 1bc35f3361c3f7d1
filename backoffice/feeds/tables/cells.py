"""A table's cells, whether they come from text or from a workbook."""

import re
import unicodedata
from collections.abc import Iterator
from datetime import datetime
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from ....rules import quoted
from .. import limits
from ..limits import Unreadable


class Figure(NamedTuple):
    """A workbook's number. Its format holds the leading zeros, the percent and the currency."""

    value: Decimal
    format: str

    def __str__(self) -> str:
        return f"{self.value:f}"


Cell: TypeAlias = str | Figure | datetime
"""An empty cell is the empty string."""


class Row(NamedTuple):
    line: int
    cells: list[Cell]


Rows: TypeAlias = Iterator[Row]

UNCALCULATED = "=(a formula that was never calculated)"
"""Stands in such a cell, so that nothing takes it for a blank or a zero."""

_INVISIBLE = {0xA0: " ", 0x202F: " ", 0x2009: " ", 0xFEFF: None, 0x200B: None}
_SCIENTIFIC = re.compile(r"[0-9][.,][0-9]+E\+[0-9]{2}").fullmatch
_ERROR = re.compile(r"#(N/A|NV|REF!|VALUE!|NAME\?|DIV/0!|NUM!|NULL!|#+)").fullmatch


def tidy(text: str) -> str:
    """Without what nobody sees, so that one name is one user."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", text.translate(_INVISIBLE))
    text = text.strip().strip("\x00\x1a")
    if len(text) <= 40:
        text = _shared(text)
    # How exports stop a spreadsheet from dropping leading zeros.
    return text[2:-1] if text.startswith('="') and text.endswith('"') else text


@lru_cache(maxsize=16_384)
def _shared(text: str) -> str:
    """Names and dates recur on row after row, and are then held once."""
    return text


def within_limits(row: Row) -> Row:
    if row.line > limits.ROWS:
        raise Unreadable(f"the table is over the limit of {limits.ROWS:,} rows; split it", row.line)
    if len(row.cells) > limits.COLUMNS:
        cause = f"has {len(row.cells):,} columns, over the limit of {limits.COLUMNS:,}"
        raise Unreadable(f"{cause}; delete those that are not needed", row.line)
    for cell in row.cells:
        if type(cell) is str and len(cell) > limits.FIELD_CHARACTERS:
            raise limits.too_long("a field", limits.FIELD_CHARACTERS, row.line)
    return row


def identifier(cell: Cell) -> str:
    """A name or number as it was typed. Raises `ValueError` if a spreadsheet has spoilt it."""
    if isinstance(cell, datetime):
        raise ValueError(
            f"a spreadsheet has made a date of it ({cell:%Y-%m-%d}); format it as text"
        )
    text = str(cell)
    if _SCIENTIFIC(text) or (isinstance(cell, Figure) and cell.value.adjusted() >= 15):
        raise ValueError(f"{quoted(text)} has lost digits in a spreadsheet; format it as text")
    if _ERROR(text) or text.startswith("="):
        raise ValueError(f"{quoted(text)} is a spreadsheet's error or formula, not a value")
    if isinstance(cell, Figure) and not cell.format.strip("0"):
        return text.zfill(len(cell.format))
    return text


def spelling(name: str) -> str:
    """What is left of a name without its letter case and punctuation."""
    return " ".join(re.findall(r"\w+", unicodedata.normalize("NFKC", name).casefold())) or name


@lru_cache(maxsize=4096)
def word(cell: Cell) -> str:
    """Letters and digits alone, in lower case: what headers and keywords are compared by."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKC", str(cell)).casefold()))
