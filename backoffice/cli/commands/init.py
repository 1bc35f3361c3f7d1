"""`init`: makes a live book, empty or from a register."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ...wording import count, whole
from .. import options as o
from ..opening import channels
from ..terminal import complain, print_json, say

if TYPE_CHECKING:
    from ...opening import Opening


def init(
    rulebook: Annotated[
        str | None,
        typer.Option(
            "--rulebook",
            metavar="NAME",
            callback=o.check_rulebook,
            help="dcusa, unc0112, agcs, or one of your own. A filled-in template names its own.",
        ),
    ] = None,
    register: Annotated[
        Path | None,
        typer.Option("--from", metavar="FILE.xlsx", help="A filled-in template, or your register."),
    ] = None,
    yes: Annotated[
        bool, typer.Option("--yes", "-y", help="Accept the preview without being asked.")
    ] = False,
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="Show the preview, and make nothing.")
    ] = False,
    cut_over: Annotated[
        str | None,
        typer.Option(metavar="DATE", help="The first day. Default: the workbook's, or today."),
    ] = None,
    settings: Annotated[
        list[str] | None,
        typer.Option(
            "--set", metavar="NAME=VALUE", help="A row of the sheet Book, such as rav. Repeatable."
        ),
    ] = None,
    columns: o.Map = None,
    date_order: o.DateOrder = None,
    decimal: o.DecimalMark = None,
    actor: o.Actor = None,
    db: o.Db = o.DEFAULT_DB,
    name: o.NewBook = o.DEFAULT_BOOK,
    config: o.Config = None,
    as_json: o.Json = False,
) -> None:
    """Make a live book: an empty one, or one that takes over from a register."""
    if register is None:
        if dry_run or cut_over or settings or columns or date_order or decimal or actor:
            raise typer.BadParameter("these options need a register", param_hint="--from")
        if rulebook is None:
            raise typer.BadParameter("name one, or give --from FILE.xlsx", param_hint="--rulebook")
        _empty(db, name, rulebook, as_json)
        return
    from ....engine import GridcoverError, Shelf
    from ...opening import Opening, parse_settings

    if not dry_run and _exists(db, name):
        raise GridcoverError(f"the book {name} exists already; name a new one with --book or --db")
    options = o.feed_options(columns, date_order, decimal, None, None)
    try:
        given = parse_settings(settings or []) | ({"cut_over": cut_over} if cut_over else {})
    except ValueError as error:
        raise typer.BadParameter(str(error), param_hint="--set") from None
    routes = channels(config)
    opening = Opening(str(register), register.read_bytes(), rulebook, options, given)
    report = {"book": name, "created": False} | _show(opening, as_json)
    accepted = not dry_run and (yes or (not as_json and _agreed(name)))
    if accepted:
        with Shelf(db, channels=routes, create=True) as shelf:
            book = opening.accept(shelf, name, actor=actor)
            users = count(book.overview().total, "user")
        if not as_json:
            say(f"Made the book {name}, with {users}.", "strong")
            say(f"See it with {whole('`gridcover status`')} or {whole('`gridcover serve`')}.")
    if as_json:
        print_json(report | {"created": accepted})
    if not accepted:
        complain("Nothing was made." + " To accept it without being asked, give --yes." * (not yes))
        raise typer.Exit(0 if dry_run else 1)


def _show(opening: "Opening", as_json: bool) -> dict[str, object]:
    from ..register_preview import print_preview

    preview = opening.preview()
    if not as_json:
        print_preview(preview)
    return preview.as_json()


def _agreed(name: str) -> bool:
    print(f"Make the book {name} from this? [y/N] ", end="", flush=True)
    answer = sys.stdin.readline() if sys.stdin else ""
    if not (answer and sys.stdin.isatty()):
        print()
    return answer.strip().lower() in ("y", "yes")


def _exists(db: str, name: str) -> bool:
    from ....engine import NotFound, Shelf

    try:
        with Shelf(db) as shelf:
            return name in shelf.names()
    except NotFound:
        return False


def _empty(db: str, name: str, rulebook: str, as_json: bool) -> None:
    from ....engine import Book

    existed = _exists(db, name)
    with Book.open(db, rulebook, name=name) as book:
        if as_json:
            print_json({"book": name, "rulebook": rulebook, "created": not existed})
        elif existed:
            say(f"The book {name} exists already, under {rulebook}. Nothing was changed.")
        else:
            say(f"Made the book {name} under {rulebook}: {book.rulebook.edition}.")
            say(f"Record events with {whole('`gridcover ingest FILE`')}.")
