"""Puts notices into words and sends them: to a folder, by mail, or to a webhook."""

from .addresses import Addresses
from .config import load_channels, render
from .folder import FolderChannel
from .letters import Rendered, Templates
from .smtp import SmtpChannel
from .webhook import WebhookChannel

__all__ = [
    "Addresses",
    "FolderChannel",
    "Rendered",
    "SmtpChannel",
    "Templates",
    "WebhookChannel",
    "load_channels",
    "render",
]
