"""A story for each bundled rulebook, and books to try the console on. All of it is fiction."""

from .books import build_books

__all__ = ["build_books"]
