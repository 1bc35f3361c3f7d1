"""A seeded GB distribution book: monthly billing, a few percent late, defaults and guarantees."""

import random
from datetime import UTC, date, datetime, timedelta
from heapq import heappop, heappush
from itertools import count, islice

FIRST_YEAR = 2016
RAV = 500_000_000
# With the allowance that each rating gives at this RAV.
RATINGS = {"A": 4_000_000, "BBB+": 2_000_000, "BBB": 1_900_000, "BB+": 1_700_000, "BB": 1_600_000}
PAID_LATE = 0.04
SURGES = 0.005
"""The share of bills large enough to breach. One in three of those goes on to default."""
GUARANTEED = 0.04
GROUP = 4


def user_name(number):
    return f"supplier-{number:05}"


def events(users, months, seed=1):
    """Yields events in order of time, holding only a month or two in memory."""
    chance, queue, ids = random.Random(seed), [], count(1)

    def add(at, kind, /, **fields):
        heappush(queue, (at, next(ids), kind, fields))

    def take(until):
        while queue and queue[0][0] < until:
            at, number, kind, fields = heappop(queue)
            yield {"id": f"ev-{number:08}", "type": kind, "at": at.isoformat(), **fields}

    opening = datetime(FIRST_YEAR - 1, 12, 14, 10, tzinfo=UTC)
    add(opening, "base_rate.set", rate="0.5")
    add(opening, "rav.set", amount=str(RAV))
    bills = {}
    for number in range(users):
        user, rating = user_name(number), chance.choice(list(RATINGS))
        add(opening, "user.registered", user=user, name=f"Supplier {number} Ltd")
        add(opening, "rating.set", party=user, agency="sp", rating=rating)
        bills[user] = RATINGS[rating] * chance.uniform(0.02, 0.3)
        if number >= users * (1 - GUARANTEED):
            parent, bills[user] = f"parent-{number // GROUP}", bills[user] / GROUP
            add(opening, "rating.set", party=parent, agency="sp", rating="A")
            add(opening, "guarantee.lodged", user=user, guarantee="PCG", provider=parent)
        elif chance.random() < 0.1:
            add(
                opening, "collateral.lodged", user=user, collateral="C", kind="cash", amount="50000"
            )

    for month in range(months):
        first = datetime(FIRST_YEAR + month // 12, month % 12 + 1, 1, 8, tzinfo=UTC)
        yield from take(first)
        if month % 6 == 5:
            add(first, "base_rate.set", rate=f"{chance.uniform(0.1, 5):.2f}")
        for user, usual in bills.items():
            issued = first + timedelta(chance.randrange(1, 10), chance.randrange(8 * 3600))
            due, invoice = issued + timedelta(14), f"INV-{month:03}-{user[-5:]}"
            surge = chance.random() < SURGES
            amount = f"{(2_600_000 if surge else usual) * chance.uniform(0.9, 1.1):.2f}"
            bill = {"user": user, "invoice": invoice, "amount": amount}
            add(issued, "invoice.issued", **bill, due=str(due.date()))
            delay = chance.randrange(4, 12) if chance.random() < PAID_LATE else -chance.randrange(4)
            if surge:
                delay = chance.choice([-12, -12, 0])
            paid = due.replace(hour=9) + timedelta(delay, chance.randrange(5 * 3600))
            add(paid, "payment.received", **bill)
    yield from take(datetime.combine(date.max, datetime.min.time(), UTC))


def defaulters(users, months, seed=1):
    """Users who breach with every month's bill, and mostly default before they pay it."""
    chance, found = random.Random(seed), []
    opening = datetime(FIRST_YEAR - 1, 12, 14, 10, tzinfo=UTC)
    found += [(opening, "base_rate.set", {"rate": "0.5"}), (opening, "rav.set", {"amount": RAV})]
    for user in map(user_name, range(users)):
        found.append((opening, "user.registered", {"user": user}))
        found.append((opening, "rating.set", {"party": user, "agency": "sp", "rating": "BBB+"}))
    for month in range(months):
        first = datetime(FIRST_YEAR + month // 12, month % 12 + 1, 1, 8, tzinfo=UTC)
        if month % 6 == 5:
            found.append((first, "base_rate.set", {"rate": f"{chance.uniform(0.1, 5):.2f}"}))
        for user in map(user_name, range(users)):
            issued = first + timedelta(chance.randrange(1, 5), chance.randrange(8 * 3600))
            amount = f"{RATINGS['BBB+'] * chance.uniform(0.9, 1.2):.2f}"
            bill = {"user": user, "invoice": f"INV-{month:03}", "amount": amount}
            due = str(issued.date() + timedelta(14))
            found.append((issued, "invoice.issued", bill | {"due": due}))
            found.append(
                (issued + timedelta(chance.choice([2, 8, 12, 19])), "payment.received", bill)
            )
    found.sort(key=lambda one: one[0])
    for number, (at, kind, fields) in enumerate(found):
        yield {"id": f"ev-{number:08}", "type": kind, "at": at.isoformat(), **fields}


def batches(stream, size):
    stream = iter(stream)
    while batch := list(islice(stream, size)):
        yield batch


class Clock:
    """Stands at the last event handed over, as a back office's clock would."""

    now = datetime(FIRST_YEAR - 1, 1, 1, tzinfo=UTC)

    def follow(self, event):
        self.now = datetime.fromisoformat(event["at"])

    def __call__(self):
        return self.now
