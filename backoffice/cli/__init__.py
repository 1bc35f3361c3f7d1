"""The `gridcover` command. Commands import the engine only when they run, so `--help` is quick."""

from .app import main

__all__ = ["main"]
