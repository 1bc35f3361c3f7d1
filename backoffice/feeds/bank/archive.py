"""Unpacks a zip of statements, as banks offer for a range of days."""

import io
import zipfile
import zlib
from pathlib import PurePosixPath
from typing import BinaryIO

from .. import limits
from ..limits import Unreadable

_MOST_FILES = 5000


def members(file: BinaryIO) -> list[tuple[str, BinaryIO]] | None:
    """The files in it, by name. None if it is a workbook, which is a zip too, or damaged."""
    try:
        archive = zipfile.ZipFile(file)
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        return None
    with archive:
        names = archive.namelist()
        if {"[Content_Types].xml", "mimetype"} & {*names} or any(n[:3] == "xl/" for n in names):
            return None
        listed = [info for info in archive.infolist() if not _is_litter(info)]
        if not listed:
            raise Unreadable("is a zip with no file in it")
        if len(listed) > _MOST_FILES:
            raise Unreadable(f"is a zip of more than {_MOST_FILES:,} files; load it in parts")
        # No more of a file is unpacked than the size that it declares.
        if sum(info.file_size for info in listed) > limits.HELD_BYTES:
            raise limits.too_large("what the zip holds", limits.HELD_BYTES)
        listed.sort(key=lambda info: info.filename)
        return [(info.filename, _unpacked(archive, info)) for info in listed]


def _is_litter(info: zipfile.ZipInfo) -> bool:
    parts = PurePosixPath(info.filename).parts
    return info.is_dir() or any(part.startswith((".", "__MACOSX")) for part in parts)


def _unpacked(archive: zipfile.ZipFile, info: zipfile.ZipInfo) -> BinaryIO:
    if info.flag_bits & 1:
        raise Unreadable("is a zip with a password; unpack it first")
    try:
        with archive.open(info) as member:
            return io.BytesIO(member.read(info.file_size + 1))
    except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError) as error:
        raise Unreadable(f"is a zip that cannot be unpacked: {error}") from None
