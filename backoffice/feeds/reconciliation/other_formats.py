"""Knows a statement's entries again when the bank gives them in another format."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator
from decimal import Decimal
from functools import cached_property
from operator import attrgetter
from typing import NamedTuple

from ....schedules import Day
from .. import ids
from ..bank.statement import Entry, Statement, account_key, same_account
from .facts import Facts
from .subsets import adding_up

_REVERSES = re.compile(r"; reverses ([0-9.]+)(.*)").search
_NUMBERS = re.compile(r"[0-9]{3,}").findall


class _Booked(NamedTuple):
    id: str
    amount: Decimal
    """Negative for money out."""
    text: str
    payer_account: str
    account: str | None = None
    format: str | None = None
    """Neither is known of an entry that was loaded before statements were recorded."""


class OtherFormats:
    def __init__(self, facts: Facts) -> None:
        self._facts = facts

    @cached_property
    def _by_day(self) -> dict[Day, list[_Booked]]:
        facts, found = self._facts, defaultdict[Day, list[_Booked]](list)
        origins: dict[str, tuple[str, str]] = {}
        for read in facts.of("statement.read"):
            for id in read.get("entries", ()):
                origins.setdefault(id, (read["account"], read["format"]))
        for day, booked in self._stored():
            if booked.id.startswith(ids.BANK) and booked.id.count(":") == 3:
                account, format = origins.get(booked.id, (None, None))
                for one in {day, *self._booking_day(booked.id)}:
                    found[one].append(booked._replace(account=account, format=format))
        return found

    def _booking_day(self, id: str) -> list[Day]:
        try:
            return [self._facts.day(id.split(":")[2])]
        except ValueError:
            return []

    def _stored(self) -> Iterator[tuple[Day, _Booked]]:
        facts = self._facts
        for paid in facts.payments.values():
            yield paid.day, _Booked(paid.id, paid.amount, paid.reference, paid.account)
        for debit in facts.of("debit.booked"):
            said = -Decimal(debit["amount"]), debit.get("reference", ""), debit.get("account", "")
            yield facts.day(debit["at"]), _Booked(debit["id"], *said)
        for void in facts.of("event.voided"):
            if void["id"].startswith(ids.BANK) and (noted := _REVERSES(void.get("note", ""))):
                yield facts.day(void["at"]), _Booked(void["id"], -Decimal(noted[1]), noted[2], "")

    def add(self, id: str, statement: Statement, entry: Entry) -> None:
        said = entry.signed, entry.reference, entry.payer_account
        for day in self._days(entry):
            self._by_day[day].append(_Booked(id, *said, statement.account, statement.format))

    def _days(self, entry: Entry) -> set[Day]:
        return {self._facts.day(entry.value_date), self._facts.day(entry.booking_date)}

    def twins(
        self, statement: Statement, new: dict[int, Entry], own: Collection[str]
    ) -> dict[int, list[str]]:
        """For entries that look new, the events that they are. `own` are spoken for."""
        by_day: dict[frozenset[Day], list[int]] = defaultdict(list)
        for index, entry in new.items():
            by_day[frozenset(self._days(entry))].append(index)
        found, taken = dict[int, list[str]](), set(own)
        for days, indexes in by_day.items():
            others = {b.id: b for day in sorted(days) for b in self._by_day.get(day, ())}
            free = [b for b in others.values() if b.id not in taken and _may_repeat(statement, b)]
            if free:
                found |= _paired(statement, {index: new[index] for index in indexes}, free)
                taken.update(id for index in indexes for id in found.get(index, ()))
        return found


def _may_repeat(statement: Statement, booked: _Booked) -> bool:
    if booked.account is None:
        return True
    unknown = not (booked.account and statement.account)
    # A bank offers its CSV in several layouts, which word an entry differently.
    other = booked.format != statement.format or statement.format == "CSV"
    return other and (unknown or same_account(booked.account, statement.account))


def _paired(
    statement: Statement, new: dict[int, Entry], free: list[_Booked]
) -> dict[int, list[str]]:
    def certain(booked: _Booked) -> bool:
        return bool(booked.account and statement.account) and booked.format != statement.format

    found, by_amount = dict[int, list[str]](), defaultdict[Decimal, list[_Booked]](list)
    for booked in free:
        by_amount[booked.amount].append(booked)
    for least in (2, 1, 0):
        for index in [index for index in new if index not in found]:
            for booked in by_amount[new[index].signed]:
                by_words = booked.format in (None, statement.format)
                needed = 0 if certain(booked) else 2 if by_words else 1
                if booked.format == statement.format and _other_numbers(new[index], booked):
                    continue
                if _likeness(new[index], booked) >= max(least, needed):
                    by_amount[booked.amount].remove(booked)
                    found[index] = [booked.id]
                    break
    # One format gives a batch as one sum, and the other its parts.
    credits = [b for some in by_amount.values() for b in some if certain(b) and b.amount > 0]
    for booked in list(credits):
        rest = [index for index in new if index not in found and new[index].is_credit]
        parts = adding_up(
            rest, booked.amount, lambda i: new[i].amount, lambda i: new[i].line, any_of_few=False
        )
        if parts:
            found |= {index: [booked.id] for index in parts}
            credits.remove(booked)
    for index in [index for index in new if index not in found and new[index].is_credit]:
        if some := adding_up(credits, new[index].amount, attrgetter("amount"), _entry_of):
            found[index] = [booked.id for booked in some]
            credits = [booked for booked in credits if booked not in some]
    return found


def _entry_of(booked: _Booked) -> str:
    return booked.id.partition("#")[0]


def _other_numbers(entry: Entry, booked: _Booked) -> bool:
    """`INV-1` is in `INV-12`, and is not it."""
    ours, theirs = (set(re.findall("[0-9]+", text)) for text in (entry.reference, booked.text))
    return not (ours <= theirs or theirs <= ours)


def _likeness(entry: Entry, booked: _Booked) -> int:
    """2 if their words agree, 1 if nothing differs, 0 if their numbers do, -1 for two payers."""
    payers = entry.payer_account, booked.payer_account
    if all(payers) and not same_account(*payers):
        return -1
    ours, theirs = account_key(entry.reference), account_key(booked.text)
    if ours and theirs and (ours in theirs or theirs in ours):
        return 2
    numbers = set(_NUMBERS(entry.reference)), set(_NUMBERS(booked.text))
    return int(not (all(numbers) and numbers[0].isdisjoint(numbers[1])))
