"""Puts notices into words and sends them: to a folder, by mail, or to a webhook."""

from .addresses import Addresses
from .config import compose, load_channels, render
from .contacts import AUTHORITY, set_contact, set_operator_details
from .directory import without_contact
from .folder import FolderChannel
from .letters import Rendered, Templates, gather
from .smtp import SmtpChannel
from .webhook import WebhookChannel

__all__ = [
    "AUTHORITY",
    "Addresses",
    "FolderChannel",
    "Rendered",
    "SmtpChannel",
    "Templates",
    "WebhookChannel",
    "compose",
    "gather",
    "load_channels",
    "render",
    "set_contact",
    "set_operator_details",
    "without_contact",
]
