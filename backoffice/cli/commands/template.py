"""`template`: writes the workbook that `init --from` takes."""

import shlex
from pathlib import Path
from typing import Annotated

import typer

from ...wording import whole
from .. import options as o
from ..opening import write_new
from ..terminal import print_json, say


def template(
    file: Annotated[Path, typer.Argument(metavar="FILE.xlsx", help="The workbook to write.")],
    rulebook: o.RulebookName,
    as_json: o.Json = False,
) -> None:
    """Write a workbook to fill in with your users, their collateral and their open invoices."""
    from ....engine import load_rulebook
    from ... import opening

    if file.suffix.lower() != ".xlsx":
        raise typer.BadParameter("the name must end in .xlsx", param_hint="FILE.xlsx")
    write_new(file, opening.template(load_rulebook(rulebook)))
    if as_json:
        print_json({"file": str(file), "rulebook": rulebook})
    else:
        command = whole(f"`gridcover init --from {shlex.quote(str(file))}`")
        say(f"Wrote {file}. Fill it in, then run {command}.")
