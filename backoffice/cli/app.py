"""Puts the commands together, and turns whatever goes wrong into a message and an exit status."""

import io
import os
import sys
from collections.abc import Sequence
from typing import Annotated, NoReturn

import typer

from ..wording import count
from .commands import (
    books,
    clock,
    contacts,
    correct,
    deadlines,
    demo,
    exceptions,
    explain,
    export,
    forecast,
    ingest,
    init,
    log,
    notices,
    parameters,
    proposals,
    read,
    rebuild,
    replay,
    report,
    run,
    schema,
    serve,
    status,
    stop_delivery,
    template,
    tick,
    to_send,
    token,
    verify,
)
from .terminal import complain

_INTERRUPTED = 130
_OPTION_FIELDS = {"at", "since", "sort", "known_at", "until", "head", "book", "actor"}


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"gridcover {version('gridcover')}")
        raise typer.Exit


def _gridcover(
    version: Annotated[
        bool,
        typer.Option(
            "--version", callback=_print_version, is_eager=True, help="Print the version."
        ),
    ] = False,
) -> None:
    """Credit cover and default procedures for energy markets. Start with `gridcover demo`."""


def build() -> typer.Typer:
    app = typer.Typer(
        callback=_gridcover,
        no_args_is_help=True,
        add_completion=False,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    for command in (
        demo.demo,
        replay.replay,
        template.template,
        init.init,
        ingest.ingest,
        correct.correct,
        tick.tick,
        run.run,
        status.status,
        explain.explain,
        forecast.forecast,
        report.report,
        log.log,
        to_send.to_send,
        to_send.approve,
        to_send.decline,
        notices.notices,
        contacts.contacts,
        contacts.letterhead,
        deadlines.deadlines,
        exceptions.exceptions,
        parameters.parameters,
        books.books,
        read.read,
        schema.schema,
        verify.verify,
        export.export,
        rebuild.rebuild,
        clock.clock,
        stop_delivery.stop_delivery,
        serve.serve,
    ):
        app.command()(command)
    proposals.register(app)
    token.register(app)
    return app


def main(arguments: Sequence[str] | None = None) -> NoReturn:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        try:
            typer.main.get_command(build())(arguments, prog_name="gridcover")
        finally:
            sys.stdout.flush()
    except (KeyboardInterrupt, SystemExit) as stop:
        if isinstance(stop, SystemExit) and stop.code != _INTERRUPTED:
            raise
        complain("Interrupted. Each write is whole or absent, so it is safe to run this again.")
        sys.exit(_INTERRUPTED)
    except BrokenPipeError:
        _abandon_output()
        sys.exit(1)
    except Exception as error:
        if os.getenv("GRIDCOVER_DEBUG"):
            raise
        sys.exit(_report(error))
    sys.exit(0)


def _abandon_output() -> None:
    """Otherwise Python flushes it again on the way out, and complains."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _report(error: Exception) -> int:
    try:
        sys.stdout.flush()
    except OSError:
        _abandon_output()
    try:
        from ...engine import GridcoverError, Refused
    except Exception as broken:
        complain(f"Error: gridcover cannot be loaded ({broken}); install it again.")
        return 1
    if isinstance(error, Refused):
        first = error.faults[0]
        if first.file is None and first.line is None and first.field in _OPTION_FIELDS:
            complain(f"Error: Invalid value for --{first.field.replace('_', '-')}: {first.cause}")
            return 2
        for fault in error.faults:
            complain(str(fault))
        complain(f"Error: refused for {count(len(error.faults), 'fault')}; nothing was recorded.")
    elif isinstance(error, GridcoverError):
        for line in f"Error: {error}".splitlines():
            complain(line)
    elif isinstance(error, MemoryError):
        complain("Error: out of memory. Take fewer or smaller files at a time, or allow it more.")
    elif isinstance(error, OSError):
        place = f"{error.filename}: " if error.filename else ""
        complain(f"Error: {place}{error.strerror or error}")
    else:
        complain(f"Error: unforeseen {type(error).__name__}: {error}")
        complain("This is a fault in gridcover or a rulebook. GRIDCOVER_DEBUG=1 shows where.")
    return 1
