"""Tells an invoice's whole amount from the other figures of its row, so that no tax is lost."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from decimal import Decimal

from ....rules import ZERO
from . import headers
from .columns import NUMBERS, Check, Field, Verdict, preferring
from .numbers import currency_in
from .table import Table

_TAX_RATES = [Decimal(rate) / 100 for rate in ("20", "5", "10", "13", "17.5", "19")]
"""Britain's and Austria's. No one of them, taken out of a gross amount, looks like another."""
_ROUNDING = Decimal("0.05")
_ABOUT_TAX = re.compile("vat|tax|^ust|ust$|mwst|steuer").search
_ABOUT_WHOLE = re.compile("total|payable|due|incl|gross|brutto|amount|betrag").search
_IN_PERCENT = re.compile(r"^[^0-9]*%").search


def _pairs(table: Table, one: int, other: int) -> Iterator[tuple[Decimal, Decimal]]:
    both = zip(table.evidence.numbers(one), table.evidence.numbers(other), strict=True)
    return ((abs(a), abs(b)) for a, b in both if a is not None and b is not None)


def _adds_up(table: Table, net: int, tax: int, gross: int) -> bool:
    rows = zip(*map(table.evidence.numbers, (net, tax, gross)), strict=True)
    sums = [(a, b or ZERO, c) for a, b, c in rows if a is not None and c is not None]
    return any(b for _, b, _ in sums) and all(abs(a + b - c) <= _ROUNDING for a, b, c in sums)


def _is_tax_on(tax: Decimal, net: Decimal) -> bool:
    return tax > 0 and any(abs(net * rate - tax) <= _ROUNDING for rate in _TAX_RATES)


def _lacks_tax(table: Table, net: int, gross: int) -> bool:
    taxes = (column for column, key in enumerate(table.keys) if _ABOUT_TAX(key))
    if any(_adds_up(table, net, tax, gross) for tax in taxes):
        return True
    differing = [(a, b) for a, b in _pairs(table, net, gross) if a != b]
    # An invoice with some lines exempt bears less than the full rate.
    plausible = all(0 < b - a <= a * max(_TAX_RATES) + _ROUNDING for a, b in differing)
    return plausible and any(_is_tax_on(b - a, a) for a, b in differing)


def _is_line_of(table: Table, line: int, whole: int) -> bool:
    if "invoice" not in table.columns:
        return False
    evidence, lines = table.evidence, defaultdict[tuple[str, Decimal], list[Decimal]](list)
    numbers = evidence.texts(table.columns["invoice"])
    for number, part, total in zip(numbers, *map(evidence.numbers, (line, whole)), strict=True):
        if part is not None and total is not None:
            lines[number, total].append(part)
    sums = [(sum(parts, ZERO), total) for (_, total), parts in lines.items() if len(parts) > 1]
    return any(net == total or _is_tax_on(total - net, net) for net, total in sums)


def _is_running_total(table: Table, total: int, amount: int) -> bool:
    return table.evidence.runs(total, [n or ZERO for n in table.evidence.numbers(amount)])


def _ruling_out(loses: Callable[[Table, int, int], bool], why: str) -> Check:
    def check(table: Table, columns: list[int]) -> Verdict | None:
        kept = [a for a in columns if not any(a != b and loses(table, a, b) for b in columns)]
        return Verdict(kept, why) if 0 < len(kept) < len(columns) else None

    return check


def _in_our_currency(table: Table, column: int) -> bool:
    return currency_in(table.headers[column]) in (None, table.validator.rulebook.currency)


def _is_foreign(table: Table, column: int, local: int) -> bool:
    return table.keys[local] in headers.LOCAL_AMOUNT and table.keys[column] not in (
        headers.LOCAL_AMOUNT | headers.WHOLE_INVOICE
    )


def _no_part_exceeds_the_whole(table: Table, columns: list[int]) -> Verdict | None:
    for other in columns[1:]:
        if any(part > whole for whole, part in _pairs(table, columns[0], other)):
            return Verdict([columns[0], other], doubt=True)
    return None


AMOUNT = Field(
    headers.LEDGER["amount"],
    (
        NUMBERS,
        preferring(_in_our_currency, "it is in another currency"),
        _ruling_out(lambda t, a, b: all(x == y for x, y in _pairs(t, a, b)) and a > b, ""),
        _ruling_out(_is_foreign, ""),
        _ruling_out(_lacks_tax, "it is before tax"),
        _ruling_out(_is_line_of, "it is one line of the invoice"),
        _ruling_out(_is_running_total, "it is a running total"),
        _no_part_exceeds_the_whole,
    ),
)


def adds_tax(table: Table, chosen: Mapping[str, str]) -> bool:
    """Whether the tax column is to be added to the amount. A person's own choice stands."""
    on_top = _tax_is_on_top(table)
    amount, tax = (table.title(table.columns[name]) for name in ("amount", "tax"))
    if "amount" in chosen and "tax" not in chosen:
        if on_top:
            table.notes.append(f"{amount} seems to be before tax. To add it, give --map tax={tax}.")
        return False
    if on_top:
        table.notes.append(f"{amount} is before tax, so {tax} is added to it.")
    elif on_top is None and "amount" not in chosen:
        table.refuse(
            f"nothing shows whether {amount} includes {tax}. If it does, give --map"
            f" amount={amount}; if not, --map line_amount={amount} --map tax={tax}"
        )
    return bool(on_top)


