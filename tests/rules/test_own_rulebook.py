"""The engine runs a rulebook that it has never heard of, taken from the docs as printed."""

import ast
import os
import re
import subprocess
import sys
import tomllib
from importlib import import_module
from pathlib import Path

import pytest

from gridcover.engine import rulebook_names

ROOT = Path(__file__).parents[2]
PAGE = (ROOT / "docs/rulebooks/own.md").read_text("utf-8")
RULES, PROJECT, SCRIPT, OUTPUT = re.findall(r"^```\w+\n(.*?)^```", PAGE, re.DOTALL | re.MULTILINE)


@pytest.fixture
def run(tmp_path):
    """Runs a script with the page's package laid out as an installer would leave it."""
    project = tomllib.loads(PROJECT)["project"]
    name, version = project["name"], project["version"]
    (tmp_path / f"{name}.py").write_text(RULES, "utf-8")
    record = tmp_path / f"{name}-{version}.dist-info"
    record.mkdir()
    (record / "METADATA").write_text(f"Metadata-Version: 2.1\nName: {name}\nVersion: {version}\n")
    ((group, entries),) = project["entry-points"].items()
    lines = [f"[{group}]", *(f"{key} = {value}" for key, value in entries.items())]
    (record / "entry_points.txt").write_text("\n".join(lines))

    def run(script):
        env = os.environ | {"PYTHONPATH": str(tmp_path)}
        done = subprocess.run(
            [sys.executable, "-c", script], env=env, cwd=tmp_path, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stderr
        return done.stdout

    return run


def test_the_pages_rulebook_prints_what_the_page_says(run):
    assert run(SCRIPT) == OUTPUT


def test_it_gains_forecasts_explanations_and_corrections_from_the_engine(run):
    more = """
with Book.replay(events[:3], rulebook="heatnet") as book:
    forecast = book.forecast("acme")
    print(forecast.cures["acme"].as_json())
    print([step.name for step in forecast.steps if step.kind == "transition"])
    print({f.name: f.value for f in book.explain("acme").figures}["shortfall"])
late = events[3] | {"at": "2026-06-05", "recorded_at": "2026-06-11"}
with Book.replay([*events[:3], late], rulebook="heatnet") as book:
    print([(notice.kind, notice.withdrawn) for notice in book.notices()])
"""
    assert run(SCRIPT + more).removeprefix(OUTPUT).splitlines() == [
        "{'least_payment': '1200.00', 'least_collateral': '1200.00', 'overdue': '0.00'}",
        "['stopped', 'overdue']",
        "1200.00",
        "[('over_cap', False), ('stop', True), ('withdrawal', False)]",
    ]


def test_it_uses_only_exported_names():
    nodes = list(ast.walk(ast.parse(RULES)))
    assert not any(isinstance(node, ast.Import) for node in nodes)
    ours = [n for n in nodes if isinstance(n, ast.ImportFrom) and n.module.startswith("gridcover")]
    assert [node.module for node in ours] == ["gridcover.rules", "gridcover.schedules"]
    for node in ours:
        assert {alias.name for alias in node.names} <= set(import_module(node.module).__all__)


def test_no_file_of_the_engine_names_a_rulebook():
    names, files = rulebook_names(), list((ROOT / "engine").rglob("*.py"))
    assert {"agcs", "dcusa", "unc0112"} <= set(names)
    assert files
    found = [(f.name, n) for f in files for n in names if n in f.read_text("utf-8").lower()]
    assert found == []
