"""`template`: writes the workbook that `init --from` takes."""

import shlex
from pathlib import Path
from typing import Annotated

import typer

from ...wording import whole
from .. import options as o
from ..terminal import print_json, say


def template(
    file: Annotated[Path, typer.Argument(metavar="FILE.xlsx", help="The workbook to write.")],
    rulebook: o.RulebookName,
    as_json: o.Json = False,
) -> None:
    """Write a workbook to fill in with your users, their collateral and their open invoices."""
    from ....engine import GridcoverError, load_rulebook
    from ... import opening

    if file.suffix.lower() != ".xlsx":
        raise typer.BadParameter("the name must end in .xlsx", param_hint="FILE.xlsx")
    content = opening.template(load_rulebook(rulebook))
    try:
        with file.open("xb") as written:
            written.write(content)
    except FileExistsError:
        raise GridcoverError(f"{file} exists already; give another name") from None
    if as_json:
        print_json({"file": str(file), "rulebook": rulebook})
    else:
        command = whole(f"`gridcover init --from {shlex.quote(str(file))}`")
        say(f"Wrote {file}. Fill it in, then run {command}.")
