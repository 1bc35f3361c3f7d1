"""Pairs off one source's sums with those of the sources before it, by their amounts."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from decimal import Decimal
from functools import cache
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

from ....schedules import Day
from .facts import WINDOW, Facts
from .subsets import adding_up
from .sums import Sum

MONTH = 31
"""Days by which a prepayment may precede its invoice, or a draw its proceeds."""
SHOWN = 8
_CROWD = 100_000
_DAY = attrgetter("day")


class Link(NamedTuple):
    original: Sum
    repeat: Sum
    amount: Decimal
    why: str


class Hold(NamedTuple):
    amount: Decimal
    candidates: list[Sum]


class Links:
    """What has been found so far, and what people have said."""

    def __init__(self, facts: Facts) -> None:
        calendar = facts.calendar

        @cache
        def reach(day: Day) -> tuple[Day, Day]:
            return calendar.before(day, WINDOW), calendar.after(day, WINDOW)

        self.reach = reach
        self.made: list[Link] = []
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
        if one.undoes is not None and other.source == "typed" and b not in one.undoes:
            return True
        return bool(self._apart) and any(
            frozenset(pair) in self._apart for pair in ((a, b), (a,), (b,))
        )


def in_order(sums: Iterable[Sum]) -> list[Sum]:
    return sorted(sums, key=lambda one: (one.day, one.of.at, one.of.id))


def by_user(sums: Iterable[Sum]) -> dict[str | None, list[Sum]]:
    found: dict[str | None, list[Sum]] = defaultdict(list)
    for one in sums:
        found[one.user].append(one)
    return found


def between(sums: Sequence[Sum], first: Day, last: Day) -> Sequence[Sum]:
    return sums[bisect_left(sums, first, key=_DAY) : bisect_right(sums, last, key=_DAY)]


class Round:
    """One source's `repeats` against the `originals` before it. Each is repeated only once."""

    def __init__(self, links: Links, originals: list[Sum], repeats: list[Sum]) -> None:
        self.links, self.originals, self.repeats = links, originals, repeats
        self.room = {one: one.amount for one in originals}

    def fits(self, original: Sum, repeat: Sum) -> bool:
        """Whether agreeing amounts would make them the same money."""
        raise NotImplementedError

    def span(self, repeat: Sum) -> tuple[Day, Day]:
        """The days on which its original may lie."""
        return self.links.reach(repeat.day)

    def join(self, original: Sum, repeat: Sum, why: str, *, lend: bool = True) -> None:
        if amount := min(self.room[original], repeat.amount):
            self.room[original] -= amount
            repeat.amount -= amount
            self.links.made.append(Link(original, repeat, amount, why))
            if lend and original.user is None and original.purpose == "payment":
                original.user = repeat.user if not self.room[original] else None

    def as_told(self, *, either_way: bool = True) -> None:
        if not self.links.same:
            return
        originals, repeats = defaultdict[str, list[Sum]](list), defaultdict[str, list[Sum]](list)
        for found, sums in ((originals, self.originals), (repeats, self.repeats)):
            for one in sums:
                found[one.of.id].append(one)
        for payment, same_as in self.links.same:
            for first, second in [(same_as, payment), (payment, same_as)][: 1 + either_way]:
                pairs = [
                    (o, r) for o in originals[first] for r in repeats[second] if o.of is not r.of
                ]
                for original, repeat in sorted(pairs, key=lambda p: p[0].user != p[1].user):
                    self.room[original] = min(self.room[original], original.amount)
                    self.join(original, repeat, "a person says that they are the same")

    def open_originals(self) -> dict[str | None, list[Sum]]:
        return by_user(one for one in self.originals if self.room[one])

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
            for original in between(found, *self.span(repeat)):
                if fits(original, repeat):
                    found.remove(original)
                    self.join(original, repeat, "the user and the amount agree")
                    break

    def several_repeats(self, fits: Callable[[Sum, Sum], bool]) -> Iterator[tuple[Sum, list[Sum]]]:
        repeats = by_user(self.open_repeats())
        for original in _worth_trying(
            self.open_originals(), repeats, self.room.__getitem__, _amount
        ):
            if self.room[original]:
                near = between(repeats[original.user], *self.links.reach(original.day))
                fitting = [repeat for repeat in near if repeat.amount and fits(original, repeat)]
                if some := adding_up(fitting, self.room[original], attrgetter("amount"), _DAY):
                    yield original, some

    def in_sum(self) -> None:
        for original, some in self.several_repeats(self.fits):
            for repeat in some:
                self.join(original, repeat, "the user is the same, and the amounts agree in sum")
        originals, repeats = self.open_originals(), by_user(self.open_repeats())
        for repeat in _worth_trying(repeats, originals, _amount, self.room.__getitem__):
            near = between(originals.get(repeat.user, ()), *self.span(repeat))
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
                for one in between(repeats, original.day - MONTH, original.day + MONTH)
                if one.amount and (not likely or one.user in likely) and self.fits(original, one)
            ]
            found = [[one] for one in near if one.amount == room]
            for some in () if found else by_user(near).values():
                found += filter(None, [adding_up(some, room, _amount, _DAY, any_of_few=False)])
            if len({some[0].user for some in found}) > 1:
                self.links.suspects[original] = [one for some in found for one in some][:SHOWN]
                continue
            some = found[0] if found else adding_up(near, room, _amount, _DAY, any_of_few=False)
            for repeat in some:
                one_user = len({one.user for one in some}) == 1
                self.join(original, repeat, "nothing else has that amount", lend=one_user)


def _worth_trying(
    wholes: dict[str | None, list[Sum]],
    parts: dict[str | None, list[Sum]],
    whole: Callable[[Sum], Decimal],
    part: Callable[[Sum], Decimal],
) -> Iterator[Sum]:
    """Where a user has a crowd of sums on both sides, only a day's total is looked for."""
    for user, own in wholes.items():
        others = parts.get(user, ())
        if len(own) * len(others) <= _CROWD:
            yield from own if others else ()
            continue
        days = {sum(map(part, some)) for _, some in groupby(others, _DAY)}
        yield from (one for one in own if whole(one) in days)


def _amount(one: Sum) -> Decimal:
    return one.amount
