"""The examples of a release's documentation, as programs."""

import os
import re
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

# The README leaves the ledger to the reader.
_LEDGER = """\
Customer,Invoice,Issue Date,Due Date,Amount,Settled Date
acme,INV-001,2026-02-02,2026-02-16,12500.50,2026-02-13
acme,INV-002,2026-03-02,2026-03-31,110000.00,
acme,INV-003,2026-03-04,2026-03-31,980.25,
"""
_AS_PRINTED = "# As the documentation printed it.\n# ruff: noqa\n# fmt: off\n"


def extract(root, folder):
    def blocks(page, language):
        text = (root / page).read_text("utf-8")
        return re.findall(rf"^```{language}\n(.*?)^```", text, re.DOTALL | re.MULTILINE)

    rules, script = blocks("docs/rulebooks/own.md", "python")
    files = {
        "readme.sh": "".join(b for b in blocks("README.md", "sh") if "\ngridcover " in f"\n{b}"),
        "ledger.csv": _LEDGER,
        "readme.py": "\n".join(blocks("README.md", "python")),
        "library.py": "\n".join(blocks("docs/library.md", "python")),
        "own.py": script,
        "heatnet.py": rules,
        "heatnet.toml": blocks("docs/rulebooks/own.md", "toml")[0],
    }
    for name, text in files.items():
        (folder / name).write_text(_AS_PRINTED * name.endswith(".py") + text, "utf-8")
    return ["readme.sh", "readme.py", "library.py", "own.py"]


def run(program, scratch):
    shutil.copytree(program.parent, scratch, dirs_exist_ok=True)
    if program.name == "own.py":
        _install(scratch / "heatnet.toml")
    env = {name: text for name, text in os.environ.items() if not name.startswith("GRIDCOVER")}
    env |= {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{env['PATH']}", "COLUMNS": "200"}
    runner = ["sh", "-e"] if program.suffix == ".sh" else [sys.executable]
    done = subprocess.run(
        [*runner, program.name], cwd=scratch, env=env, capture_output=True, encoding="utf-8"
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


def _install(file):
    """Leaves beside a project's module the record that an installer would."""
    project = tomllib.loads(file.read_text("utf-8"))["project"]
    name, version = project["name"], project["version"]
    record = file.parent / f"{name}-{version}.dist-info"
    record.mkdir()
    (record / "METADATA").write_text(f"Metadata-Version: 2.1\nName: {name}\nVersion: {version}\n")
    ((group, entries),) = project["entry-points"].items()
    lines = [f"[{group}]", *(f"{key} = {value}" for key, value in entries.items())]
    (record / "entry_points.txt").write_text("\n".join(lines))
