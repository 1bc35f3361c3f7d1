"""Reports and letters as files, for the API and the console."""

from codecs import BOM_UTF8
from datetime import datetime
from typing import Literal
from urllib.parse import quote

from fastapi import Response

from ...engine import Book
from ..reports import Report, as_csv, as_xlsx, audit_file
from ..reports.audit import audit_name
from ..reports.files import MEDIA_TYPES

FileFormat = Literal["csv", "xlsx"]

_MEDIA_TYPES = {**MEDIA_TYPES, "pdf": "application/pdf"}


def download(report: Report, form: FileFormat, *, for_excel: bool = False) -> Response:
    """Excel takes CSV for UTF-8 only if it starts with a byte-order mark, which programs mind."""
    content = as_xlsx(report) if form == "xlsx" else BOM_UTF8 * for_excel + as_csv(report)
    return attachment(content, f"{report.file_name}.{form}")


def download_audit(book: Book, user: str, since: datetime | None, at: datetime | None) -> Response:
    return attachment(audit_file(book, user, since=since, at=at), audit_name(book, user))


def attachment(content: bytes | None, name: str) -> Response:
    headers = {"content-disposition": f'attachment; filename="{quote(name)}"'}
    return Response(content, headers=headers, media_type=_MEDIA_TYPES[name.rpartition(".")[2]])
