"""The register of collateral and guarantees."""

from collections.abc import Callable, Sequence
from datetime import date

from ...engine import Book, Holding
from .. import wording as w
from .period import Period
from .tables import USER, Column, Content, Row, Table, money, sums, total

_COLUMNS = (
    *USER,
    Column("collateral", "Reference"),
    Column("kind", "Kind", "code"),
    Column("issuer", "Issuer"),
    Column("guarantor", "Guarantor"),
    money("amount"),
    money("counts"),
    money("releasing", detail=True),
    Column("expires", "Expires", "date"),
    Column("days_left", "Days left", "count", detail=True),
    Column("remark", "Remark"),
)
_SOON = 30
_NOTE = "A guarantee gives an allowance, and so counts nothing here; see the position report."


def collateral(book: Book, span: Period) -> Content:
    today, users = span.at.date(), book.positions(at=span.asked)
    held = sorted(book.collateral(at=span.asked), key=lambda one: one.expires or date.max)
    lodged = [one for one in held if one.guarantor is None]
    guarantees = [one for one in held if one.guarantor is not None]
    # Rounded for each user, as everywhere else.
    counted = total(one.collateral for one in users)
    register = register_of(book, held, today, {one.user: one.name for one in users})
    tables = [
        Table("Register", _COLUMNS, register.rows, {"counts": counted}),
        _grouped("Expiry", lodged, lambda one: _expiry(one, today)),
        _grouped("Issuer", lodged, _issuer).sorted("-amount"),
    ]
    if guarantees:
        tables.append(_by_guarantor(guarantees))
    soon = [one for one in held if one.expires and 0 <= (one.expires - today).days <= _SOON]
    summary = {
        "lodged": total(one.amount for one in lodged),
        "counts_as_cover": counted,
        f"expires_within_{_SOON}_days": total(one.counts for one in soon),
        "guarantees": len(guarantees),
    }
    return Content(tables, summary, [_NOTE] if guarantees else [])


def register_of(
    book: Book, held: Sequence[Holding], today: date, names: dict[str, str | None]
) -> Table:
    rows: list[Row] = [
        dict(one)
        | {
            "name": names.get(one.user),
            "collateral": one.name,
            "days_left": one.expires and (one.expires - today).days,
            "remark": _remark(book, one),
        }
        for one in held
    ]
    return Table("Collateral", _COLUMNS, rows)


def _remark(book: Book, one: Holding) -> str | None:
    if one.why_not:
        return f"Does not count: {w.prose(one.why_not, book.rulebook)}"
    if one.releasing:
        return f"{one.releasing:,} is to be returned"
    return "Unlimited" if one.amount is None else None


def _expiry(one: Holding, today: date) -> str:
    if one.expires is None:
        return "No expiry"
    days = (one.expires - today).days
    if days < 0:
        return "Expired"
    if days <= _SOON:
        return f"Within {_SOON} days"
    return f"In {_SOON + 1} to 90 days" if days <= 90 else "Later"


def _issuer(one: Holding) -> str:
    return one.issuer or f"None named ({w.words(one.kind)})"


def _groups(held: Sequence[Holding], key: Callable[[Holding], str]) -> dict[str, list[Holding]]:
    """One name in two spellings of case or spacing is one group, under the first."""
    spelling: dict[str, str] = {}
    groups: dict[str, list[Holding]] = {}
    for one in held:
        name = spelling.setdefault(" ".join(key(one).casefold().split()), key(one))
        groups.setdefault(name, []).append(one)
    return groups


def _grouped(title: str, lodged: Sequence[Holding], key: Callable[[Holding], str]) -> Table:
    name = title.lower()
    rows: list[Row] = [
        {
            name: group,
            "instruments": len(members),
            "amount": total(one.amount for one in members),
            "counts": total(one.counts for one in members),
        }
        for group, members in _groups(lodged, key).items()
    ]
    columns = Column(name, title), Column("instruments", "Instruments", "count")
    totals = sums(rows, ("amount", "counts")) | {"instruments": len(lodged)}
    return Table(f"By {name}", (*columns, money("amount"), money("counts")), rows, totals)


def _by_guarantor(guarantees: Sequence[Holding]) -> Table:
    rows: list[Row] = [
        {
            "guarantor": guarantor,
            "guarantees": len(given),
            "in_force": sum(not one.why_not for one in given),
            "unlimited": sum(not one.why_not and one.amount is None for one in given),
            "amount": total(one.amount for one in given if not one.why_not),
        }
        for guarantor, given in _groups(guarantees, lambda one: one.guarantor or "").items()
    ]
    counts = (Column(n, w.label(n), "count") for n in ("guarantees", "in_force", "unlimited"))
    columns = Column("guarantor", "Guarantor"), *counts, money("amount", "Limited to")
    return Table("By guarantor", columns, rows).sorted("guarantor")
