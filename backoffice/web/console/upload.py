"""Uploading files: how each was read, a way to correct that, and their effect."""

from typing import BinaryIO

from fastapi import APIRouter, Request, Response
from starlette.datastructures import UploadFile

from ....engine import Fault, Refused, Sourced
from ...feeds import load
from ...feeds.reading import Reading
from ..site import site
from .actions import show_effect
from .column_form import ColumnForm, options_in
from .confirmation import pack_files, pack_layouts, unpack_files
from .pages import page
from .preview import effect_of
from .visitor import ActedOn, Form, text

router = APIRouter()


@router.get("/books/{book}/upload")
def ask_for_files(request: Request, opened: ActedOn) -> Response:
    return page(request, "upload", opened, faults=(), values={}, tables=())


@router.post("/books/{book}/upload")
def preview_files(request: Request, opened: ActedOn, form: Form) -> Response:
    limit = site(request).body_limit
    uploaded = (file for file in form.getlist("files") if isinstance(file, UploadFile))
    files: list[tuple[str, BinaryIO]] = [(f.filename, f.file) for f in uploaded if f.filename]
    if not files and text(form, "carried"):
        files = unpack_files(text(form, "carried"), limit)
    readings: list[Reading] = []

    def correction() -> dict[str, object]:
        return {
            "tables": [ColumnForm(reading) for reading in readings],
            "carried": pack_files(files, limit) if readings else "",
            "values": {name: text(form, name) for name in form},
        }

    try:
        items = load(files, opened.rulebook, options_in(form), opened, readings=readings)
        read = [_unsigned(item) for item in items]
        if not read:
            raise Refused([Fault("no events were found to record" if files else "choose a file")])
        effect = effect_of(opened, read)
    except Refused as refused:
        return page(request, "upload", opened, 422, faults=refused.faults, **correction())
    events = [item for item in read if isinstance(item, Sourced)]
    layouts = pack_layouts(readings)
    together = bool(text(form, "correct"))
    return show_effect(
        request, opened, events, effect, layouts=layouts, more=correction(), together=together
    )


def _unsigned(item: Sourced | Fault) -> Sourced | Fault:
    """Events land under the signed-in name, whoever the file names."""
    if isinstance(item, Fault):
        return item
    return item._replace(fields={k: v for k, v in item.fields.items() if k != "actor"})