def line_has_tax(table: Table) -> bool:
    """A Line Total is before tax in one system, and with it in the next."""
    line, tax = table.columns["line_amount"], table.columns["tax"]
    if "line" not in table.keys[line]:
        return False
    if any(_adds_up(table, net, tax, line) for net in range(len(table.keys)) if net != tax):
        return True
    taxed = [(figure, levied) for figure, levied in _pairs(table, line, tax) if levied]
    return bool(taxed) and all(_is_tax_on(levied, figure - levied) for figure, levied in taxed)


def refuse_unread_tax(table: Table, free: set[int]) -> None:
    """Whatever its header, a column may show that the amount which was found lacks its tax."""
    field = next((name for name in ("amount", "line_amount") if name in table.columns), None)
    if field is None or "tax" in table.columns:
        return
    amount = table.columns[field]
    for other in sorted(free) if table.keys[amount] not in headers.WITH_TAX else ():
        pairs, key = [pair for pair in _pairs(table, amount, other) if pair[1]], table.keys[other]
        if _ABOUT_TAX(key) and pairs and all(_is_tax_on(tax, net) for net, tax in pairs):
            advice = f"--map line_amount={table.title(amount)} --map tax={table.title(other)}"
        elif _ABOUT_WHOLE(key) and _lacks_tax(table, amount, other):
            advice = f"--map amount={table.title(other)}"
        else:
            continue
        table.refuse(
            f"{table.title(other)} suggests that {table.title(amount)} is before tax. If it is,"
            f" give {advice}; if not, --map ignore={table.title(other)}"
        )
        return


def _tax_is_on_top(table: Table) -> bool | None:
    amount, tax = table.columns["amount"], table.columns["tax"]
    taxed = [(figure, levied) for figure, levied in _pairs(table, amount, tax) if levied]
    if not taxed or _IN_PERCENT(table.headers[tax]) or table.keys[amount] in headers.WITH_TAX:
        return False
    others = [column for column in range(len(table.keys)) if column not in (amount, tax)]
    if any(_adds_up(table, other, tax, amount) for other in others):
        return False
    if any(_adds_up(table, amount, tax, other) for other in others):
        return True
    if "line_amount" in table.columns or "unit_amount" in table.columns:
        return False
    on_top = any(_is_tax_on(levied, figure) for figure, levied in taxed)
    within = any(_is_tax_on(levied, figure - levied) for figure, levied in taxed)
    is_rate = all(levied / 100 in _TAX_RATES for _, levied in taxed) and not (on_top or within)
    whole = table.keys[amount] in headers.WHOLE_INVOICE | headers.LOCAL_AMOUNT
    doubtful = on_top == within and not is_rate and (on_top or not whole)
    return None if doubtful else on_top
