"""A quarter of an office of forty, on a live book with a real mail server.

Each statement is loaded at 09:20 on the next Working Day, and one comes three days late.
"""

import io
from datetime import date, datetime, timedelta
from random import Random

from delivery.office import ADDRESSES, smtp
from delivery.servers import mail_server

from gridcover.backoffice.feeds import load

USERS = [f"supplier-{number:02}" for number in range(40)]
HOLIDAYS = {date(2026, 4, 3), date(2026, 4, 6), date(2026, 5, 4), date(2026, 5, 25)}
DAYS = [
    day
    for day in (date(2026, 3, 2) + timedelta(n) for n in range(96))
    if day.weekday() < 5 and day not in HOLIDAYS
]
BILLED = {
    date(2026, 3, 3): date(2026, 3, 17),
    date(2026, 4, 7): date(2026, 4, 21),
    date(2026, 5, 5): date(2026, 5, 19),
}
HELD_UP = date(2026, 4, 21)


def after(day, working_days):
    return DAYS[DAYS.index(day) + working_days]


def bills():
    """Each with its user, number, amount, day of issue, due date and day of payment."""
    random = Random(7)
    for issued, due in BILLED.items():
        for user in USERS:
            # Most pay on the last day. A late payer pays after even the late statement has come.
            lag = random.choices([0, -1, -3, 6, 8], [28, 5, 3, 2, 2])[0]
            number = f"INV{issued:%m}{user[-2:]}"
            yield user, number, random.randrange(20000, 40000), issued, due, after(due, lag)


def statement(day, payments):
    opening = sum(amount for _, amount, paid in payments if paid < day)
    today = [(number, amount) for number, amount, paid in payments if paid == day]
    before = DAYS[DAYS.index(day) - 1] if day > DAYS[0] else day
    lines = [":20:DAILY", ":25:GB94BARC10201530093459", f":28C:{DAYS.index(day) + 1}"]
    lines += [f":60F:C{before:%y%m%d}GBP{opening},"]
    for number, amount in today:
        lines += [f":61:{day:%y%m%d}C{amount},NTRFNONREF", f":86:{number}"]
    lines += [f":62F:C{day:%y%m%d}GBP{opening + sum(amount for _, amount in today)},", "-"]
    return f"{day}.sta", io.BytesIO("\n".join(lines).encode())


def test_only_real_defaulters_are_written_to_and_as_soon_as_the_statement_allows(office):
    billed = list(bills())
    payments = [(number, amount, paid) for _, number, amount, _, _, paid in billed]
    arrives = {day: after(day, 4 if day == HELD_UP else 1) for day in DAYS[:-1]}
    addresses = ADDRESSES | {"users": {user: f"{user}@example.test" for user in USERS}}
    with mail_server() as server:
        desk = office({"smtp": smtp(server, addresses, security="none")})
        desk.record("""
            2025-12-18 base_rate.set rate=3.75
            2026-01-05 rav.set amount=25000000
            2026-01-05 parameter.set name=wait_for value=bank
        """)
        for user in USERS:
            desk.record(f"""
                2026-01-05 user.registered user={user}
                2026-01-05 rating.set party={user} agency=sp rating=BBB+
            """)
        for today in DAYS[1:]:
            desk.run_to(f"{today}T09:20")
            files = [statement(day, payments) for day, on in arrives.items() if on == today]
            desk.book.submit(load(files, desk.book.rulebook, book=desk.book))
            desk.record(
                "\n".join(
                    f"{today}T09:20 invoice.issued user={user} invoice={number} amount={amount}"
                    f" due={due}"
                    for user, number, amount, issued, due, _ in billed
                    if issued == today
                )
            )
            desk.book.deliver()

    late = [(user, number, due) for user, number, _, _, due, paid in billed if paid > due]
    assert {due for _, _, due in late} == set(BILLED.values())
    sent = [letter for letter in desk.book.letters() if letter.recipient == "user"]
    assert sorted((x.user, x.kind, x.sent_at.replace(tzinfo=None)) for x in sent) == sorted(
        (user, "payment_default", datetime.fromisoformat(f"{arrives[due]}T09:20"))
        for user, _, due in late
    )
    assert sorted(to for mail in server.envelopes for to in mail.rcpt_tos) == sorted(
        f"{user}@example.test" for user, _, _ in late
    )
    assert (desk.book.to_send(), desk.book.exceptions()) == ([], [])
    assert desk.book.totals().figures["unpaid"] == 0 and desk.book.verify().ok
