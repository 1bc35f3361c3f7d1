"""Gives each field its column, from the headers, the values and the book together.

A field's candidates are the columns with one of its headers. Each of its checks may rule some out,
then the plainest header is taken, and if two are still left the table is refused.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple, TypeAlias

from ....rules import suggestion
from ..options import IGNORE
from .cells import word
from .headers import Names
from .table import Table


class Verdict(NamedTuple):
    kept: list[int]
    why: str = ""
    """Why the others are ruled out, where a person should be told."""
    doubt: bool = False
    """The values are against the headers, so that no header may decide."""


Check: TypeAlias = Callable[[Table, list[int]], Verdict | None]


class Field(NamedTuple):
    names: Names
    checks: Sequence[Check] = ()
    finds: Callable[[Table, list[int]], list[int]] | None = None
    """Which of the columns with unknown headers are candidates too, by their values."""


def assign(table: Table, fields: Mapping[str, Field], chosen: Mapping[str, str]) -> set[int]:
    """Fills `table.columns`, and returns the columns that nothing accounts for."""
    free = set(range(len(table.headers)))
    free -= {table.mapped(header) for header in chosen.get(IGNORE, "").splitlines()}
    for name, header in chosen.items():
        if name not in fields:
            continue
        index = table.mapped(header) if header else None
        if index is not None:
            table.columns[name] = index
        elif header and word(name) in table.keys:
            # One mapping serves a batch, and this file has the plain name.
            table.columns[name] = table.keys.index(word(name))
        elif header:
            near = suggestion(header, table.headers)
            table.refuse(f"--map {name}={header}: there is no such column{near}")
        else:
            free -= {index for index in free if table.keys[index] in fields[name].names}
    # The due or issue date may stand in for the settled date, and still be itself.
    dated = {key for name in fields.keys() & {"due", "issued"} for key in fields[name].names}
    free -= {i for f, i in table.columns.items() if f != "settled" or table.keys[i] not in dated}
    spoken_for = {key for field in fields.values() for key in field.names}
    for name, field in fields.items():
        if name in chosen:
            continue
        order = list(field.names)
        found = [index for index in sorted(free) if table.keys[index] in field.names]
        found.sort(key=lambda index: order.index(table.keys[index]))
        if field.finds:
            found += field.finds(
                table, [i for i in sorted(free) if table.keys[i] not in spoken_for]
            )
        if found and (index := _decide(table, name, field, found)) is not None:
            table.columns[name] = index
            free -= {i for i in found if table.keys[i] == table.keys[index]}
    return free


def _decide(table: Table, name: str, field: Field, found: list[int]) -> int | None:
    def rank(index: int) -> int:
        return field.names.get(table.keys[index], len(field.names) + 100)

    left = [i for n, i in enumerate(found) if not any(table.alike(i, j) for j in found[:n])]
    for check in field.checks:
        verdict = check(table, left)
        if verdict is None:
            continue
        if verdict.why:
            others = " or ".join(table.title(i) for i in left if i not in verdict.kept)
            table.notes.append(f"{others} is not read as the {_said(name)}: {verdict.why}.")
        left = verdict.kept
        if not left:
            return None
        if verdict.doubt:
            break
    else:
        left = [index for index in left if rank(index) == min(map(rank, left))]
    if len(left) > 1:
        table.undecided.add(name)
        both = " and ".join(map(table.title, left))
        table.refuse(f"{both} could each be the {_said(name)}; name one with --map {name}=HEADER")
    return left[0]


def _said(name: str) -> str:
    dates = {"issued": "issue date", "due": "due date", "settled": "date paid"}
    return dates.get(name, name.replace("_", " "))


def preferring(test: Callable[[Table, int], object], why: str = "") -> Check:
    """Rules out the columns that fail the test, provided that one passes."""

    def check(table: Table, columns: list[int]) -> Verdict | None:
        kept = [index for index in columns if test(table, index)] if len(columns) > 1 else []
        return Verdict(kept, why) if 0 < len(kept) < len(columns) else None

    return check


def doubting(conflict: Callable[[Table, int, int], bool]) -> Check:
    """Lets no header decide between the plainest column and one that is in conflict with it."""

    def check(table: Table, columns: list[int]) -> Verdict | None:
        rivals = [other for other in columns[1:] if conflict(table, columns[0], other)]
        return Verdict([columns[0], *rivals], doubt=True) if rivals else None

    return check


def other_figures(table: Table, one: int, other: int) -> bool:
    both = zip(table.evidence.numbers(one), table.evidence.numbers(other), strict=True)
    return any(a is not None and b is not None and abs(a) != abs(b) for a, b in both)


FILLED = preferring(lambda table, index: table.evidence.values(index))
DATES = preferring(lambda table, index: table.evidence.holds_dates(index))
NUMBERS = preferring(lambda table, index: table.evidence.holds_numbers(index))


def require(table: Table, needed: Mapping[str, str]) -> None:
    for name, what in needed.items():
        if name not in table.columns:
            table.refuse(f"has no column for {what}. Name it with --map {name}=HEADER")
