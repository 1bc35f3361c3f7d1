"""A real Chromium on a real server."""

import re

import pytest
from playwright.sync_api import expect
from web.browser import chromium
from web.office import HOSTILE, NOW, served


@pytest.fixture
def page(office):
    """Signed in. Anything that the page's policy blocks, or that fails to load, fails the test."""
    with served(office.app(worker=True)) as address, chromium(address) as page:
        errors, requests = [], []
        page.on("console", lambda said: said.type == "error" and errors.append(said.text))
        page.on("request", lambda request: requests.append(request.url))
        page.goto("/books/main")
        page.get_by_label("Token").fill(office.token)
        page.keyboard.press("Enter")
        page.wait_for_url("/books/main")
        yield page
    assert errors == []
    assert all(url.startswith((f"{address}/", "data:")) for url in requests)


def tab_to(page, words):
    for _ in range(60):
        page.keyboard.press("Tab")
        if page.evaluate("document.activeElement.textContent.trim()") == words:
            with page.expect_navigation():
                return page.keyboard.press("Enter")
    raise AssertionError(f"the keyboard does not reach {words}")


def test_a_controller_finds_the_default_lodges_the_shortfall_and_sees_the_cure(page, office):
    in_default = page.get_by_role("row").filter(has_text="Cover default")
    expect(in_default).to_contain_text("50,000.00")
    tab_to(page, in_default.get_by_role("link").inner_text())
    tab_to(page, "Lodge the shortfall")
    page.get_by_label("Collateral reference").fill("Deposit 1")
    tab_to(page, "Show the effect")
    expect(page.locator("#effect")).to_contain_text("80.00%")
    assert office.book.status("acme").cover == "cover_default"
    tab_to(page, "Confirm")
    cure = page.locator("#log tbody tr").first
    expect(cure).to_contain_text(re.compile(r"Cover default to\s+Warned\s+Cured"))
    expect(page.locator("#events tbody tr").first).to_contain_text("controller")


def test_html_in_a_name_stays_text_and_no_page_is_wider_than_a_phone(page, office):
    registration = {"user": HOSTILE, "name": HOSTILE}
    office.book.submit({"id": "r", "type": "user.registered", "at": NOW, **registration})
    page.set_viewport_size({"width": 360, "height": 740})

    def follow(role, name):
        with page.expect_navigation():
            page.get_by_role(role, name=name, exact=True).first.click()
        assert page.evaluate("document.documentElement.scrollWidth") <= 360, name
        assert page.locator("main img, script").count() == 0

    for name in ("Deadlines", "Exceptions", "Deliveries", "Record", "Upload", "Users", "Morning"):
        follow("link", name)
    follow("link", HOSTILE)
    expect(page.locator("h1")).to_have_text(HOSTILE)
    for name in ("Statement", "Back to the user", "Place a hold"):
        follow("link", name)
    for name in ("Show the effect", "Confirm"):
        follow("button", name)
    assert office.book.status(HOSTILE).hold is not None
