"""The API against its own description, with requests that schemathesis makes up."""

import subprocess
import sys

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
