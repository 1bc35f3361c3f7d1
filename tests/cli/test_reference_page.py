import re
import subprocess
import sys
from pathlib import Path

PAGE = Path(__file__).parents[2] / "docs" / "cli.md"


def test_the_pages_commands_run_and_print_what_it_shows(shell):
    page = PAGE.read_text()
    script = f'gridcover() {{ "{sys.executable}" -m gridcover.backoffice.cli "$@"; }}\n'
    script += "".join(re.findall(r"```sh\n(.*?)```", page, re.DOTALL))
    done = subprocess.run(["sh", "-ec", script], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    (shown,) = re.findall(r"```text\n(.*?)```", page, re.DOTALL)
    assert shown in done.stdout
