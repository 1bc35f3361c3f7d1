"""Decides which sums are the same money.

Sources are taken in order of trust, the bank first. Each one's sums are set against what the
sources before it left standing, on the strongest evidence first. What repeats an earlier sum is
linked to it; what may is held. Only the sums decide, and never the order in which they came.
"""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import cache
from itertools import islice
from operator import attrgetter
from typing import NamedTuple

from ....rules import ZERO
from ....schedules import Day
from .facts import WINDOW, Facts
from .subsets import adding_up
from .sums import Sum

SOURCES = "bank", "typed", "table", "settlement"

_MONTH = 31
"""Days by which a prepayment may precede its invoice, or a draw its proceeds."""
_SHOWN = 8
_DAY = attrgetter("day")


class Link(NamedTuple):
    original: Sum
    repeat: Sum
    amount: Decimal
    why: str


class Hold(NamedTuple):
    amount: Decimal
    candidates: list[Sum]


class Linker:
    def __init__(self, facts: Facts) -> None:
        calendar = facts.calendar

        @cache
        def reach(day: Day) -> tuple[Day, Day]:
            return calendar.before(day, WINDOW), calendar.after(day, WINDOW)

        self.reach = reach
        self.links: list[Link] = []
        self.holds: dict[Sum, Hold] = {}
        self.suspects: dict[Sum, list[Sum]] = {}
        """For a credit with no user, the sums of several users that it could equally be."""
        self.diverted: list[Sum] = []
        """Parts of credits that proved to be no payment."""
        said = [*facts.live("payment.linked"), *facts.live("payment.separated")]
        # Of two things said about one pair, the later stands.
        last = {
            frozenset((e["payment"], e.get("same_as", e.get("other", e["payment"])))): e
            for e in sorted(said, key=lambda e: (facts.instant(e), e["id"]))
        }
        self.same = [(e["payment"], e["same_as"]) for e in last.values() if "same_as" in e]
        self._apart = {pair for pair, event in last.items() if "same_as" not in event}

    def near(self, one: Sum, other: Sum) -> bool:
        return max(one.day, other.day) <= self.reach(min(one.day, other.day))[1]

    def apart(self, one: Sum, other: Sum) -> bool:
        if one.old and other.old:
            return True
        a, b = one.of.id, other.of.id
        return bool(self._apart) and any(
            frozenset(pair) in self._apart for pair in ((a, b), (a,), (b,))
        )

    def payments(self, sums: Iterable[Sum], not_payments: Iterable[Sum]) -> None:
        sums, not_payments = _in_order(sums), _in_order(not_payments)
        cover = _NotPayments(self, sums, not_payments)
        cover.link()
        self._by_source(_in_order([*sums, *self.diverted]), holding=True)
        cover.hold()

    def refunds(self, sums: Iterable[Sum]) -> None:
        self._by_source(_in_order(sums), holding=False)

    def _by_source(self, sums: list[Sum], *, holding: bool) -> None:
        standing: list[Sum] = []
        for source in SOURCES:
            own = [one for one in sums if one.source == source]
            # Only a person can say that two entries of one source are the same.
            _Payments(self, own, own).as_told(either_way=False)
            if standing and own:
                round = _Payments(self, standing, [one for one in own if one.user])
                round.link()
                if holding:
                    round.hold()
            standing = _in_order(one for one in (*standing, *own) if one.amount)


def _in_order(sums: Iterable[Sum]) -> list[Sum]:
    return sorted(sums, key=lambda one: (one.day, one.of.at, one.of.id))


def _by_user(sums: Iterable[Sum]) -> dict[str | None, list[Sum]]:
    found: dict[str | None, list[Sum]] = defaultdict(list)
    for one in sums:
        found[one.user].append(one)
    return found


def _between(sums: Sequence[Sum], first: Day, last: Day) -> Sequence[Sum]:
    return sums[bisect_left(sums, first, key=_DAY) : bisect_right(sums, last, key=_DAY)]


