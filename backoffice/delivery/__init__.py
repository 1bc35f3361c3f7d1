"""Puts notices into words and sends them: to a folder, by mail, or to a webhook."""

from .addresses import Addresses
from .config import load_channels, render
from .folder import FolderChannel
from .smtp import SmtpChannel
from .webhook import WebhookChannel
from .wording import Rendered, Templates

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
