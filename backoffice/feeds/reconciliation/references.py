"""Finds invoice numbers in what a payer wrote."""

import re
from collections.abc import Container, Iterator
from itertools import pairwise
from typing import NamedTuple

_RUN = re.compile(r"[0-9]+|[^\W\d_]+")
_CUES = ("inv", "invoice", "invoices", "rechnung", "rechnungsnr", "rechnungsnummer", "rg")
_NUMBER_WORDS = ("no", "nr", "number", "nummer", "ref")
_MOST_RUNS = 8


class Mention(NamedTuple):
    """A stretch of a reference that could be an invoice number."""

    key: str
    exact: str
    start: int
    end: int
    plain: bool
    """Whether it stands by itself, and is too distinctive to be a date, a sum or a year."""


def exact(number: str) -> str:
    """`INV-001`, `inv 001` and `INV001` are one number; `1-11` and `11-1` are two."""
    return " ".join(_RUN.findall(number.casefold()))


def key(number: str) -> str:
    """The same without leading zeros, which payers drop."""
    return " ".join(run.lstrip("0") or "0" for run in _RUN.findall(number.casefold()))


def keys(reference: str) -> Iterator[tuple[str, int, int]]:
    """The key of each stretch that could be an invoice number, with its first and last run."""
    bare = key(reference).split()
    for start in range(len(bare)):
        stretch, numbered = "", False
        for end, run in enumerate(bare[start : start + _MOST_RUNS], start + 1):
            stretch = f"{stretch} {run}" if stretch else run
            numbered = numbered or run.isdigit()
            if numbered:
                yield stretch, start, end


def mentions(reference: str, wanted: Container[str]) -> Iterator[Mention]:
    """The stretches whose keys are wanted."""
    found = [stretch for stretch in keys(reference) if stretch[0] in wanted]
    text = reference.casefold()
    runs = list(_RUN.finditer(text)) if found else []
    words = [run[0] for run in runs]
    gaps = [text[a.end() : b.start()] for a, b in pairwise(runs)]

    def joined(index: int) -> bool:
        """Whether this run and the next are parts of one word."""
        if not 0 <= index < len(gaps):
            return False
        numeric = words[index].isdigit() and words[index + 1].isdigit()
        return gaps[index] in ("", "-", "_") or (numeric and gaps[index] in (".", ",", "/", ":"))

    for stretch, start, end in found:
        before, part = words[max(start - 2, 0) : start], words[start:end]
        if before and before[-1] in _NUMBER_WORDS:
            before.pop()
        cued = bool(before) and before[-1] in _CUES
        spelt = "".join(part)
        if spelt.isdigit():
            distinctive = len(spelt) >= 6 and not _like_a_date(part)
        else:
            distinctive = len(spelt) >= 4
        alone = not joined(end - 1) and not joined(start - 1)
        plain = alone and (distinctive or cued or len(part) == len(runs))
        yield Mention(stretch, " ".join(part), start, end, plain)


def _like_a_date(part: list[str]) -> bool:
    shape = " ".join(part)
    year, month = "20[0-9]{2}", "(0[1-9]|1[0-2])"
    day = "(0[1-9]|[12][0-9]|3[01])"
    dated = f"{year} ?{month}( ?{day})?|({day} ?)?{month} ?{year}|[0-9]+ [0-9]{{2}}"
    return bool(re.fullmatch(dated, shape))