class _Round:
    """One source's `repeats` against the `originals` before it. Each is repeated only once."""

    def __init__(self, linker: Linker, originals: list[Sum], repeats: list[Sum]) -> None:
        self.linker, self.originals, self.repeats = linker, originals, repeats
        self.room = {one: one.amount for one in originals}

    def fits(self, original: Sum, repeat: Sum) -> bool:
        """Whether agreeing amounts would make them the same money."""
        raise NotImplementedError

    def span(self, repeat: Sum) -> tuple[Day, Day]:
        """The days on which its original may lie."""
        return self.linker.reach(repeat.day)

    def join(self, original: Sum, repeat: Sum, why: str, *, lend: bool = True) -> None:
        if amount := min(self.room[original], repeat.amount):
            self.room[original] -= amount
            repeat.amount -= amount
            self.linker.links.append(Link(original, repeat, amount, why))
            if lend and original.user is None and original.purpose == "payment":
                original.user = repeat.user if not self.room[original] else None

    def as_told(self, *, either_way: bool = True) -> None:
        if not self.linker.same:
            return
        originals, repeats = defaultdict[str, list[Sum]](list), defaultdict[str, list[Sum]](list)
        for found, sums in ((originals, self.originals), (repeats, self.repeats)):
            for one in sums:
                found[one.of.id].append(one)
        for payment, same_as in self.linker.same:
            for first, second in [(same_as, payment), (payment, same_as)][: 1 + either_way]:
                pairs = [
                    (o, r) for o in originals[first] for r in repeats[second] if o.of is not r.of
                ]
                for original, repeat in sorted(pairs, key=lambda p: p[0].user != p[1].user):
                    self.room[original] = min(self.room[original], original.amount)
                    self.join(original, repeat, "a person says that they are the same")

    def open_originals(self) -> dict[str | None, list[Sum]]:
        return _by_user(one for one in self.originals if self.room[one])

    def open_repeats(self) -> list[Sum]:
        return [one for one in self.repeats if one.amount]

    def equal(self, fits: Callable[[Sum, Sum], bool]) -> None:
        """Earliest to earliest, which pairs off as many look-alikes as can be."""
        alike: dict[object, list[Sum]] = defaultdict(list)
        for one in self.originals:
            if one.user and self.room[one]:
                alike[one.user, self.room[one]].append(one)
        for repeat in self.open_repeats():
            found = alike.get((repeat.user, repeat.amount), [])
            for original in _between(found, *self.span(repeat)):
                if fits(original, repeat):
                    found.remove(original)
                    self.join(original, repeat, "the user and the amount agree")
                    break

    def several_repeats(self, fits: Callable[[Sum, Sum], bool]) -> Iterator[tuple[Sum, list[Sum]]]:
        repeats = _by_user(self.open_repeats())
        for original in self.originals:
            if original.user in repeats and self.room[original]:
                near = _between(repeats[original.user], *self.linker.reach(original.day))
                fitting = [repeat for repeat in near if repeat.amount and fits(original, repeat)]
                if some := adding_up(fitting, self.room[original], attrgetter("amount"), _DAY):
                    yield original, some

    def in_sum(self) -> None:
        for original, some in self.several_repeats(self.fits):
            for repeat in some:
                self.join(original, repeat, "the user is the same, and the amounts agree in sum")
        originals = self.open_originals()
        for repeat in self.open_repeats():
            near = _between(originals.get(repeat.user, ()), *self.span(repeat))
            fitting = [one for one in near if self.room[one] and self.may_be_part(one, repeat)]
            some = adding_up(fitting, repeat.amount, self.room.__getitem__, _DAY)
            for original in some if any(self.fits(one, repeat) for one in some) else ():
                self.join(original, repeat, "the user is the same, and the amounts agree in sum")

    def may_be_part(self, original: Sum, repeat: Sum) -> bool:
        return self.fits(original, repeat)

    def without_user(self) -> None:
        """A credit with no user takes that of the one sum, or day's sums, that it equals."""
        repeats = self.open_repeats()
        for original in self.open_originals().get(None, ()) if repeats else ():
            room, likely = self.room[original], original.likely
            near = [
                one
                for one in _between(repeats, original.day - _MONTH, original.day + _MONTH)
                if one.amount and (not likely or one.user in likely) and self.fits(original, one)
            ]
            found = [[one] for one in near if one.amount == room]
            for some in () if found else _by_user(near).values():
                found += filter(None, [adding_up(some, room, _amount, _DAY, any_of_few=False)])
            if len({some[0].user for some in found}) > 1:
                self.linker.suspects[original] = [one for some in found for one in some][:_SHOWN]
                continue
            some = found[0] if found else adding_up(near, room, _amount, _DAY, any_of_few=False)
            for repeat in some:
                one_user = len({one.user for one in some}) == 1
                self.join(original, repeat, "nothing else has that amount", lend=one_user)


