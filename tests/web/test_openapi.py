"""The API against its own description, with requests that schemathesis makes up."""

import subprocess
import sys
from pathlib import Path

from web.office import served

_SETTINGS = """
[parameters]
"path.book" = "main"
"path.user" = "acme"
"""


def test_the_document_has_the_events_of_each_books_rulebook(api):
    schemas = api.get("/openapi.json").json()["components"]["schemas"]
    kinds = {name: schemas[f"{name}.collateral.lodged"] for name in ("dcusa", "agcs")}
    assert kinds["agcs"]["properties"]["kind"]["enum"] == ["cash", "bank_guarantee"]
    assert "letter_of_credit" in kinds["dcusa"]["properties"]["kind"]["enum"]


def test_the_manual_has_every_route_with_its_parameters(api):
    manual = (Path(__file__).parents[2] / "docs/api.md").read_text(encoding="utf-8").splitlines()
    for path, operations in api.get("/openapi.json").json()["paths"].items():
        if route := path.partition("{book}")[2]:
            for method, operation in operations.items():
                row = next((line for line in manual if f"`{method.upper()} {route}`" in line), "")
                asked = [one["name"] for one in operation["parameters"] if one["in"] == "query"]
                assert row and all(f"`{name}`" in row for name in asked), (method, route)


def test_schemathesis_finds_no_server_error_and_no_undocumented_answer(office, tmp_path):
    token = office.shelf.tokens.create("fuzzer", books=["main"], writable=True)
    (tmp_path / "schemathesis.toml").write_text(_SETTINGS)
    checks = (
        "not_a_server_error,status_code_conformance,content_type_conformance,"
        "response_schema_conformance"
    )
    with served(office.app()) as address:
        run = subprocess.run(
            [
                *(sys.executable, "-m", "schemathesis.cli", "run", f"{address}/openapi.json"),
                *("--header", f"Authorization: Bearer {token}", "--checks", checks),
                *("--phases", "examples,fuzzing", "--max-examples", "20", "--seed", "1"),
                *("--generation-database", "none", "--suppress-health-check", "all"),
                "--no-color",
            ],
            cwd=tmp_path,
            capture_output=True,
            text=True,
        )
    assert run.returncode == 0, run.stdout + run.stderr
    assert [event for event in office.book.journal() if event.get("actor") == "fuzzer"]
    assert office.book.verify().findings == []
