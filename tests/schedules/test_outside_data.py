"""Calendars, due dates and base rates against published data, which is read where it lies."""

import csv
import json
from datetime import date
from decimal import Decimal
from pathlib import Path
from zoneinfo import ZoneInfo

import pytest
from story import play

from gridcover.engine import Book
from gridcover.schedules import Calendar, united_kingdom

DATA = Path(__file__).parents[3] / "shared" / "data"
pytestmark = pytest.mark.skipif(not DATA.is_dir(), reason="the outside data is not in ../shared")


def rows(name):
    return list(csv.DictReader((DATA / name).read_text("utf-8").splitlines()))


@pytest.mark.parametrize("region", ["ENG", "WLS"])
def test_working_days_are_gov_uks_day_by_day(region):
    published = json.loads((DATA / "gov-uk-bank-holidays.json").read_text("utf-8"))
    closed = {date.fromisoformat(e["date"]) for e in published["england-and-wales"]["events"]}
    calendar = Calendar(ZoneInfo("Europe/London"), united_kingdom(region))
    for number in range(date(2012, 1, 1).toordinal(), date(2029, 1, 1).toordinal()):
        day = date.fromordinal(number)
        assert calendar.is_working(number) == (day.weekday() < 5 and day not in closed), day


def month_first(text):
    month, day, year = map(int, text.split("/"))
    return date(year, month, day).isoformat()


def test_a_real_ledger_has_848_late_invoices_and_5119_85_unpaid_at_midsummer_2013():
    ledger = rows("receivables.csv")
    events = [
        {"id": user, "type": "user.registered", "at": "2012-01-01", "user": user}
        for user in sorted({row["customerID"] for row in ledger})
    ]
    events.append({"id": "rav", "type": "rav.set", "at": "2012-01-01", "amount": 10**9})
    for row in ledger:
        number = row["invoiceNumber"]
        both = {"user": row["customerID"], "invoice": number, "amount": row["InvoiceAmount"]}
        issued, due, paid = (month_first(row[f"{n}Date"]) for n in ("Invoice", "Due", "Settled"))
        events += [
            both | {"id": f"i{number}", "type": "invoice.issued", "at": issued, "due": due},
            both | {"id": f"p{number}", "type": "payment.received", "at": paid},
        ]
    with Book.replay(events, rulebook="dcusa") as book:
        assert sum(user.late_payments for user in book.users()) == 848
        assert sum(user.unpaid for user in book.users()) == 0
        assert sum(u.unpaid for u in book.users(at="2013-06-30T23:59:59")) == Decimal("5119.85")


@pytest.mark.parametrize(
    ("billed", "day_1", "until", "rate"),
    [
        ("2023-06-26", "2023-06-30", "2023-07-10", "11.5"),  # 3.5% on 31 December 2022
        ("2023-06-27", "2023-07-03", "2023-07-13", "13"),  # 5% on 30 June 2023
        ("2020-03-24", "2020-03-30", "2020-04-09", "8.75"),  # 0.75%, though since cut to 0.1%
    ],
)
def test_interest_takes_the_bank_rate_of_the_last_half_years_end(billed, day_1, until, rate):
    rates = "".join(f"{r['date']} base_rate.set rate={r['rate']}\n" for r in rows("bank-rate.csv"))
    story = play(
        f"""{rates}
        2020-01-06 rav.set amount=25000000
        2020-01-06 parameter.set name=breach_causes value=any
        2020-01-06 parameter.set name=initial_value_at_risk value=29200
        {billed} user.registered
        """,
        until,
    )
    # With no allowance it is short by 29,200 / 0.8 = 36,500: ten days cost ten times the rate.
    assert story.notices("cover_default") == [f"{day_1}T09:00"]
    assert Decimal(story.figures("interest")) == Decimal(rate) * 10
