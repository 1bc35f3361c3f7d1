"""Real processes, each playing one part from `parts.py` and talking in lines of JSON."""

import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest


class Process:
    def __init__(self, part, arguments, env):
        path = os.pathsep.join(
            filter(None, [str(Path(__file__).parents[1]), os.getenv("PYTHONPATH")])
        )
        self._child = subprocess.Popen(
            [sys.executable, "-m", "storage.parts", part],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
            env=os.environ | {"PYTHONPATH": path} | env,
        )
        self.tell(arguments)

    def tell(self, message="go"):
        print(json.dumps(message), file=self._child.stdin, flush=True)

    def hear(self):
        line = self._child.stdout.readline()
        assert line, f"the process ended with {self._child.wait()}"
        return json.loads(line)

    def finish(self):
        """Closes its input, and gives all else that it says."""
        self._child.stdin.close()
        said = [json.loads(line) for line in self._child.stdout]
        assert self._child.wait() == 0
        return said

    def resume(self):
        self._child.send_signal(signal.SIGCONT)

    def kill(self):
        """SIGKILL. Gives what it had said and was not yet heard."""
        self._child.kill()
        self._child.wait()
        self._child.stdin.close()
        if self._child.stdout.closed:
            return []
        with self._child.stdout as rest:
            return [json.loads(line) for line in rest if line.endswith("\n")]


@pytest.fixture
def spawn():
    started = []

    def start(part, *arguments, **env):
        started.append(Process(part, arguments, env))
        return started[-1]

    yield start
    for process in started:
        process.kill()


def together(processes):
    """Lets them go at the same moment, once all have loaded."""
    for process in processes:
        assert process.hear() == "ready"
    for process in processes:
        process.tell()
