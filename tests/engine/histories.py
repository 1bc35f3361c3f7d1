"""Seeded histories that are hard on an engine: late, early, repeated and voided events.

Events drawn one by one seldom meet: a void hardly ever hits the payment that cured, nor two events
one instant. So each history also has a few episodes, in which they do.
"""

import random
from datetime import UTC, datetime, time, timedelta
from zoneinfo import ZoneInfo

START = datetime(2026, 2, 2, tzinfo=UTC)
DAYS = 75  # takes in two month ends, the clock change and Easter
USERS = ["acme", "brill", "corve"]
# The hours of deadlines and notices come up often, so that instants collide.
HOURS = ["00:00:00", "09:00:00", "10:00:00", "11:00:00", "17:30:00", "20:00:00", "23:59:59"]
RATINGS = ["A", "BBB+", "BBB+", "BB", "B", None]


class History:
    """`arrivals` is a list of (recorded at, event), in order."""

    def __init__(self, rulebook, seed):
        self.random = random.Random(f"{rulebook} {seed}")
        self.rulebook = rulebook
        self.zone = ZoneInfo("Europe/Vienna" if rulebook == "agcs" else "Europe/London")
        self.money_decisions = self.random.random() < 0.5
        self.events = []
        self.arrivals = []
        self._open()
        makers = self._makers()
        for at in sorted(self.time() for _ in range(self.random.randint(25, 70))):
            make = self.random.choices(list(makers), list(makers.values()))[0]
            self.add(at, *make(at, self.random.choice(USERS[: self.random.randint(1, 3)])))
        episodes = [self._bounced_cure, self._crowded_instant, self._receipt_for_a_closed_matter]
        episodes += [self._backdated_draw] * self.money_decisions
        for episode in self.random.choices(episodes, k=self.random.randint(1, 4)):
            episode(self.time(), self.random.choice(USERS))
        self.needless_order = None
        if rulebook == "agcs" and self.money_decisions and self.random.random() < 0.5:
            self._needless_mutualised_draw()
        self.waits_for_feed, self.approve = self.random.random() < 0.25, None
        if self.waits_for_feed:
            self._statements()
        if self.random.random() < 0.25:
            self._approvals()
        self.arrivals.sort(key=lambda arrival: arrival[0])

    def time(self):
        day = START.date() + timedelta(self.random.randrange(DAYS))
        local = datetime.fromisoformat(f"{day}T{self.random.choice(HOURS)}")
        return local.replace(tzinfo=self.zone).astimezone(UTC)

    def add(self, at, kind, fields, luck=None):
        event = {"id": f"e{len(self.events):03}", "type": kind, "at": at.isoformat(), **fields}
        self.events.append(event)
        luck = self.random.random() if luck is None else luck
        gap = timedelta(hours=self.random.choice([1, 7, 24, 60, 170, 500]))
        recorded = at + gap if luck < 0.25 else at - gap if luck < 0.33 else at
        self.arrivals.append((recorded, event))
        if luck < 0.05 or 0.9 < luck < 0.95:
            self.arrivals.append((recorded + gap, event))

    def exactly(self, at, recorded, kind, /, bare=False, **fields):
        """Adds an event with no luck in it. A `bare` one gives only its date."""
        day = at.astimezone(self.zone).date()
        if bare:
            at = datetime.combine(day, time(), self.zone)
        name = f"e{len(self.events):03}"
        event = {"id": name, "type": kind, "at": at.isoformat(), **fields}
        self.events.append(event)
        self.arrivals.append((at.astimezone(UTC) if recorded is None else recorded, event))
        return name

    def later(self, at, *hours):
        return at + timedelta(hours=self.random.choice(hours))

    def _trouble(self, at, user, recorded=None, size=1):
        if self.rulebook == "agcs":
            amount = str(size * self.random.choice([150000, 400000]))
            return self.exactly(at, recorded, "call_offs.observed", user=user, amount=amount)
        bill = {"invoice": f"N{len(self.events)}", "due": self.day(at, 40, 90)}
        return self.exactly(at, recorded, "invoice.issued", user=user, amount="400000", **bill)

    def _money(self, at, user, recorded=None, amount="700000"):
        if self.rulebook == "agcs":
            cash = {"collateral": f"N{len(self.events)}", "kind": "cash", "amount": amount}
            return self.exactly(at, recorded, "collateral.lodged", user=user, **cash)
        return self.exactly(at, recorded, "payment.received", user=user, amount=amount)

    def _receipt(self, at, user):
        kind = "margin_call" if self.rulebook == "agcs" else "breach"
        bare = self.random.random() < 0.5
        recorded = self.random.choice([None, at, self.later(at, 30)])
        self.exactly(at, recorded, "notice.received", bare, user=user, kind=kind)

    def _bounced_cure(self, at, user):
        self._trouble(at, user)
        cure = self._money(paid := self.later(at, 26, 30, 50), user)
        self.exactly(bounced := self.later(paid, 2, 20), None, "event.voided", event=cure)
        self._receipt(self.later(bounced, 3, 24, 48), user)
        if self.random.random() < 0.5:
            self._money(again := self.later(bounced, 200, 300), user)
            self._trouble(self.later(again, 24, 100), user, size=4)

    def _receipt_for_a_closed_matter(self, at, user):
        self._trouble(at, user)
        if self.random.random() < 0.6:
            self._money(self.later(at, 130, 160), user)
        self._receipt(self.later(at, 200, 260), user)

    def _crowded_instant(self, at, user):
        """Events of one instant that are recorded one after another."""
        self._trouble(at, user, heard := self.later(at, 0, 1))
        for _ in range(self.random.randint(2, 4)):
            heard = self.later(heard, 1, 2, 26)
            if self.random.random() < 0.5:
                self._trouble(self.random.choice([at, heard]), user, heard, size=3)
            else:
                self._money(at, user, heard, self.random.choice(["200000", "500000"]))

    def _backdated_draw(self, at, user):
        bill = {"user": user, "invoice": f"N{len(self.events)}", "amount": "300000"}
        self.exactly(at, None, "invoice.issued", due=self.day(at, 1, 2), **bill)
        self._trouble(short := self.later(at, 340, 400), user)
        self._money(cured := self.later(short, 3, 20), user, amount="500000")
        dated = self.random.choice([short, cured])
        self.exactly(dated, self.later(cured, 5, 48), "recovery.ordered", user=user)

    def _needless_mutualised_draw(self):
        """Others bear two orders for dora, but fritz only the second, which was paid already."""

        def on(day):
            return START + timedelta(day + slip, hours=10)

        slip = self.random.randint(0, 15)
        for user, day in ("dora", 0), ("emil", 0), ("fritz", 30):
            cash = {"collateral": "C0", "kind": "cash", "amount": "120000"}
            self.exactly(on(day), None, "user.registered", user=user)
            self.exactly(on(day), None, "collateral.lodged", user=user, **cash)
        for number, amount, day in ("D1", "140000", 1), ("D2", self.amount(20000), 31):
            bill = {"user": "dora", "invoice": number, "amount": amount}
            self.exactly(on(day), None, "invoice.issued", due=self.day(on(day), 1, 2), **bill)
            self.needless_order = self.exactly(on(day + 21), None, "recovery.ordered", user="dora")
        self.exactly(on(50), on(55), "payment.received", **bill)

    def _statements(self):
        """The bank's feed is complete each morning, but for some on which it is late."""
        self.exactly(START - timedelta(30), None, "parameter.set", name="wait_for", value="bank")
        for day in range(DAYS + 30):
            if self.random.random() < 0.7:
                at = START + timedelta(day, hours=self.random.choice([7, 10]))
                through = str(at.date() - timedelta(self.random.choice([1, 1, 1, 3])))
                self.exactly(at, None, "feed.completed", feed="bank", through=through)

    def _approvals(self):
        gb = self.rulebook != "agcs"
        stages = ["breach", "cover_default", "mpas_suspension"]
        stages = stages if gb else ["margin_call", "reminder", "termination"]
        self.approve = self.random.sample(stages, self.random.randint(1, 3))
        value = ",".join(self.approve)
        self.exactly(START - timedelta(30), None, "parameter.set", name="approve", value=value)
        for _ in range(60):
            about = {"user": self.random.choice(USERS), "kind": self.random.choice(self.approve)}
            if self.random.random() < 0.85:
                self.add(self.time(), "notice.approved", about)
            else:
                self.add(self.time(), "notice.declined", about | {"reason": "in talks"})

    def _open(self):
        before = START - timedelta(25)
        self.add(before, "base_rate.set", {"rate": "3.75"}, 1)
        if self.rulebook == "agcs":
            self.add(before, "price.published", {"price": "30"}, 1)
        else:
            self.add(before, "rav.set", {"amount": "25000000"}, 1)
            self.add(before, *self.rate("parent", "A"), 1)
        for user in USERS:
            joins = self.time() if self.random.random() < 0.1 else before
            self.add(joins, "user.registered", {"user": user})
            if self.rulebook == "agcs":
                cash = {"user": user, "collateral": "C0", "kind": "cash", "amount": "120000"}
                self.add(before, "collateral.lodged", cash)
            else:
                self.add(before, *self.rate(user, "BBB+"))

    def rate(self, party, rating):
        return "rating.set", {"party": party, "agency": "sp", "rating": rating}

    def amount(self, most=90000):
        return f"{self.random.randrange(100, most * 100) / 100:.2f}"

    def day(self, at, least, most):
        return str(at.date() + timedelta(self.random.randint(least, most)))

    def name(self, field, user):
        """Mostly one that the user has, so that events meet what they name."""
        known = [e[field] for e in self.events if e.get("user") == user and e.get(field)]
        return self.random.choice(known[-3:] or ["unknown"])

    def _makers(self):
        pick, amount, name, gb = self.random.choice, self.amount, self.name, self.rulebook != "agcs"
        decisions = 2 if self.money_decisions else 0

        def of(kind, /, **fields):
            def make(at, user):
                values = {n: v(at, user) if callable(v) else v for n, v in fields.items()}
                return kind, {n: v for n, v in ({"user": user} | values).items() if v is not None}

            return make

        def new(_at, _user):
            return f"N{len(self.events)}"

        def money(most=90000):
            return lambda *_: amount(most)

        def known(field):
            return lambda _at, user: name(field, user)

        def one_of(*options):
            return lambda *_: pick(options)

        def ahead(least, most):
            return lambda at, _user: self.day(at, least, most)

        def last(kind):
            ids = [e["id"] for e in self.events if kind in (None, e["type"])]
            return pick(ids[-8:] or ["unknown"])

        kinds = ["breach", "cover_default"] if gb else ["margin_call", "reminder"]
        makers = {
            of("invoice.issued", invoice=new, amount=money(), due=ahead(0, 25)): 12,
            of(
                "invoice.issued", invoice=new, amount=money(), due=ahead(5, 25), category="other"
            ): 1,
            of("payment.received", amount=money(120000)): 6,
            of("payment.received", amount=money(), invoice=known("invoice")): 3,
            of("payment.received", amount=money(), user=None, reference="unclear"): 1,
            of("payment.assigned", payment=lambda *_: last("payment.received")): 2,
            of("credit_note.issued", amount=money(9000)): 1,
            of("invoice.disputed", invoice=known("invoice"), amount=one_of(None, "5000")): 2,
            of(
                "dispute.resolved",
                invoice=known("invoice"),
                outcome=one_of("upheld", "rejected", "without_merit"),
            ): 2,
            of("collateral.lodged", collateral=new, kind="cash", amount=money(200000)): 5,
            of("collateral.amended", collateral=known("collateral"), amount=money()): 2,
            of("collateral.amended", collateral=known("collateral"), expires=ahead(0, 20)): 1,
            of(
                "collateral.release_requested", collateral=known("collateral"), amount="9000"
            ): decisions,
            of("collateral.released", collateral=known("collateral")): 1,
            of("recovery.ordered"): decisions * 2,
            of("payable.recorded", amount=money(9000)): 1,
            of("payable.offset", amount=money(9000)): 0.5,
            of("payment.refunded", amount=money(9000)): 0.5,
            of("invoice.rescheduled", invoice=known("invoice"), due=ahead(5, 30)): 1,
            of("invoice.written_off", invoice=known("invoice")): 0.5,
            of("late_payment.excused", invoice=known("invoice")): 0.5,
            of("hold.placed"): 0.5,
            of("hold.lifted"): 1,
            of("notice.received", kind=one_of(*kinds)): 1,
            of("agreement.terminated"): 0.2,
            of("event.voided", user=None, event=lambda *_: last(None)): 4,
            of("base_rate.set", user=None, rate=one_of("0.5", "5")): 0.5,
            of(
                "parameter.set",
                user=None,
                name="cure_days" if gb else "call_days",
                value=one_of(2, 3),
            ): 1,
            of("calendar.changed", user=None, date=ahead(0, 6), working=False): 1,
        }
        if not gb:
            return makers | {
                of("turnover.estimated", monthly_mwh=one_of(1000, 30000, 45000, 70000)): 6,
                of("price.published", user=None, price=one_of(10, 30, 31, 50)): 2,
                of("position.observed", amount=money(200000), days=one_of(30, 60)): 1,
                of("call_offs.observed", amount=money(30000)): 1,
                of("requirement.recalculated", user=None, price=one_of(None, 40)): 1,
                of("default.imminent"): 0.5,
            }
        modes = {"mode": one_of("substitute", "additional")} if self.rulebook == "unc0112" else {}
        return makers | {
            (lambda _at, user: self.rate(pick([user, "parent"]), pick(RATINGS))): 2,
            of("guarantee.lodged", guarantee=new, provider="parent", expires=ahead(5, 60)): 1,
            of("guarantee.lodged", guarantee=new, provider="parent", amount=money(), **modes): 1,
            of("guarantee.lodged", user="brill", guarantee=new, provider="acme"): 0.3,
            of("guarantee.ended", guarantee=known("guarantee")): 1,
            of("rav.set", user=None, amount=one_of("15000000", "40000000")): 0.7,
            of("parameter.set", name="ratio_limit", value=one_of("90", "110")): 0.5,
            of("response.received"): 1,
            of("cover_dispute.raised"): 0.3,
        }
