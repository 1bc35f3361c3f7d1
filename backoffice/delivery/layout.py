"""Reads a letter's text as paragraphs and tables, for the mail and the PDF to lay out."""

import re
from collections.abc import Sequence
from itertools import groupby

from ..wording import GLUE

_NUMBER = re.compile(rf"([A-Z]{{3}}[ {GLUE}])?-?\d[\d,. {GLUE}]*[,.]\d\d").fullmatch


def is_row(line: str) -> bool:
    return line.startswith("\t")


def cells(lines: Sequence[str]) -> list[list[str]]:
    rows = [line[1:].split("\t") for line in lines]
    width = max(map(len, rows))
    return [row + [""] * (width - len(row)) for row in rows]


def amounts(rows: Sequence[Sequence[str]]) -> list[bool]:
    """Which columns hold amounts below their heading, and so are set flush right."""
    columns = list(zip(*rows[1:], strict=True)) or [()] * len(rows[0])
    return [any(column) and all(_NUMBER(cell) for cell in column if cell) for column in columns]


def plain(text: str) -> str:
    """With each table's columns lined up by spaces."""
    lines: list[str] = []
    for tabular, some in groupby(text.split("\n"), is_row):
        block = list(some)
        lines += _aligned(cells(block)) if tabular and "\t" in block[0][1:] else block
    return "\n".join(lines)


def _aligned(rows: list[list[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    forms = [f"{'>' if right else '<'}{n}" for n, right in zip(widths, amounts(rows), strict=True)]
    return [("  " + "   ".join(map(format, row, forms))).rstrip() for row in rows]
