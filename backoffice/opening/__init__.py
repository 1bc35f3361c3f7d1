"""Takes over a running office: a workbook to fill in, and a live book made from a register."""

from .book_sheet import parse_settings
from .preview import Opening, Preview
from .register import Doubt
from .template import template

__all__ = ["Doubt", "Opening", "Preview", "parse_settings", "template"]
