"""Turns JSON, tables and bank statements into events, and reconciles those with the book."""

from .batch import load, read
from .json.cloudevents import from_binary_cloudevent, from_cloudevent
from .json.schema import schema
from .options import Options, parse_map
from .reconciliation.step import reconcile
from .watcher import Taken, Watcher

__all__ = [
    "Options",
    "Taken",
    "Watcher",
    "from_binary_cloudevent",
    "from_cloudevent",
    "load",
    "parse_map",
    "read",
    "reconcile",
    "schema",
]
