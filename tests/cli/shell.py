"""Runs the command line as a user would: in this process for speed, or as one of its own."""

import json
import shlex
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

import pytest
from story import GB, events

from gridcover.backoffice.cli import main

COMMAND = [sys.executable, "-m", "gridcover.backoffice.cli"]

# 120,000 against a limit of 100,000. At 80% the limit must be 150,000, or the debt 80,000.
BREACH = (
    GB
    + """
    2026-01-05 user.registered user=able
    2026-01-05 rating.set party=able agency=sp rating=BBB+
    2026-03-02T10:00 invoice.issued invoice=A amount=120000 due=2026-04-30
"""
)


class Result(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def prose(self):
        """The output with its wrapping and padding taken out."""
        return " ".join(self.out.split())

    @property
    def lines(self):
        return [json.loads(line) for line in self.out.splitlines()]


class Shell:
    def __init__(self, capsys):
        self._capsys = capsys

    def __call__(self, line, code=0):
        with pytest.raises(SystemExit) as stop:
            main(shlex.split(line))
        result = Result(stop.value.code or 0, *self._capsys.readouterr())
        assert "unforeseen" not in result.err
        assert result.code == code, result.err
        return result

    def json(self, line):
        return json.loads(self(f"{line} --json").out)

    def keep(self, text=BREACH, until="2026-03-03T12:00", rulebook="dcusa", more=""):
        write("history.jsonl", text, rulebook)
        options = f"--rulebook {rulebook} --until {until} --db gridcover.db {more}"
        return self(f"replay {options} history.jsonl")


def write(name, story, rulebook="dcusa"):
    found = events(story, rulebook) if isinstance(story, str) else story
    Path(name).write_text("".join(json.dumps(event) + "\n" for event in found))
    return found


def process(line, **options):
    return subprocess.run(COMMAND + shlex.split(line), capture_output=True, timeout=120, **options)


def shared(name):
    path = Path(__file__).resolve().parents[3] / "shared" / name
    if not path.exists():
        pytest.skip(f"../shared/{name} is absent")
    return shlex.quote(str(path))
