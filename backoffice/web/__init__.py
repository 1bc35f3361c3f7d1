"""The HTTP API and the credit controller's console, as one ASGI app. Needs the `web` extra."""

from .app import create_app

__all__ = ["create_app"]
