"""`demo`: tells the bundled stories, or serves the demo books."""

import shlex
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ... import wording as w
from ...wording import whole
from .. import options as o
from ..progress import progress
from ..terminal import emit, plain, print_json, say
from .replay import history_json
from .serve import serve_demo

if TYPE_CHECKING:
    from ....engine import Entry, IssuedNotice
    from ...demo.story import Step, Story

_UNTOLD = {"id", "type", "at", "recorded_at", "note", "user", "party", "name", "agency"}


def demo(
    rulebook: Annotated[
        str | None, typer.Option(metavar="NAME", help="Tell only this rulebook's story.")
    ] = None,
    serve: Annotated[
        bool, typer.Option("--serve", help="Open the console on books of made-up users.")
    ] = False,
    host: Annotated[str, typer.Option(metavar="ADDRESS", help="With --serve.")] = "127.0.0.1",
    port: Annotated[int, typer.Option(metavar="N", min=0, max=65535, help="With --serve.")] = 8000,
    as_json: o.Json = False,
) -> None:
    """Play a story for each rulebook, and show what happened."""
    from ...demo import bundle
    from ...demo.story import play

    names = bundle.names()
    if rulebook is not None and rulebook not in names:
        cause = f"there are stories for {', '.join(names)}"
        raise typer.BadParameter(cause, param_hint="--rulebook")
    if serve:
        if as_json or rulebook:
            raise typer.BadParameter(
                "it goes with neither --json nor --rulebook", None, None, "--serve"
            )
        _serve(host, port)
        return
    told: dict[str, Any] = {}
    stories = [play(name) for name in ([rulebook] if rulebook else names)]
    for story in stories:
        with story.book as book:
            if as_json:
                told[book.rulebook.name] = _story_json(story)
            else:
                _tell(story)
    if as_json:
        print_json({"stories": told})
    else:
        _suggest(stories[0])


def _serve(host: str, port: int) -> None:
    from ...demo import build_books

    with tempfile.TemporaryDirectory(prefix="gridcover-demo-") as folder:
        database = Path(folder, "demo.db")
        with progress("Building the demo books"):
            build_books(database)
        serve_demo(database, host, port)


def _story_json(story: "Story") -> dict[str, Any]:
    steps = [
        {
            "at": at.isoformat(),
            "events": step.events,
            "log": [entry.seq for entry in step.entries],
            "notices": [notice.seq for notice in step.notices],
            "users": {status.user: status.as_json() for status in step.users},
        }
        for at, step in story.steps.items()
    ]
    log = [entry.as_json() for entry in story.book.log()]
    return {"file": str(story.file), "steps": steps, "log": log} | history_json(story.book)


def _tell(story: "Story") -> None:
    rulebook = story.book.rulebook
    say(f"{rulebook.title} [{rulebook.name}]", "strong")
    say(f"{story.opening} The companies are made up; amounts are in {rulebook.currency}.")
    for at, step in story.steps.items():
        if step.users:
            say()
            say(w.iso_day_and_minute(at), "strong")
            for event in step.events:
                if "note" in event:
                    say(event["note"], first="  ")
            for mark, line in _lines(story, step):
                say(line, "warning" if mark in ("State", "Undone") else None, f"    {mark:<9}")
    say()
    say()


def _lines(story: "Story", step: "Step") -> Iterator[tuple[str, str]]:
    for event in step.events:
        if event["type"] != "user.registered":
            yield "Event", _event(event)
    for entry in step.entries:
        yield _entry(entry)
    for notice in step.notices:
        yield "Notice", _notice(notice)
    *others, measure = story.figures
    for status in step.users:
        if not step.events and any("cure" in notice.facts for notice in step.notices):
            continue  # the notice has given the figures
        shown = {name: status[name] for name in others if status[name]}
        judged = w.figures({measure: status[measure]})
        reference = whole(f"({w.clause(story.clauses[measure])})")
        figures = "; ".join(filter(None, [w.figures(shown), f"{judged} {reference}"]))
        yield "Figures", f"{status.user}: {figures}"


def _event(event: dict[str, Any]) -> str:
    facts = {name: value for name, value in event.items() if name not in _UNTOLD}
    if "recorded_at" in event:
        facts["dated"] = event["at"].replace("T", " ")
    about = event.get("user", event.get("party"))
    text = f"{event['type']} for {about}" if about else event["type"]
    return f"{text}: {w.figures(facts)}" if facts else text


def _entry(entry: "Entry") -> tuple[str, str]:
    clause = whole(f"({w.clause(entry.clause)})")
    if entry.kind == "retraction":
        move = f"{entry.user}'s move to {entry.to} of {w.iso_minute(entry.at)}"
        return "Undone", f"{move} is retracted; the log keeps both entries {clause}"
    if entry.kind == "draw":
        amount = w.figure(entry.figures["amount"])
        source = f"{w.words(entry.from_)} {entry.figures.get('instrument') or ''}".strip()
        return "Draw", f"{amount} from {entry.user}'s {source} {clause}"
    since = f", as of {w.iso_minute(entry.at)}" if entry.at != entry.recorded_at else ""
    return "State", f"{entry.user} moves from {entry.from_} to {entry.to}{since} {clause}"


def _notice(notice: "IssuedNotice") -> str:
    facts = notice.facts
    copy = ", copied to the Authority" * ("authority" in notice.recipients)
    about = f" of the {facts['withdrawn_kind']} notice" if "withdrawn_kind" in facts else ""
    text = f"{notice.kind}{about} to {notice.user}{copy} {whole(f'({w.clause(notice.clause)})')}."
    deadline = facts.get("deadline")
    by = deadline and f"Deadline: {whole(deadline[:16].replace('T', ' '))}."
    return " ".join(filter(None, [text, facts.get("cure"), by]))


def _suggest(story: "Story") -> None:
    name, file = story.book.rulebook.name, shlex.quote(str(story.file))
    # The first time that a user was short of cover is when there is most to explain.
    at, user = next(
        (at, status.user)
        for at, step in story.steps.items()
        for status in step.users
        if status["shortfall"]
    )
    say("Try next", "strong")
    lines = [
        "# Keep a story as a book, stopped where it gets tight, and question it:",
        f"gridcover replay --rulebook {name} --until {at:%Y-%m-%dT%H:%M} --db story.db \\",
        f"    {file}",
        *(f"gridcover {command} {user} --db story.db" for command in ("explain", "forecast")),
        "# Run your own ledger, as CSV or xlsx with one row for each invoice:",
        f"gridcover replay --rulebook {name} ledger.csv",
        "# Open the console on made-up books (needs the `web` extra):",
        "gridcover demo --serve",
    ]
    emit(f"  {plain(line)}" for line in lines)
