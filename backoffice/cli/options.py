"""Options that several commands share, as types for their parameters."""

import os
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, TypeAlias

import typer

if TYPE_CHECKING:
    from ..feeds import Options

DEFAULT_DB = "gridcover.db"
DEFAULT_BOOK = "main"


def check_database(value: str | None) -> str | None:
    # To SQLite an empty name means memory, where whatever is recorded would be lost.
    if value is not None and value.strip() in ("", ":memory:", "sqlite://", "sqlite:///:memory:"):
        raise typer.BadParameter("give the path of a file, or a URL")
    return value


def or_configured(context: typer.Context, parameter: typer.CallbackParam, value: Any) -> Any:
    """An option that was left to its default takes the config's key of the same name."""
    name, config = parameter.name or "", context.params.get("config")
    source = context.get_parameter_source(name)
    if source and source.name == "DEFAULT" and (config or os.environ.get("GRIDCOVER_CONFIG")):
        from ..delivery.config import hosting

        return hosting(config and Path(config)).get(name, value)
    return check_database(value) if name == "db" else value


def check_rulebook(name: str | None) -> str | None:
    if name is not None:
        from ...engine import NotFound, load_rulebook

        try:
            load_rulebook(name)
        except NotFound as error:
            raise typer.BadParameter(str(error)) from None
    return name


Db: TypeAlias = Annotated[
    str,
    typer.Option(
        "--db",
        envvar="GRIDCOVER_DB",
        metavar="PATH|URL",
        callback=or_configured,
        help="The database.",
    ),
]
BookName: TypeAlias = Annotated[
    str | None,
    typer.Option("--book", metavar="NAME", help="The book. Default: main, or the only one."),
]
NewBook: TypeAlias = Annotated[
    str, typer.Option("--book", metavar="NAME", help="The new book's name.")
]
_ACTOR = typer.Option("--actor", metavar="NAME", help="Who you are, for the journal.")
Actor: TypeAlias = Annotated[str | None, _ACTOR]
NamedActor: TypeAlias = Annotated[str, _ACTOR]
Json: TypeAlias = Annotated[bool, typer.Option("--json", help="Print JSON, for programs.")]
AlwaysJson: TypeAlias = Annotated[bool, typer.Option("--json", hidden=True)]
"""Lets a script pass `--json` to a command that prints nothing else."""
Config: TypeAlias = Annotated[
    Path | None,
    typer.Option(
        "--config",
        envvar="GRIDCOVER_CONFIG",
        metavar="FILE",
        is_eager=True,
        help="The database, and channels, recipients and templates for notices.",
    ),
]
RulebookName: TypeAlias = Annotated[
    str,
    typer.Option(
        "--rulebook",
        metavar="NAME",
        callback=check_rulebook,
        help="dcusa, unc0112, agcs, or one of your own.",
    ),
]
User: TypeAlias = Annotated[
    str | None, typer.Argument(metavar="USER", help="One user's id. Default: all.")
]
At: TypeAlias = Annotated[
    str | None,
    typer.Option("--at", metavar="TIME", help="As of this time, such as 2026-03-16T15:00."),
]
After: TypeAlias = Annotated[
    int,
    typer.Option("--after", metavar="SEQ", min=0, max=2**31 - 1, help="Start after this number."),
]
Limit: TypeAlias = Annotated[
    int | None,
    typer.Option("--limit", metavar="N", min=1, max=2**31 - 1, help="Show at most so many."),
]

Files: TypeAlias = Annotated[
    list[str],
    typer.Argument(
        metavar="FILE...", help="Events, ledgers or bank statements; - is standard input."
    ),
]
Partial: TypeAlias = Annotated[
    bool, typer.Option("--partial", help="Take the good rows, and list the rest.")
]
Map: TypeAlias = Annotated[
    list[str] | None,
    typer.Option(
        "--map",
        metavar="FIELD=HEADER",
        help="The column that holds a field, or a file of such lines. Repeatable."
        " FILE:FIELD=HEADER is for that file alone.",
    ),
]
DateOrder: TypeAlias = Annotated[
    str | None,
    typer.Option("--date-order", metavar="dmy|mdy|ymd", help="How to read 03/04/2026."),
]
DecimalMark: TypeAlias = Annotated[
    str | None, typer.Option("--decimal", metavar="point|comma", help="How to read 1.234.")
]
Encoding: TypeAlias = Annotated[
    str | None, typer.Option("--encoding", metavar="NAME", help="Such as utf-8 or cp1252.")
]
Sheet: TypeAlias = Annotated[
    str | None, typer.Option("--sheet", metavar="NAME", help="The sheet of a workbook.")
]


def feed_options(
    columns: list[str] | None,
    date_order: str | None,
    decimal: str | None,
    encoding: str | None,
    sheet: str | None,
) -> "Options":
    from ..feeds import Options, parse_map

    try:
        return Options(parse_map(columns or []), date_order, decimal, encoding, sheet)
    except ValueError as error:
        raise typer.BadParameter(str(error)) from None
