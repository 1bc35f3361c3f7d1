"""Lays out tables. Rich's own cuts or folds cells to fit, and takes seconds for 10,000 rows."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rich.cells import cell_len

from .terminal import Tone, emit, paint, plain, width, wrap

_GAP = 2
_NOTE = "    "


class Column(NamedTuple):
    title: str
    right: bool = False
    spare: bool = False
    """Left out where there is no room for it."""


class Row(NamedTuple):
    cells: Sequence[str]
    notes: Sequence[str] = ()
    """Sentences that stand under the row, and may wrap."""
    tone: Tone = None


def print_table(columns: Sequence[Column], rows: Sequence[Row]) -> None:
    emit(_lines(columns, rows, width()))


def _lines(columns: Sequence[Column], rows: Sequence[Row], room: int) -> Iterator[str]:
    titles = [plain(column.title) for column in columns]
    cells = [[plain(cell) for cell in row.cells] for row in rows]
    widths = _widths(columns, [titles, *cells], room)
    yield from (paint(line, "strong") for line in _row(columns, widths, titles))
    for row, texts in zip(rows, cells, strict=True):
        yield from (paint(line, row.tone) for line in _row(columns, widths, texts))
        for note in row.notes:
            yield from wrap(note, _NOTE, _NOTE + "  ", room)


def _widths(columns: Sequence[Column], cells: list[list[str]], room: int) -> dict[int, int]:
    """The columns that are shown, with their widths."""
    needed = [max(map(cell_len, texts)) for texts in zip(*cells, strict=True)]
    widths = {n: needed[n] for n, column in enumerate(columns) if not column.spare}
    left = room + _GAP - sum(size + _GAP for size in widths.values())
    if left < 0:
        # One column gives way: those of its cells that overrun end their line.
        n = max(widths, key=lambda n: (columns[n].title == "user" and needed[n] > -left, needed[n]))
        sizes = [cell_len(row[n]) for row in cells]
        widths[n] = max(size for size in sizes if size <= max(widths[n] + left, sizes[0]))
        left += needed[n] - widths[n]
    for n, column in enumerate(columns):
        if column.spare and needed[n] + _GAP <= left:
            widths[n] = needed[n]
            left -= needed[n] + _GAP
    return dict(sorted(widths.items()))


def _row(columns: Sequence[Column], widths: dict[int, int], texts: list[str]) -> Iterator[str]:
    line, start = "", 0
    for n, size in widths.items():
        text, start = texts[n], start + size + _GAP
        padding = size - cell_len(text)
        if padding < 0:
            yield line + text
            line = " " * start
        else:
            line += (
                " " * padding + text if columns[n].right else text + " " * padding
            ) + " " * _GAP
    if line.strip():
        yield line.rstrip()
