"""What the console shows."""

import re

import pytest
from story import events
from web.office import HOSTILE, NOW
from web.pages import visit

from gridcover.engine import Book, Shelf

MAIN = "/books/main"


def acme(console, **query):
    return visit(console, f"{MAIN}/user", id="acme", **query)


def test_the_morning_view_has_who_is_short_worst_first(console):
    first, second = visit(console, MAIN).rows()
    assert first.startswith("Acme Power acme Cover default 120.00% limit 80% 50,000.00")
    assert "The formal response is due Tue 10 Mar 2026, 23:59 · tomorrow" in first
    assert second.startswith("Birch Energy birch Warned 90.00% limit 100% 12,500.00")


def test_the_morning_view_has_deadlines_with_the_operators_own_and_exceptions(console, office):
    office.book.submit(
        events(f"""
            {NOW} collateral.lodged user=cedar collateral=D kind=cash amount=500
            {NOW} collateral.release_requested user=cedar collateral=D amount=500
        """)
    )
    text = visit(console, MAIN).text
    assert re.search("Wed 11 Mar 2026 in 2 days 23:59 cedar .*? Ours to meet Thu 12 Mar", text)
    assert "09:00 acme MPAS suspension, unless cured" in text
    assert "A payment of 10,000.00 matches no user. Reference BACS 771" in text


def test_the_operators_deadline_is_not_crowded_out_by_sooner_ones_of_users(console, office):
    # With no rating each is in breach at once, and is to be told tomorrow.
    crowd = "\n".join(f"{NOW} user.registered user=wind-{n}" for n in range(30))
    office.book.submit(
        events(f"""{crowd}
            {NOW} collateral.lodged user=cedar collateral=D kind=cash amount=500
            {NOW} collateral.release_requested user=cedar collateral=D amount=500
        """)
    )
    assert "Ours to meet" in visit(console, MAIN).text


def test_a_failed_delivery_is_shown_with_its_cause(console, office):
    def refuse(_message):
        raise OSError("mailbox <full>")

    with Shelf(office.database, clock=office.clock, channels=refuse) as shelf:
        bill = f"{NOW} invoice.issued user=cedar invoice=C amount=99000 due=2026-03-31"
        shelf.book("main").submit(events(bill))
        shelf.book("main").deliver()
    for path in (MAIN, f"{MAIN}/deliveries"):
        text = visit(console, path).text
        assert "Failing Warning notice for cedar" in text and "mailbox <full>" in text


def test_paging_and_search_reach_every_user_once(console, office):
    names = [f"wind-{n:03}" for n in range(120)]
    office.book.submit(events("\n".join(f"{NOW} user.registered user={n}" for n in names)))
    first = visit(console, f"{MAIN}/users", q=" WIND ")
    second = first.click("Next")
    last = second.click("Next")
    assert [row.split()[0] for page in (first, second, last) for row in page.rows()] == names
    assert "Next" not in [a.text for a in last.all("a")]
    assert visit(console, f"{MAIN}/users", q="%").rows() == []
    assert "All 122" in visit(console, MAIN).text


def test_a_users_page_has_its_standing_forecast_holdings_and_notices(console, office):
    office.book.submit(
        events(f"""
            {NOW} collateral.lodged collateral=D-1 kind=cash amount=1000
            {NOW} rating.set party=parent agency=sp rating=BBB+
            {NOW} guarantee.lodged guarantee=PCG provider=parent amount=100000
            {NOW} payment.received amount=500
        """)
    )
    page = acme(console)
    here = [item.text for item in page.part("standing").all("li") if item["aria-current"]]
    assert here == ["Cover default", "Current"]
    assert "Thu 12 Mar 2026, 09:00 Cover becomes MPAS suspended" in page.part("forecast").text
    assert page.part("invoices").rows() == [
        "A-1 Mon 2 Mar 2026 Tue 31 Mar 2026 120,000.00 119,500.00 Dispute Reschedule"
    ]
    assert re.search("D-1 .* 1,000.00 Guarantee PCG .* 100,000.00", page.part("cover").text)
    assert "RAV § 2.4 25,000,000.00" in page.part("explanation").text
    assert "50,000.00" in page.part("notices").all("pre")[0].text  # as sent, before these events


def test_the_chart_draws_exposure_and_thresholds_to_one_scale(console):
    chart = acme(console).part("chart")
    paths = [path for path in chart.all("svg")[-1].all("path") if "forecast" not in path["class"]]
    heights = {p["class"]: 100 - float(re.findall(r"[ V]([\d.]+)", p["d"])[-1]) for p in paths}
    exposure, limit, warning = (heights[f"line line-{n}"] for n in (1, 2, 3))
    assert (exposure / limit, warning / limit) == pytest.approx((120 / 80, 0.85), abs=0.001)
    assert chart.all("figcaption")[0].text.startswith(
        "1 Breached Mon 2 Mar 2026 2 Cover default Thu 5 Mar 2026"
        " 3 MPAS suspended Thu 12 Mar 2026 (forecast)"
    )


