"""The examples of a release's documentation, as programs."""

import os
import re
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

_AS_PRINTED = "# As the documentation printed it.\n# ruff: noqa\n# fmt: off\n"


def extract(root, folder):
    def blocks(page, language):
        text = (root / page).read_text("utf-8")
        return re.findall(rf"^```{language}\n(.*?)^```", text, re.DOTALL | re.MULTILINE)

    rules, script = blocks("docs/rulebooks/own.md", "python")
    files = {
        "readme.py": "\n".join(blocks("README.md", "python")),
        "library.py": "\n".join(blocks("docs/embedding.md", "python")),
        "own.py": script,
        "heatnet.py": rules,
        "heatnet.toml": blocks("docs/rulebooks/own.md", "toml")[0],
    }
    for name, text in files.items():
        (folder / name).write_text(_AS_PRINTED * name.endswith(".py") + text, "utf-8")
    return ["readme.py", "library.py", "own.py"]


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
