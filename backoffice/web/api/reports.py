"""The routes for reports and the auditor's file."""

from typing import Annotated, Any, Literal

from fastapi import APIRouter, Path, Query, Response
from fastapi.responses import JSONResponse
from pydantic import BaseModel, Field

from ... import reports
from ...reports.files import MEDIA_TYPES
from ...reports.tables import Kind
from ..access import Readable
from ..downloads import download, download_audit
from ..horizon import within_reach
from .routes import At

router = APIRouter(prefix="/api/books/{book}")

Since = Annotated[str | None, Query(description="The period's start. Default: a year before `at`")]
_Cells = dict[str, str | int | None]


class ReportColumn(BaseModel):
    name: str
    title: str
    kind: Kind


class ReportTable(BaseModel):
    title: str
    columns: list[ReportColumn]
    rows: list[_Cells] = Field(description="Amounts are strings with two decimals")
    totals: _Cells


class Report(BaseModel):
    """The first table is the report proper; any others sum it up in other ways."""

    report: str
    title: str
    book: str
    currency: str
    at: str = Field(json_schema_extra={"format": "date-time"})
    since: str | None
    summary: _Cells
    tables: list[ReportTable]
    notes: list[str]


def _files(*forms: str) -> dict[int | str, dict[str, Any]]:
    binary = {"schema": {"type": "string", "format": "binary"}}
    return {200: {"content": {MEDIA_TYPES[form].partition(";")[0]: binary for form in forms}}}


@router.get("/reports/{name}", response_model=Report, responses=_files("csv", "xlsx"))
def get_report(
    opened: Readable,
    name: Annotated[str, Path(description=", ".join(reports.REPORTS), examples=["position"])],
    at: At = None,
    since: Since = None,
    sort: Annotated[str, Query(description="A column's name; a minus in front reverses")] = "",
    form: Annotated[Literal["json", "csv", "xlsx"], Query(alias="format")] = "json",
) -> Response:
    """A whole report. Only `compliance` has a period."""
    end, start = within_reach(opened, at, "at"), within_reach(opened, since, "since")
    found = reports.report(opened, name, at=end, since=start).sorted(sort)
    return JSONResponse(found.as_json()) if form == "json" else download(found, form)


@router.get("/audit", response_class=Response, responses=_files("zip"))
def get_audit_file(
    opened: Readable,
    user: Annotated[str, Query(examples=["acme"])],
    at: At = None,
    since: Since = None,
) -> Response:
    """The auditor's file for one user and period: statement, events, log, letters, head hash."""
    end, start = within_reach(opened, at, "at"), within_reach(opened, since, "since")
    return download_audit(opened, user, start, end)