def test_a_correction_is_marked_and_the_past_tells_what_was_known(console, office):
    office.book.submit(events("2026-03-04T12:00 payment.received amount=120000"))
    page = acme(console)
    log = page.part("log").rows()
    assert [row for row in log if "Retracted Breached to Cover default" in row]
    assert [row for row in log if "Retracts entry 3 Breached to Cover default" in row]
    assert "Cover Default Withdrawn" in page.part("notices").text
    past = acme(console, at="2026-03-06")
    assert "Indebtedness ratio 0.00%" in past.text
    assert "the book showed Cover default with a shortfall of 50,000.00" in past.text


def test_a_past_date_shows_that_days_end_and_nothing_later(console):
    page = acme(console, at="2026-03-02")
    assert "as at Mon 2 Mar 2026, 23:59" in page.text
    assert len(page.part("log").rows()) == 1 and not page.part("notices").all("details")
    assert "Lodge the shortfall" not in page.text
    assert "Cover Breached" in page.click("Statement").text
    assert "Indebtedness ratio 1.00%" in acme(console, at="2026-03-02", time="09:59").text


@pytest.mark.parametrize(
    ("query", "status"),
    [
        ({"at": "2025-01-01"}, 404),
        ({"at": "1600-01-01"}, 404),
        ({"at": "2026-02-30"}, 422),
        ({"at": "2026-03-10"}, 422),
        ({"at": "2026-03-09"}, 200),
        ({"at": "2026-01-05", "time": "00:00"}, 200),
        ({"days": 10**30}, 422),
    ],
)
def test_a_time_that_cannot_be_shown_gets_a_page_that_says_so(console, query, status):
    page = acme(console, **query)
    assert page.status == status and page.all("h1")


def test_every_link_leads_to_a_page_on_which_a_users_text_stays_text(console, office):
    own = {"at": "2026-03-02", "user": HOSTILE}
    bill = {"invoice": HOSTILE, "amount": 9, "due": "2026-03-03"}
    office.book.submit(
        [
            {"id": "1", "type": "user.registered", "name": HOSTILE, **own},
            {"id": HOSTILE, "type": "invoice.issued", "note": HOSTILE, **bill, **own},
            {"id": "2", "type": "hold.placed", "reason": HOSTILE, **own},
            {"id": "3", "type": "guarantee.ended", "guarantee": HOSTILE, **own},
            {"id": "4", "type": "payment.received", "at": NOW, "amount": 1, "reference": HOSTILE},
            {"id": "5", "type": "user.registered", "at": NOW, "user": "../.."},
        ],
        actor=HOSTILE,
    )
    waiting, seen, showing = ["/"], {"/"}, 0
    while waiting:
        if re.search(r"/letter\?|\.pdf\?", address := waiting.pop()):
            assert console.get(address).content.startswith(b"%PDF-"), address
            continue
        if "format=" in address:
            assert console.get(address).headers["content-disposition"].startswith("attachment")
            continue
        if address.endswith("openapi.json") or re.search("sort=(?!name|user)", address):
            continue
        page = visit(console, address)
        assert page.status == 200, address
        assert not page.all("script") and not page.all("style") and len(page.all("img")) == 1
        assert not [e for e in page.all() if e["onerror"] or e["style"]]
        showing += HOSTILE in page.text
        for found in {a["href"].partition("#")[0] for a in page.all("a")} - seen - {""}:
            assert found.startswith("/") and not found.startswith("//")
            seen.add(found)
            # Each form is opened bare and for this user, and not again for all the others.
            if not re.search("(record|days).*(acme|birch|cedar|berg|tal|%2F[.])", found):
                waiting.append(found)
    assert showing > 10


def test_a_rows_button_opens_a_form_that_shows_the_row(console):
    form = acme(console).click("Reschedule")
    assert form.part("as-it-stands").rows() == [
        "A-1 Mon 2 Mar 2026 Tue 31 Mar 2026 120,000.00 120,000.00"
    ]


def test_the_chart_starts_at_the_cut_over(console, office):
    history = events("""
        2026-01-05 parameter.set name=cut_over value=2026-03-02
        2026-01-05 user.registered
    """)
    where = {"database": office.database, "name": "opened", "clock": office.clock}
    Book.replay(history, rulebook="dcusa", until=office.clock(), **where).close()
    chart = visit(console, "/books/opened/user", id="acme").part("chart")
    (plot,) = [svg for svg in chart.all("svg") if svg["role"] == "img"]
    assert "from Mon 2 Mar 2026" in plot["aria-label"]
