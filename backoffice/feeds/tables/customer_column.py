"""Tells the customer's column from those beside it: a wrong one makes new users in silence."""

import re
from collections import Counter

from . import headers
from .aliases import aliases
from .cells import spelling, word
from .columns import FILLED, Field, Verdict, doubting, preferring
from .table import Table

_NOMINAL = re.compile(
    r"accounts? receivable|\ba/r\b|(trade )?debtors|ledger control|^sales\b|revenue|forderungen"
    r"|erlöse",
    re.IGNORECASE,
).search
_ID_HEADER = re.compile("^(account|konto|ac)$|(id|code|ref|reference|no|nr|number|key)$").search
_OWN_COMPANY = ("company", "companyname")


def customer_field(names: headers.Names) -> Field:
    checks = (
        _known_to_the_book,
        _not_nominal,
        FILLED,
        preferring(_not_the_operator, "it is the same on every row"),
        _id_beside_name,
        _vague_headers,
        doubting(_is_another_party),
    )
    return Field(names, checks, _naming_users)


def _known(table: Table, column: int) -> int:
    return len(table.evidence.values(column) & table.evidence.users.keys())


def _naming_users(table: Table, columns: list[int]) -> list[int]:
    """Short numbers prove nothing: a user 10 may meet a quantity of 10."""
    return [
        column
        for column in columns
        if _known(table, column) * 2 > len(values := table.evidence.values(column))
        if any(len(value) > 3 or not value.isdigit() for value in values)
    ]


def _known_to_the_book(table: Table, columns: list[int]) -> Verdict | None:
    known = {column: _known(table, column) for column in columns}
    usual = [column for column in columns if table.keys[column] in headers.KNOWN]
    if any(known[column] for column in usual):
        columns = usual
    kept = [column for column in columns if known[column] == max(known[c] for c in columns)]
    plain = [column for column in usual if table.keys[column] in headers.CUSTOMER]
    if plain and kept[0] not in usual and not _is_id_of(table, kept[0], plain[0]):
        # It may be a parent or a guarantor, beside customers that are new.
        return Verdict([plain[0], kept[0]], doubt=True)
    surprising = bool(usual) and usual[0] not in kept
    return Verdict(kept, f"the book knows those of {table.title(kept[0])}" * surprising)


def _not_nominal(table: Table, columns: list[int]) -> Verdict | None:
    def is_nominal(column: int) -> bool:
        values = table.evidence.values(column)
        account = table.keys[column].startswith(("account", "konto")) and not _known(table, column)
        return account and sum(bool(_NOMINAL(value)) for value in values) * 2 > len(values)

    kept = [column for column in columns if not is_nominal(column)]
    return Verdict(kept, "it names accounts of the general ledger") if kept != columns else None


def _not_the_operator(table: Table, column: int) -> bool:
    values = table.evidence.values
    others = (i for i, key in enumerate(table.keys) if key in headers.LEDGER["user"])
    constant = table.keys[column] in _OWN_COMPANY and len(values(column)) == 1
    return not (constant and any(len(values(other)) > 1 for other in others))


def _id_beside_name(table: Table, columns: list[int]) -> Verdict | None:
    ids = [column for column in columns if _is_id_of(table, column, columns[0])]
    return Verdict(ids) if ids else None


def _vague_headers(table: Table, columns: list[int]) -> Verdict | None:
    """Between two of these, the first will do only if both part the rows in the same way."""
    if any(table.keys[column] not in headers.VAGUE_USER for column in columns):
        return None
    first = columns[0]
    agree = all(_go_together(table, first, other) for other in columns[1:])
    if agree and len(columns) > 1 and len(table.evidence.values(first)) == 1:
        # One customer shows no pattern, and a lone 1100 or a company may be the operator's own.
        agree = _is_id_of(table, first, columns[1]) or table.keys[first] == "accountname"
        agree |= not table.evidence.users and table.keys[first] not in _OWN_COMPANY
    return Verdict([first]) if agree else None


def _is_another_party(table: Table, first: int, other: int) -> bool:
    rivals = table.keys[first] in headers.PARTY and table.keys[other] in headers.CUSTOMER
    varies = len(table.evidence.values(other)) > 1 and not table.keys[other].endswith("name")
    return rivals and varies and not _go_together(table, first, other)


def _go_together(table: Table, one: int, other: int) -> bool:
    """One to one, but for a customer here and there that has changed its name."""
    texts = table.evidence.texts
    pairs = {pair for pair in zip(texts(one), texts(other), strict=True) if all(pair)}
    fewest = min(len({pair[side] for pair in pairs}) for side in (0, 1))
    return len(pairs) <= fewest * 1.25


def _is_id_of(table: Table, code: int, name: int) -> bool:
    codes, names = table.evidence.values(code), table.evidence.values(name)
    if not codes or any(" " in value for value in codes) or not any(" " in n for n in names):
        return False
    if not _ID_HEADER(table.keys[code]) or not _go_together(table, code, name):
        return False
    stem = re.sub("[0-9]", "", word(min(codes)))[:3]
    return len(codes) > 1 or (len(stem) > 1 and word(min(names)).startswith(stem))


def name_column(table: Table, free: set[int]) -> int | None:
    """The column that would have been taken for the customer, had its id not stood beside it."""
    user, ranks = table.columns["user"], headers.LEDGER["user"]
    own = ranks.get(table.keys[user], len(ranks))
    plainer = (column for column in sorted(free) if ranks.get(table.keys[column], own) < own)
    return next((column for column in plainer if _is_id_of(table, user, column)), None)


def ids_by_name(table: Table) -> dict[str, str]:
    """For each customer that the table calls by an alias, or the name of just one user."""
    users = table.evidence.users
    names = Counter(map(spelling, users.values()))
    named = {spelling(name): user for user, name in users.items() if names[spelling(name)] == 1}
    given = {str(cell) for cell in set(table.column("user"))} - {""}
    also = aliases(table.evidence.book) if table.evidence.book else {}
    found = {
        name: named[spelling(name)] for name in given - users.keys() if spelling(name) in named
    }
    found |= {name: also[spelling(name)] for name in given if spelling(name) in also}
    return {name: user for name, user in sorted(found.items()) if name != user}