def _amount(one: Sum) -> Decimal:
    return one.amount


class _Payments(_Round):
    def __init__(self, linker: Linker, originals: list[Sum], repeats: list[Sum]) -> None:
        super().__init__(linker, originals, repeats)
        self._shown_paid: dict[tuple[str | None, str], Decimal] = defaultdict(Decimal)
        for repeat in repeats:
            for number in repeat.invoices:
                self._shown_paid[repeat.user, number] += repeat.amount

    def link(self) -> None:
        self.as_told()
        self._by_invoice()
        self.equal(self.fits)
        self.in_sum()
        self.without_user()

    def span(self, repeat: Sum) -> tuple[Day, Day]:
        """A settlement sums up all that was paid on the invoice, and bears the last date."""
        first, last = self.linker.reach(repeat.day)
        if repeat.source == "settlement":
            issued = [invoice.day for invoice in repeat.invoices.values() if invoice]
            first = min([first, *(day - _MONTH for day in issued)])
        return first, last

    def _possible(self, original: Sum, repeat: Sum) -> bool:
        """Money that was sent back is not what a source reports on a later day."""
        if original.returned is not None and repeat.day > original.returned:
            return False
        if original.purpose != "payment" and repeat.invoices:
            return False
        return not self.linker.apart(original, repeat)

    def _for_other_invoices(self, original: Sum, repeat: Sum) -> bool:
        """Whether each names its own invoices, which have room for all of it."""
        if not repeat.invoices or not original.invoices.keys().isdisjoint(repeat.invoices):
            return False
        unmet = ZERO
        for number, invoice in original.invoices.items():
            billed = invoice.amount if invoice else original.amount
            unmet += max(billed - self._shown_paid.get((original.user, number), ZERO), ZERO)
        return unmet >= self.room[original]

    def may_be_part(self, original: Sum, repeat: Sum) -> bool:
        return self._possible(original, repeat) and not self._for_other_invoices(original, repeat)

    def fits(self, original: Sum, repeat: Sum) -> bool:
        return self.linker.near(original, repeat) and self.may_be_part(original, repeat)

    def _naming(self) -> Iterator[tuple[Sum, list[Sum]]]:
        """Each open repeat, with the originals that name its invoice."""
        naming: dict[tuple[str | None, str], list[Sum]] = defaultdict(list)
        for one in sorted(self.originals, key=lambda one: len(one.invoices) > 1):
            for number in one.invoices:
                naming[one.user, number].append(one)
        for repeat in self.open_repeats():
            yield repeat, [one for n in repeat.invoices for one in naming.get((repeat.user, n), ())]

    def _by_invoice(self) -> None:
        pairs = [(o, r) for r, naming in self._naming() for o in naming if self._possible(o, r)]
        for original, repeat in pairs:
            if self.room[original] == repeat.amount and self.linker.near(original, repeat):
                self.join(original, repeat, "the invoice and the amount agree")
        for original, repeat in pairs:
            room, near = self.room[original], self.linker.near(original, repeat)
            several = len(original.invoices) > 1
            if repeat.source != "settlement":
                same = near and several and repeat.amount <= room
            elif several or original.amount >= repeat.billed > 0:
                same = near or original.day < repeat.day
            else:
                same = original.day <= repeat.day and room <= repeat.amount
            if same:
                self.join(original, repeat, "both pay the same invoice")

    def hold(self) -> None:
        doubts: dict[Sum, list[Sum]] = defaultdict(list)
        for original, some in self.several_repeats(self._possible):
            for repeat in some:
                doubts[repeat].append(original)
        originals = self.open_originals()
        moved: dict[str | None, list[Sum]] = defaultdict(list)
        for one in self.originals:
            for user in one.likely - {one.user} if one.user or one.purpose != "payment" else ():
                moved[user].append(one)
        for repeat, naming in self._naming():
            first, last = self.span(repeat)
            near = _between(originals.get(repeat.user, ()), first - _MONTH, last)
            found = doubts[repeat]
            found += islice((o for o in reversed(near) if self._could_be(o, repeat, first)), 200)
            found += (one for one in naming if self._pays_twice(one, repeat))
            found += (
                one
                for one in _between(moved.get(repeat.user, ()), *self.linker.reach(repeat.day))
                if repeat.amount in (self.room[one], one.of.amount) and self.room[one]
                if not self.linker.apart(one, repeat)
            )
            if found := _in_order(set(found)):
                amount = min(repeat.amount, sum(self.room[one] for one in found))
                self.linker.holds[repeat] = Hold(amount, found[-_SHOWN:])

    def _could_be(self, original: Sum, repeat: Sum, first: Day) -> bool:
        room, near = self.room[original], self.linker.near(original, repeat)
        if self.linker.apart(original, repeat):
            return False
        # A ledger may post a receipt after the bank has taken it back.
        if original.returned and repeat.day > self.linker.reach(original.returned)[1]:
            return False
        if original.day < first:
            return False
        if near and room == repeat.amount:
            return original.purpose == "payment" or not repeat.invoices
        if original.purpose != "payment" or self._for_other_invoices(original, repeat):
            return False
        if original.invoices.keys() & repeat.invoices.keys() or repeat.source == "settlement":
            return True
        if 20 * abs(room - repeat.amount) <= repeat.amount:  # a bank's charge, or a slip
            return True
        # A person types in a whole payment, or else one invoice's part of it.
        if repeat.source == "typed" and not (repeat.invoices and repeat.amount < room):
            return False
        # An amount that is just what its invoice comes to has no room for another payment.
        exact = len(original.invoices) == 1 and original.billed == original.amount
        return repeat.amount > room or not exact

    def _pays_twice(self, original: Sum, repeat: Sum) -> bool:
        """Far apart in time, but together more than the invoice."""
        room = self.room[original]
        if not room or original.returned is not None or self.linker.apart(original, repeat):
            return False
        return room + repeat.amount > repeat.billed > 0 and len(original.invoices) == 1


