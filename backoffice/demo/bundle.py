"""The bundled files: a folder for each rulebook under stories/."""

import tomllib
from pathlib import Path
from typing import Any

_STORIES = Path(__file__).with_name("stories")


def names() -> list[str]:
    """The rulebooks that have a story, in the order of telling."""
    found = [path.parent.name for path in _STORIES.glob("*/story.toml")]
    return sorted(found, key=lambda name: settings(name, "story")["order"])


def settings(rulebook: str, part: str) -> dict[str, Any]:
    return tomllib.loads((_STORIES / rulebook / f"{part}.toml").read_text(encoding="utf-8"))


def events_file(rulebook: str) -> Path:
    return _STORIES / rulebook / "events.jsonl"
