"""Reports in the console and the API, and lists that sort and download."""

import csv
import io
from zipfile import ZipFile

from openpyxl import load_workbook
from story import events
from web.office import HOSTILE
from web.pages import visit


def fetch(page, words):
    answer = page.client.get(next(a["href"] for a in page.all("a") if a.text == words))
    assert answer.headers["content-disposition"].startswith("attachment")
    return answer.content


def column(content, name):
    return [row[name] for row in csv.DictReader(io.StringIO(content.decode("utf-8-sig")))]


def test_a_report_sorts_and_downloads_as_it_is_shown(console):
    page = visit(console, "/books/main").click("Reports").click("Aged debt")
    assert page.all("tfoot")[0].text.startswith("Total 210,000.00 210,000.00")
    page = page.click("Unpaid").click("Unpaid")
    assert [row.split()[0] for row in page.rows()] == ["cedar", "Birch", "Acme"]
    assert column(fetch(page, "CSV"), "unpaid") == ["0.00", "90000.00", "120000.00"]
    assert load_workbook(io.BytesIO(fetch(page, "Excel"))).active["C3"].value == 90000


def test_a_date_in_the_console_is_the_end_of_that_day(console):
    for day, unpaid in (("2026-03-01", "0.00"), ("2026-03-02", "210,000.00")):
        page = visit(console, "/books/main/reports/aged-debt", at=day)
        assert page.all("tfoot")[0].text.startswith(f"Total {unpaid}")
    assert visit(console, "/books/main/reports/aged-debt", at="soon").status == 422
    assert visit(console, "/books/main/reports/nothing").status == 404


def test_the_lists_sort_and_download(office, console):
    name = {"id": "x", "type": "user.registered", "at": "2026-01-05", "user": "x", "name": HOSTILE}
    office.book.submit(
        [name, *events("2026-03-05 payment.received user=null amount=20000 reference=R")]
    )
    users = visit(console, "/books/main/users", q="r").click("User").click("User")
    assert column(fetch(users, "CSV"), "user") == ["cedar", "birch", "acme", "x"]
    assert column(fetch(users, "CSV"), "name")[-1] == f"'{HOSTILE}"
    assert users.rows()[0].startswith("cedar")
    exceptions = visit(console, "/books/main/exceptions").click("amount")
    assert exceptions.text.index("20,000.00") < exceptions.text.index("10,000.00")
    assert column(fetch(exceptions, "CSV"), "amount") == ["20000.00", "10000.00"]
    deadlines = visit(console, "/books/main/deadlines").click("time").click("time")
    times = column(fetch(deadlines, "CSV"), "at")
    assert times == sorted(times, reverse=True)
    assert "2026-03-12T09:00:00+00:00" in times
    assert visit(console, "/books/main/reports/position").all("script") == []


def test_the_auditors_file_is_reached_from_the_users_page(console):
    page = visit(console, "/books/main/user", id="acme").click("Auditor's file")
    action, fields = page.form("Download")
    readme = ZipFile(io.BytesIO(console.get(action, params=fields).content)).read("README.txt")
    assert readme.startswith(b"Auditor's file for Acme Power (acme)")


def test_the_api_gives_each_format(office, api):
    address = "/api/books/main/reports/aged-debt"
    assert api.get(address).json()["summary"]["unpaid"] == "210000.00"
    answer = api.get(address, params={"format": "csv", "at": "2026-03-02"})
    assert answer.content.startswith(b"user,name,unpaid,")
    assert column(answer.content, "unpaid") == ["0.00"] * 3
    audit = ZipFile(io.BytesIO(api.get("/api/books/main/audit?user=acme").content))
    assert office.book.verify().head in audit.read("README.txt").decode()
    assert api.get("/api/books/main/audit?user=nobody").status_code == 404
    assert api.get(address, params={"sort": "size"}).status_code == 422


def test_a_login_for_one_user_gets_no_report_even_of_its_own(office):
    client = office.api(office.shelf.tokens.create("acme", user="acme", books=["main"]))
    for path in ("reports/position", "audit", "users"):
        for start in ("/api/books/main", "/books/main"):
            answer = client.get(f"{start}/{path}?user=acme&id=acme&format=csv")
            assert answer.status_code == 403