class _NotPayments(_Round):
    """Cash cover, draws and charges, against the credits that brought them."""

    def link(self) -> None:
        if not self.repeats:
            return
        self.as_told()
        for one in self.originals:
            # What its invoices take of a credit is a payment, whatever else came with it.
            self.room[one] = max(min(self.room[one], one.amount - one.billed), ZERO)
        self.equal(lambda o, r: self.fits(o, r) and (o.says_cover or o.purpose != "payment"))
        self.equal(self.fits)
        self.in_sum()
        self.without_user()

    def span(self, repeat: Sum) -> tuple[Day, Day]:
        return repeat.day - _MONTH, repeat.day + _MONTH

    def fits(self, original: Sum, repeat: Sum) -> bool:
        marked = original.purpose == repeat.purpose
        if self.linker.apart(original, repeat) or not (marked or original.purpose == "payment"):
            return False
        if marked or (original.says_cover and repeat.purpose == "cash_cover"):
            return True
        later = repeat.purpose == "draw" and original.day >= repeat.day
        timely = later or (repeat.purpose != "draw" and self.linker.near(original, repeat))
        return timely and original.source == "bank" and None not in original.invoices.values()

    def join(self, original: Sum, repeat: Sum, why: str, *, lend: bool = True) -> None:
        amount = min(self.room[original], repeat.amount)
        if original.purpose != "payment" or not amount:
            super().join(original, repeat, why, lend=False)
            return
        part = replace(original, amount=amount, purpose=repeat.purpose, invoices={}, parts=())
        part.user = repeat.user
        self.room[original] -= amount
        original.amount -= amount
        self.room[part] = amount
        self.linker.diverted.append(part)
        super().join(part, repeat, why)

    def hold(self) -> None:
        """A larger credit may have brought the cover too, and a ledger may show it as a receipt."""
        linked = {link.original for link in self.linker.links} | self.linker.holds.keys()
        bare = _by_user(one for one in self.originals if not (one.invoices or one in linked))
        for repeat in self.open_repeats():
            for one in _between(bare.get(repeat.user, ()), *self.linker.reach(repeat.day)):
                if one.purpose != "payment" or one.returned or self.linker.apart(one, repeat):
                    continue
                larger = one.source == "bank" and one.amount > repeat.amount and not one.says_cover
                shown = one.source != repeat.source and one.amount == repeat.amount
                if shown or (larger and repeat.purpose == "cash_cover"):
                    self.linker.holds.setdefault(one, Hold(repeat.amount, [repeat]))
