import os

import pytest
from cli.shell import Shell


@pytest.fixture
def shell(tmp_path, monkeypatch, capsys):
    """The command line in an empty folder, 80 columns wide, with none of our variables set."""
    for name in [name for name in os.environ if name.startswith("GRIDCOVER")]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("COLUMNS", "80")
    monkeypatch.chdir(tmp_path)
    return Shell(capsys)


@pytest.fixture
def breach(shell):
    """The book of `BREACH`, stopped at noon on the day of the notice."""
    shell.keep()
    return shell
