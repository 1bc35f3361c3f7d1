"""Records how each sum counts and why, wherever that is not what the journal says already."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from ....rules import ZERO, Sourced
from ...wording import day_and_month
from .. import ids
from ..tables.numbers import as_money
from .discrepancies import Discrepancies
from .facts import PAYMENT, Facts
from .linking import link_all
from .matching import Part
from .rounds import Link, Links
from .sums import Sum, Sums, as_recorded

_WHAT = {
    "bank": "the bank's credit",
    "typed": "the payment entered",
    "table": "the receipt",
    "settlement": "the ledger's settlement",
    "collateral.lodged": "the cash cover lodged",
    "collateral.amended": "the cash cover lodged",
    "decision.recorded": "the draw",
    "charges.settled": "the charges settled",
    "payment.refunded": "the refund",
    "credit_note.issued": "the credit note",
    "payable.offset": "the set-off",
}
_SUBSTANCE = "outcome", "parts", "repeats", "booked", "held", "candidates", "likely"
COVER_DOUBT = "its reference speaks of cover, and no such cash is lodged"


def findings(facts: Facts, discrepancies: Discrepancies) -> Iterator[Sourced]:
    sums = Sums(facts)
    every, linked = link_all(facts, sums)
    pieces, links = defaultdict[str, list[Sum]](list), defaultdict[Sum, list[Link]](list)
    for one in every:
        pieces[one.of.id].append(one)
    for link in linked.made:
        links[link.original].append(link)
    standing = facts.findings()
    serials = Counter(finding["payment"] for finding in facts.of("payment.reconciled"))
    for id, own in pieces.items():
        found = _Finding(own, links, linked, sums).fields()
        if own[0].old and not (id in standing or found.keys() & {"repeats", "held"}):
            continue
        was = standing.get(id, {"outcome": "counted" if own[0].of.user else "unassigned"})
        if any(found.get(name) != was.get(name) for name in _SUBSTANCE):
            if facts.now and found["at"] > facts.now:
                found["at"] = facts.now
            found["at"] = found["at"].isoformat()
            name = f"reconciled:{ids.digest(id)}:{serials[id] + 1}:{ids.digest(found)[:6]}"
            yield facts.emit(Sourced({"id": name, **found}, None, None))
    yield from discrepancies.replace("cover", _cover_amiss(every, links))


def describe(one: Sum) -> str:
    what = _WHAT[one.source if one.of.type == PAYMENT else one.of.type]
    amount = f" of {one.of.amount:,.2f}" if one.of.amount else ""
    return f"{what}{amount} on {day_and_month(date.fromordinal(one.day))} ({one.of.id})"


class _Finding:
    def __init__(
        self, own: list[Sum], links: dict[Sum, list[Link]], linked: Links, sums: Sums
    ) -> None:
        self._own, self._links, self._payment = own, links, own[0].of
        self._match = sums.matches.get(self._payment.id)
        self._assigned = self._payment.id in sums.assigned
        self._repeats = [link for one in own for link in links.get(one, ())]
        self._holds = [linked.holds[one] for one in own if one in linked.holds]
        self._suspects = [other for one in own for other in linked.suspects.get(one, ())]

    def fields(self) -> dict[str, Any]:
        payment, first, parts = self._payment, self._own[0], self._parts()
        held = sum((hold.amount for hold in self._holds), ZERO)
        candidates = [one for hold in self._holds for one in hold.candidates]
        likely = {one.user for one in self._own if one.user} if held else set[str]()
        outcome = "held" if held else "linked" if self._repeats else "counted"
        if not (held or parts or self._match is None or self._assigned):
            outcome, candidates = "unassigned", self._suspects
            likely = {*first.likely, *(one.user or "" for one in candidates)}
        elif outcome == "counted" and not (parts or payment.user):
            outcome = "unassigned"
        repeats = defaultdict[str, Decimal](Decimal)
        for link in self._repeats:
            repeats[link.repeat.of.id] += link.amount
        set_offs = {link.repeat.of.id for link in self._repeats if link.repeat.purpose == "set_off"}
        times = [payment.at, *(link.repeat.of.at for link in self._repeats)]
        fields: dict[str, Any] = {
            "type": "payment.reconciled",
            "at": min(times),
            "payment": payment.id,
            "outcome": outcome,
            "reason": self._reason(outcome, candidates)[:2000],
            "amount": as_money(payment.amount),
            "payer": payment.user,
            "repeats": [
                {"event": id, "amount": as_money(repeats[id])}
                | ({"set_off": True} if id in set_offs else {})
                for id in sorted(repeats)
            ],
            "booked": bool(repeats) and (first.source == "bank" or first.returned is not None),
            "held": held and as_money(held),
            "candidates": sorted({one.of.id for one in candidates}),
            "likely": sorted(likely),
        }
        fields = {name: value for name, value in fields.items() if value}
        if self._match is not None and parts != as_recorded(payment):
            fields["parts"] = [_written(part) for part in parts]
        return fields

    def _reason(self, outcome: str, candidates: Sequence[Sum]) -> str:
        if outcome == "held":
            others = " or ".join(map(describe, candidates[-3:]))
            advice = "record a payment.linked if it is, or a payment.separated if not"
            return f"it may be the same money as {others}; {advice}"
        if outcome == "linked":
            others = ", ".join(describe(link.repeat) for link in self._repeats[:5])
            whys = "; ".join(dict.fromkeys(link.why for link in self._repeats))
            return f"the same money as {others}{' and more' * (len(self._repeats) > 5)}: {whys}"
        if outcome == "unassigned":
            if candidates:
                return f"it could be {' or '.join(map(describe, candidates[:3]))}"
            doubt = self._match and self._match.doubt
            return COVER_DOUBT if self._own[0].says_cover else doubt or "it has no user"
        if self._own[0].source == "bank" and self._match and self._match.parts:
            return "by the invoices that it names" if self._match.named else "by its account"
        return "nothing else could be the same money"

    def _parts(self) -> list[Part]:
        if self._match is None:
            return []
        if self._assigned:
            return list(self._match.parts)
        diverted = [one for one in self._own if one.purpose != "payment"]
        if self._own[0].old and self._payment.user and not diverted:
            return as_recorded(self._payment)
        parts = [Part(one.user or "", one.amount, (), one.purpose) for one in diverted]
        for one in self._own:
            if one.purpose == "payment":
                taken = (part.amount for part in diverted if part.user == (one.user or part.user))
                parts += self._paying(one, sum(taken, ZERO))
        return parts

    def _paying(self, one: Sum, diverted: Decimal) -> list[Part]:
        """The payer's own word on the invoices stands. Failing that, the best repeat lends its."""
        left = max(sum((part.amount for part in one.parts), ZERO) - diverted, ZERO)
        wanted = [part for part in one.parts if part.user]
        if not any(part.invoices for part in wanted):
            by_source = defaultdict[str, list[Part]](list)
            for link in self._links.get(one, ()):
                lent = Part(one.user or link.repeat.user or "", link.amount)
                if lent.user == link.repeat.user:
                    lent = lent._replace(invoices=tuple(link.repeat.invoices))
                by_source[link.repeat.source].append(lent)
            lent = max(by_source.values(), key=_named, default=list[Part]())
            if one.says_cover and not _named(lent):
                return []
            rest = [Part(one.user, left)] if one.user else []
            wanted = [part for part in lent if part.invoices or not one.user] + rest
        parts: list[Part] = []
        for part in wanted:
            if amount := min(part.amount, left):
                parts.append(part._replace(amount=amount))
                left -= amount
        return parts


def _named(parts: list[Part]) -> Decimal:
    return sum((part.amount for part in parts if part.invoices), ZERO)


def _written(part: Part) -> dict[str, object]:
    fields: dict[str, object] = {"user": part.user, "amount": as_money(part.amount)}
    fields |= {"invoices": list(part.invoices)} if part.invoices else {}
    return fields | ({"purpose": part.purpose} if part.purpose != "payment" else {})


def _cover_amiss(sums: list[Sum], links: dict[Sum, list[Link]]) -> Iterator[dict[str, Any]]:
    for one in sums:
        if one.purpose != "cash_cover":
            continue
        lodged = [link.repeat for link in links.get(one, ()) if link.repeat.purpose == one.purpose]
        if one.returned is None and not lodged:
            reason = "is marked as cash cover, and counts for nothing until that is lodged"
        elif one.returned is not None and lodged:
            reason = f"was returned, but {describe(lodged[0])} still counts; void or amend it"
        else:
            continue
        yield {"about": one.of.id, "user": one.user, "reason": f"{describe(one)} {reason}"}
