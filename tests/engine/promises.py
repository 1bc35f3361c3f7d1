"""What a book must have kept to, worked out from the history alone and apart from the engine."""

from collections import Counter
from datetime import date, datetime, time, timedelta
from decimal import Decimal

import holidays

CLOSED = {
    "Europe/London": set(holidays.country_holidays("GB", subdiv="ENG", years=[2025, 2026])),
    "Europe/Vienna": {
        *holidays.country_holidays("AT", years=[2025, 2026]),
        *(date(year, 12, 24) for year in (2025, 2026)),
    },
}
AGAINST_A_USER = {
    *("warning", "top_up", "breach", "cover_default", "response_overdue", "mpas_suspension"),
    *("payment_default", "margin_call", "replenishment", "reminder", "termination"),
    "payment_reminder",
}
IN_TROUBLE = {"breached", "cover_default", "mpas_suspended", "margin_call", "reminder", "grace"}


class Promises:
    """Declared holidays and longer terms only ever add to the periods that are checked here."""

    def __init__(self, book, history):
        self.book, self.history, self.zone = book, history, history.zone
        self.notices = book.notices()
        self.moves = [e for e in book.log() if e.kind == "transition" and not e.retracted]
        self.moves.sort(key=lambda entry: (entry.at.timestamp(), entry.seq))
        self.withdrawn_by = {n.subject: n.seq for n in self.notices if n.kind == "withdrawal"}
        self.heard = {
            event["id"]: max(self.time(event["at"]), self.time(event["recorded_at"]))
            for event in book.journal()
        }

    def time(self, text):
        return datetime.fromisoformat(text).astimezone(self.zone)

    def events(self, kind, events=None, /, **fields):
        return [
            event
            for event in (self.history.events if events is None else events)
            if event["type"] == kind and fields.items() <= event.items()
        ]

    def working_days_after(self, day, count):
        step = 1 if count > 0 else -1
        while count:
            day += timedelta(step)
            count -= step * (day.weekday() < 5 and day not in CLOSED[self.zone.key])
        return day

    def had(self, notice):
        """The earliest moment, and day, that the user can have had the notice."""
        by_hand = [
            max(self.time(event["at"]), notice.issued_at)
            for event in self.events("notice.received", user=notice.user, kind=notice.kind)
        ]
        sent = [d.delivered_at for d in notice.deliveries if d.recipient == "user"]
        moment = min(filter(None, [*by_hand, *(sent or [notice.issued_at])]))
        if by_hand:
            return moment, moment.date()
        day = moment.date() + timedelta(moment.time() > time(17, 30))
        return moment, self.working_days_after(day - timedelta(1), 1)

    def after(self, day, working_days, clock):
        return datetime.combine(self.working_days_after(day, working_days), clock, self.zone)

    def before(self, notice, *kinds):
        """The latest such notice that stood when this one went out.

        A replenishment that has a subject is no call: its user was under one, and keeps its clock.
        """
        return [
            n
            for n in self.notices
            if n.user == notice.user and n.kind in kinds and not n.subject
            if n.seq < notice.seq < self.withdrawn_by.get(n.id, notice.seq + 1)
        ][-1]

    def nobody_is_sanctioned_untold(self):
        had, after, before = self.had, self.after, self.before
        for notice in self.notices:
            if notice.kind == "mpas_suspension":
                default = before(notice, "cover_default")
                assert notice.issued_at >= after(had(default)[1], 4, time(9))
                breach = before(default, "breach")
                assert default.issued_at > after(had(breach)[1], 2, time(23, 59, 59))
            elif notice.kind == "termination":
                reminder = before(notice, "reminder")
                hours = int(reminder.facts["grace_hours"])
                assert hours in (24, 72)
                assert notice.issued_at.timestamp() >= had(reminder)[0].timestamp() + hours * 3600
                call = before(reminder, "margin_call", "replenishment")
                assert reminder.issued_at >= after(had(call)[1], 2, time(11))
        sanctions = [
            (entry.user, entry.at)
            for entry in self.moves
            if entry.to in ("mpas_suspended", "terminated")
            and "agreement.terminated" not in entry.cause
        ]
        told = [n for n in self.notices if n.kind in ("mpas_suspension", "termination")]
        assert sorted(sanctions) == sorted((n.user, n.issued_at) for n in told if not n.withdrawn)

    def real_receipt_counts(self, standing):
        """No deadline that stands is earlier than the receipts of its notice allow."""
        excepted = {problem.event for problem in self.book.exceptions()}
        users = {event["user"] for event in self.events("user.registered", standing)}
        received = {}
        for receipt in self.events("notice.received", standing):
            day = self.time(receipt["at"]).date()
            earlier = [
                n
                for n in self.notices
                if (n.user, n.kind) == (receipt["user"], receipt["kind"])
                and n.issued_at.date() <= day
            ]
            if earlier and earlier[-1].issued_at < self.heard[receipt["id"]]:
                assert receipt["id"] not in excepted or receipt["user"] not in users
            # With another notice on its own day, it may be for either.
            for notice in (
                earlier[-3:] if earlier and earlier[-1].issued_at.date() == day else earlier[-1:]
            ):
                received.setdefault(notice.id, []).append(
                    day if earlier[-1].issued_at.date() < day else notice.issued_at.date()
                )
        ends = {
            "breach": ("cover_default", time(23, 59, 59)),
            "margin_call": ("reminder", time(11)),
        }
        for notice in self.notices:
            if notice.id in received and notice.kind in ends and not notice.withdrawn:
                state, clock = ends[notice.kind]
                moves = (m for m in self.moves if m.user == notice.user and m.machine == "cover")
                following = next((m for m in moves if m.at >= notice.issued_at), None)
                if following and following.to == state:
                    assert following.at >= self.after(min(received[notice.id]), 2, clock)

    def a_cure_stands(self):
        """What comes in behind a cure starts nothing before it is heard. It needs no downtime."""
        log, cures = self.book.log(), {}
        for move in (move for move in self.moves if move.machine == "cover"):
            cure = cures.get(move.user)
            if move.from_ in IN_TROUBLE and move.to not in {*IN_TROUBLE, "terminated"}:
                cures[move.user] = move
            elif cure and move.to in ("breached", "margin_call") and move.at < move.recorded_at:
                news = [e for e in self.history.events if self.heard[e["id"]] == move.recorded_at]
                behind = all(self.time(event["at"]) <= cure.at for event in news)
                links = any("event" in event or "payment" in event for event in news)
                moved = any(e.retracts and e.recorded_at == move.recorded_at for e in log)
                assert not behind or links or moved or cure.recorded_at >= move.recorded_at

    def a_needless_draw_goes_back_to_its_bearers(self):
        draws = [e for e in self.book.log() if e.kind == "draw" and not e.retracted]
        first_met = any(
            e.user == "emil" and e.events != [self.history.needless_order] for e in draws
        )
        borne = [e for e in draws if (e.user, e.events) == ("fritz", [self.history.needless_order])]
        if borne and first_met:
            owed = self.book.status("fritz").payables
            assert owed >= sum(Decimal(entry.figures["amount"]) for entry in borne)

    def no_notice_outruns_its_feed(self):
        declared = self.events("calendar.changed")
        for notice in (n for n in self.notices if n.kind in AGAINST_A_USER):
            known = [
                date.fromisoformat(event["through"])
                for event in self.events("feed.completed")
                if self.heard[event["id"]] <= notice.issued_at
            ]
            wanted = self.working_days_after(notice.issued_at.date(), -1)
            while any(event["date"] == str(wanted) for event in declared):
                wanted = self.working_days_after(wanted, -1)
            assert max(known) >= wanted

    def each_approval_lets_one_notice_go(self):
        sent = Counter()
        for notice in (n for n in self.notices if n.kind in self.history.approve):
            sent[notice.user, notice.kind] += 1
            given = self.events("notice.approved", user=notice.user, kind=notice.kind)
            in_time = [event for event in given if self.heard[event["id"]] <= notice.issued_at]
            assert len(in_time) >= sent[notice.user, notice.kind]
