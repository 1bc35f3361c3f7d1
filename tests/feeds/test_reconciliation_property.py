"""A true cash history, told by several sources and loaded in any order, counts once."""

import json
import random
from collections import Counter
from dataclasses import dataclass, field
from datetime import UTC, date, datetime, timedelta
from itertools import count

import pytest
from feeds.feed_files import HEADER, detail, entry, ingest

from gridcover.engine import Book

USERS = {
    "acme": "GB29NWBK60161331926819",
    "bolt": "GB33BUKB20201555555555",
    "cora": "GB82WEST12345698765432",
}
OURS = "GB94BARC10201530093459"
# June and July have no holiday.
DAYS = [d for n in range(60) if (d := date(2026, 6, 1) + timedelta(n)).weekday() < 5]
STYLES = "settled dates", "amounts paid", "receipt rows", "open items"
SEEDS = range(8)


@dataclass
class Invoice:
    user: str
    number: str
    day: int
    amount: int


@dataclass
class Movement:
    """`kind` is payment, deposit or refund. Days count Working Days."""

    kind: str
    user: str
    day: int
    amount: int
    pays: dict[str, int] = field(default_factory=dict)
    lag: int = 0
    returned: int | None = None
    typed: bool = False


class History:
    def __init__(self, seed, *, numbers):
        self.random = draw = random.Random(seed)
        self.style, self.numbers = STYLES[seed % len(STYLES)], numbers
        self.invoices, self.movements, serial = [], [], count(1001)
        for user in USERS:
            days = sorted(draw.randrange(15) for _ in range(draw.randint(4, 7)))
            amounts = [400, 800, 1200, *(draw.randrange(100, 5000) for _ in range(3))]
            own = [Invoice(user, f"INV-{next(serial)}", d, draw.choice(amounts)) for d in days]
            self.invoices += own
            while own:
                self._pay([own.pop(0) for _ in range(min(len(own), draw.choice([1, 1, 1, 2, 3])))])
            if draw.random() < 0.4:
                amount = draw.choice([1200, 20000])
                self.movements.append(Movement("deposit", user, draw.randrange(25), amount))

    def _pay(self, invoices):
        draw, first = self.random, invoices[0]
        day, pays = invoices[-1].day + draw.randint(1, 10), {i.number: i.amount for i in invoices}

        def payment(day, pays, extra=0, **more):
            amount, lag, typed = sum(pays.values()) + extra, draw.randint(0, 2), draw.random() < 0.3
            made = Movement("payment", first.user, day, amount, pays, lag, typed=typed, **more)
            self.movements.append(made)

        match draw.choice(["whole"] * 5 + ["parts", "parts", "unpaid", "returned", "too much"]):
            case "whole":
                payment(day, pays)
            case "parts":
                part = draw.choice([first.amount // 2, first.amount // 3])
                payment(day, {first.number: part})
                if draw.random() < 0.7:
                    payment(day + draw.randint(3, 8), pays | {first.number: first.amount - part})
            case "returned":
                payment(day, pays, returned=day + 3)
                if draw.random() < 0.5:
                    payment(day + draw.randint(4, 9), pays)
            case "too much":
                payment(day, pays, extra=250)
                self.movements.append(Movement("refund", first.user, day + 4, 250, lag=1))

    def paid(self, user):
        """All that the user ever sent as payment, and what stayed."""
        own = [m for m in self.movements if m.user == user]
        sent = sum(m.amount for m in own if m.kind == "payment")
        back = sum(m.amount for m in own if m.returned or m.kind == "refund")
        return sent, sent - back

    def setup(self):
        return lines(
            {"id": f"{kind} {user}", "type": kind, "at": "2026-05-05", "user": user, **more}
            for user, account in USERS.items()
            for kind, more in [
                ("user.registered", {}),
                ("account.registered", {"account": account}),
            ]
        )

    def typed(self):
        for n, m in enumerate(self.movements):
            said = {"at": f"{DAYS[m.day]}T11:00", "user": m.user, "amount": m.amount}
            if m.kind == "deposit":
                cash = {"type": "collateral.lodged", "kind": "cash", "collateral": f"DEP-{n}"}
                yield lines([{"id": f"t{n}", **said, **cash}])
            elif m.kind == "refund":
                yield lines([{"id": f"t{n}", "type": "payment.refunded", **said}])
            elif m.typed:
                named = {"invoice": min(m.pays)} if len(m.pays) == 1 else {}
                yield lines([{"id": f"t{n}", "type": "payment.received", **said, **named}])

    def ledger(self, end):
        """It does not show returns, so only the bank can undo those payments."""
        posted = [m for m in self.movements if m.day + m.lag <= end and m.kind != "deposit"]
        posted.sort(key=lambda m: m.day + m.lag)
        rows = []
        for i in (i for i in self.invoices if i.day <= end):
            row = f"{i.user},{i.number},{DAYS[i.day]},{DAYS[i.day + 10]},{i.amount}.00"
            paid, last = 0, ""
            for m in (m for m in posted if i.number in m.pays):
                if paid < i.amount:
                    paid, last = paid + m.pays[i.number], DAYS[m.day + m.lag]
            if self.style == "settled dates":
                rows.append(f"{row},{last if paid == i.amount else ''}")
            elif self.style == "amounts paid":
                rows.append(f"{row},{last},{paid}.00")
            elif self.style == "receipt rows":
                rows.append(f"{row},Invoice")
            elif paid < i.amount or end == 14:
                rows.append(row)
        for m in posted if self.style == "receipt rows" else ():
            number, day = f"R-{self.movements.index(m)}", DAYS[m.day + m.lag]
            what = f"{m.amount}.00,Refund" if m.kind == "refund" else f"-{m.amount}.00,Receipt"
            rows.append(f"{m.user},{number},{day},,{what}")
        header = {
            "settled dates": HEADER,
            "amounts paid": f"{HEADER[:-1]},Amount Paid\n",
            "receipt rows": "Customer,Number,Date,Due Date,Amount,Type\n",
            "open items": HEADER.replace(",Settled Date", ""),
        }[self.style]
        return header + "".join(f"{row}\n" for row in rows) if rows else None

    def statements(self):
        booked = []
        for n, m in enumerate(self.movements):
            text = {"deposit": "CASH COVER", "refund": "REFUND"}.get(m.kind)
            text = text or (" ".join(m.pays) if self.numbers else "USE OF SYSTEM")
            booked.append((m.day, -m.amount if m.kind == "refund" else m.amount, n, text, False))
            booked += [(m.returned, -m.amount, n, text, True)] if m.returned else []
        balance = 0
        for week, start in enumerate(range(0, 40, 5), 1):
            some = sorted(line for line in booked if start <= line[0] < start + 5)
            span = DAYS[start], DAYS[start + 4], balance, balance + sum(line[1] for line in some)
            balance = span[-1]
            for write in self.random.choice(
                [[self._mt940], [self._camt], [self._mt940, self._camt]]
            ):
                yield write(week, some, *span)

    def _mt940(self, number, booked, first, last, opening, closing):
        text = f":20:S\n:25:{OURS}\n:28C:{number}/1\n:60F:C{first:%y%m%d}GBP{opening},\n"
        for day, amount, n, said, back in booked:
            text += (
                f":61:{DAYS[day]:%y%m%d}{'DC'[amount > 0]}{abs(amount)},NTRFE2E-{n}//M{n}-{day}\n"
            )
            text += f":86:/IBAN/{USERS[self.movements[n].user]}/{'RTRN/AM04/' * back}REMI/{said}\n"
        return f"{text}:62F:C{last:%y%m%d}GBP{closing},\n"

    def _camt(self, number, booked, first, last, opening, closing):
        text = f"<Id>C{number}</Id><Acct><Id><IBAN>{OURS}</IBAN></Id></Acct>"
        for code, day, amount in ("OPBD", first, opening), ("CLBD", last, closing):
            text += (
                f'<Bal><Tp><CdOrPrtry><Cd>{code}</Cd></CdOrPrtry></Tp><Amt Ccy="GBP">{amount}</Amt>'
                f"<CdtDbtInd>CRDT</CdtDbtInd><Dt><Dt>{day}</Dt></Dt></Bal>"
            )
        for day, amount, n, said, back in booked:
            account, more = USERS[self.movements[n].user], "<RtrInf/>" * back
            about = detail(said, account=account, end_to_end=f"E2E-{n}", more=more)
            about = about.replace("Dbtr", "Cdtr") if amount < 0 and not back else about
            text += entry(abs(amount), about, side="CRDT" if amount > 0 else "DBIT", day=DAYS[day])
        return f"<Document><BkToCstmrStmt><Stmt>{text}</Stmt></BkToCstmrStmt></Document>"

    def files(self):
        ledgers = filter(None, map(self.ledger, (14, 22, 39)))
        return [*ledgers, *self.statements(), *self.typed()]


def lines(events):
    return "".join(f"{json.dumps(event)}\n" for event in events)


def credited(book):
    billed = Counter()
    for event in book.journal(types=["invoice.issued"], live_only=True):
        billed[event["user"]] += int(float(event["amount"]))
    return {s.user: billed[s.user] - s["unpaid"] + s["prepayment"] for s in book.users()}


def load(history, files, *, verify):
    """Each user's credit once all is loaded, who is in doubt, and how many sums need a person."""
    with Book.open(":memory:", "dcusa", clock=lambda: datetime(2026, 8, 3, tzinfo=UTC)) as book:
        ingest(book, history.setup())
        for file in files:
            ingest(book, file)
            for user, amount in credited(book).items():
                assert amount <= history.paid(user)[0], user
        problems = book.exceptions()
        asked = [p for p in problems if p.held or p.unmatched_payment]
        doubted = {p.user for p in problems if p.held or "refunded" in p.reason}
        assert not any(p.unmatched_payment or "statement" in p.reason for p in problems)
        assert not verify or book.verify().ok
        return credited(book), doubted, len(asked)


def check(seed, *, numbers):
    history, outcomes = History(seed, numbers=numbers), []
    files = history.files()
    for turn in range(2):
        history.random.shuffle(files)
        outcomes.append(found := load(history, files, verify=turn == 0))
        for user, amount in found[0].items():
            stayed = history.paid(user)[1]
            # A refund beyond the prepayment is an exception, and comes off nothing.
            refunds = sum(
                m.amount for m in history.movements if (m.kind, m.user) == ("refund", user)
            )
            assert amount == stayed or (user in found[1] and amount <= stayed + refunds), user
    if all(not doubted for _, doubted, _ in outcomes):
        assert outcomes[0] == outcomes[1]
    return sum(m.kind != "refund" for m in history.movements), max(o[2] for o in outcomes)


def test_with_invoice_numbers_money_counts_once_and_few_credits_need_a_person():
    credits, asked = map(sum, zip(*(check(seed, numbers=True) for seed in SEEDS), strict=True))
    print(f"{asked} of {credits} credits needed a person")
    assert asked <= credits * 0.05


@pytest.mark.parametrize("seed", range(100, 104))
def test_with_accounts_alone_money_counts_once_or_is_held(seed):
    check(seed, numbers=False)
