"""Opens a file or a stream, and tells its format from its content."""

import io
import re
import tempfile
from collections.abc import Generator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO, Literal, TextIO, cast

from ...engine import is_database
from . import limits
from .limits import Unreadable
from .text import decoded, encoding_of, opening

Format = Literal["json", "delimited", "xlsx", "camt", "mt940"]

_NOT_TAKEN = {
    b"\xd0\xcf\x11\xe0": "is an old .xls workbook or has a password; save it as plain .xlsx or CSV",
    b"%PDF": "is a PDF; export the data as CSV, xlsx, camt.053 or MT940",
    b"\x1f\x8b": "is compressed; unpack it first",
}
_JSON = re.compile(r"\{(?!\d:)|\[\s*([\[\]{\"\d]|$)").match
_JSON_LINE = re.compile(r'^\s*\{\s*"\w+"\s*:', re.MULTILINE).search
_MT940 = re.compile(r"^:(25|60[FM]|61):", re.MULTILINE).search
_BINARY = re.compile(r"[\x00-\x08\x0e-\x19]").findall


@dataclass(frozen=True)
class Source:
    name: str
    content: Path | BinaryIO
    format: Format
    encoding: str = "utf-8"

    @contextmanager
    def binary(self) -> Generator[BinaryIO]:
        with _opened(self.content) as file:
            yield file

    @contextmanager
    def text(self) -> Generator[TextIO]:
        with _opened(self.content) as file, decoded(file, self.encoding) as text:
            yield text


def identify(name: str, content: Path | BinaryIO, chosen: str | None, kept: ExitStack) -> Source:
    """A pipe is copied to a temporary file, which lasts as long as `kept`."""
    if isinstance(content, Path):
        if is_database(content):
            raise Unreadable("is part of a database, not a feed")
        if not content.is_file():
            with content.open("rb") as pipe:
                content = _spooled(pipe, kept)
    elif not (isinstance(content, io.IOBase) and content.seekable() and content.tell() == 0):
        content = _spooled(content, kept)
    with _opened(content) as file:
        head = file.read(4)
        size = file.seek(0, io.SEEK_END)
        if size > limits.FILE_BYTES:
            raise limits.too_large("the file", limits.FILE_BYTES)
        for mark, cause in _NOT_TAKEN.items():
            if head.startswith(mark):
                raise Unreadable(cause)
        if head == b"PK\x03\x04":
            source = Source(name, content, "xlsx")
        else:
            encoding = encoding_of(file, chosen)
            with decoded(file, encoding) as text:
                source = Source(name, content, _format(opening(text)), encoding)
    if source.format != "json" and size > limits.HELD_BYTES:
        raise limits.too_large("a table or statement of this size", limits.HELD_BYTES)
    return source


def _format(head: str) -> Format:
    if len(_BINARY(head)) > 8 + len(head) // 20:
        raise Unreadable("is not text; feeds are JSON, CSV, TSV, xlsx, camt.053 or MT940")
    if not head:
        raise Unreadable("is empty")
    if _JSON(head):
        return "json"
    if head.startswith("<"):
        return "camt"
    if _MT940(head):
        return "mt940"
    return "json" if _JSON_LINE(head[:2000]) else "delimited"


@contextmanager
def _opened(content: Path | BinaryIO) -> Generator[BinaryIO]:
    if isinstance(content, Path):
        with content.open("rb") as file:
            yield file
    else:
        content.seek(0)
        yield content


def _spooled(stream: BinaryIO, kept: ExitStack) -> BinaryIO:
    copy = kept.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
    while chunk := stream.read(limits.MIB):
        copy.write(chunk)
        if copy.tell() > limits.FILE_BYTES:
            raise limits.too_large("the stream", limits.FILE_BYTES)
    return cast(BinaryIO, copy)
