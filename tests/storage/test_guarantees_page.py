"""docs/guarantees.md may name only tests that exist."""

import re
from pathlib import Path

DOCS = Path(__file__).parents[2] / "docs"
PAGE = (DOCS / "guarantees.md").read_text(encoding="utf-8")
LINK = re.compile(r"\[`(test_\w+)`\]\((.+?)\)")


def test_every_test_named_is_in_the_file_that_it_links_to():
    links = LINK.findall(PAGE)
    assert [name for name, _ in links] == re.findall(r"`(test_\w+)`", PAGE)
    sources = {path: (DOCS / path).read_text(encoding="utf-8") for _, path in links}
    assert [name for name, path in links if f"\ndef {name}(" not in sources[path]] == []


def test_each_claim_of_the_six_promises_names_a_test():
    promises = PAGE.split("\n## ")[1:]
    assert [promise[0] for promise in promises] == list("123456")
    for promise in promises:
        _header, *claims = re.findall(r"^\| .*", promise, re.MULTILINE)
        assert claims and all(LINK.search(claim) for claim in claims)
