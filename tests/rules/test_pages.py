"""The rulebook pages are current, name code and tests that exist, and their diagrams render."""

import ast
import json
import os
import re
import runpy
import shutil
from pathlib import Path

import pytest
from story import AUSTRIA, GB, events

from gridcover.engine import Book, load_rulebook

ROOT = Path(__file__).parents[2]
FOLDER = ROOT / "docs" / "rulebooks"
MERMAID = ROOT / "build/mermaid/node_modules/mermaid/dist/mermaid.min.js"


def parts(*counts):
    return [f"{part}.{n}" for part, count in enumerate(counts, 1) for n in range(1, count + 1)]


# As each source numbers them.
CLAUSES = {
    "dcusa": parts(5, 20, 11, 2, 1, 2, 1, 3, 1, 2),
    "unc0112": [
        *("Purpose", *(f"0112 condition {n}" for n in range(1, 5))),
        *("0112 way 1", "0112 way 2", "Closing"),
    ],
    "agcs": [
        *(*parts(4, 4), *(f"2.5({item})" for item in "abcde"), *parts(0, 0, 4), "4", "5", "5.1"),
        *(f"5.{n}({item})" for n in (2, 3) for item in "abc"),
        *("6.1", "6.1(a)", "6.1(b)", "6.2", "6.3"),
    ],
}


def page(name):
    return (FOLDER / f"{name}.md").read_text("utf-8")


def clause_rows(name):
    table = [line for line in page(name).split("\n## Clauses\n")[1].splitlines() if line[:1] == "|"]
    return [[cell.strip() for cell in line[1:-1].split("|")] for line in table[2:]]


def defined(path):
    body = ast.parse(path.read_text("utf-8")).body
    return {node.name for node in body if isinstance(node, ast.FunctionDef | ast.ClassDef)}


@pytest.mark.parametrize("name", ["common", *CLAUSES])
def test_the_generated_parts_are_current(name):
    current = runpy.run_path(str(FOLDER / "generate.py"))["current"]
    assert page(name) == current(name), "run python docs/rulebooks/generate.py"
    assert {"events", "parameters"} <= set(re.findall(r"<!-- generated: (\w+) -->", page(name)))


@pytest.mark.parametrize("name", CLAUSES)
def test_every_clause_has_code_and_a_test_that_exist_or_says_why_it_needs_none(name):
    tests = {test for path in Path(__file__).parent.glob("test_*.py") for test in defined(path)}
    rows = clause_rows(name)
    assert [row[0] for row in rows] == CLAUSES[name]
    for clause, _, code, tested in rows:
        if code.startswith("None: "):
            continue
        for place in code.split(", "):
            path, _, thing = place.strip("`").partition(":")
            assert thing in defined(ROOT / "rules" / path), clause
        assert {test.strip("`") for test in tested.split(", ")} <= tests, clause


@pytest.mark.parametrize(
    ("rulebook", "opening"), [("dcusa", GB), ("agcs", AUSTRIA)], ids=["GB", "AT"]
)
def test_the_example_sets_todays_figure_for_the_book_and_for_one_user(rulebook, opening):
    (lines,) = re.findall(r"```json\n(.*?)```", page("common"), re.DOTALL)
    given = [*events(opening, rulebook), *map(json.loads, lines.splitlines())]
    with Book.replay(given, rulebook=rulebook) as book:
        found = book.parameters(at="2026-06-30"), book.parameters(), book.parameters("acme")
    assert [s.value for some in found for s in some if s.name == "interest_margin"] == [
        "8",
        "4",
        "6",
    ]


@pytest.fixture(scope="module")
def browser_page():
    chromium = shutil.which("chromium")
    absent = pytest.fail if os.environ.get("GRIDCOVER_NO_SKIPS") else pytest.skip
    if chromium is None:
        absent("chromium is not on PATH")
    if not MERMAID.exists():
        absent("mermaid is absent: npm install --prefix build/mermaid --no-package-lock mermaid")
    from playwright.sync_api import sync_playwright

    quiet = ["--disable-quic", "--disable-background-networking", "--disable-component-update"]
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=quiet)
        tab = browser.new_page()
        tab.add_script_tag(path=MERMAID)
        yield tab
        browser.close()


@pytest.mark.parametrize("name", CLAUSES)
def test_each_diagram_renders_with_all_its_states_and_moves(browser_page, name):
    diagrams = re.findall(r"```mermaid\n(.*?)```", page(name), re.DOTALL)
    for diagram, machine in zip(diagrams, load_rulebook(name).machines, strict=True):
        draw = "async text => { document.body.innerHTML = (await mermaid.render('d', text)).svg }"
        browser_page.evaluate(draw, diagram)

        def shown(selector):
            return sorted(filter(None, browser_page.locator(selector).all_text_contents()))

        assert shown("g.node") == sorted(machine.states)
        assert shown("g.edgeLabel") == sorted(m.clause for m in machine.moves for _ in m.sources)
