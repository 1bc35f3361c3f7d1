"""The routes under /api. Each is one call of `Book`; its docstring is its OpenAPI description."""

from itertools import islice
from typing import Annotated, Any

from fastapi import APIRouter, Path, Query, Request, Response
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import JSONResponse
from fastapi.routing import APIRoute
from pydantic import BaseModel, Field
from starlette.routing import Match
from starlette.types import Scope

from .... import engine
from ....rules import EventValidator, quoted, suggestion
from ...people.own_view import own_explanation, own_forecast, own_status
from ..access import Bearer, OwnReadable, Readable, Writable, books_of, caller, record
from ..horizon import within_reach
from ..problems import InputFault, input_faults
from .request_body import posted_events

_TIME = "ISO 8601; local without an offset; a date alone is that day's start"

UserId = Annotated[str, Path(description="The user's id, percent-encoded", examples=["acme"])]
OneUser = Annotated[str | None, Query(description="Only this user's")]
At = Annotated[str | None, Query(description=f"Default: now. {_TIME}", examples=["2026-03-16"])]
KnownAt = Annotated[str | None, Query(description="Leaves out what was recorded after this time")]
Until = Annotated[str | None, Query(description=_TIME, examples=["2026-06-30"])]
Limit = Annotated[int, Query(ge=1, le=1000)]
Offset = Annotated[int, Query(ge=0, le=10**9)]
After = Annotated[int, Query(ge=0, lt=2**53, description="The `next` of the page before")]


class Receipt(BaseModel):
    """What a post did. `faults` are those passed over with `partial`."""

    recorded: int
    duplicates: int
    transitions: int
    notices: int
    proposed: int = Field(description="How many events wait for a second person")
    proposal: str | None
    faults: list[InputFault]


class Books(BaseModel):
    books: list[engine.Overview]


class Page(BaseModel):
    more: bool = Field(description="Whether another page follows already")


class CursorPage(Page):
    next: int = Field(description="The `after` that gives what follows, now or later")


class Users(Page):
    users: list[engine.Status]


class Log(CursorPage):
    entries: list[engine.Entry]


class Notices(CursorPage):
    notices: list[engine.IssuedNotice]


class Events(Page):
    events: list[dict[str, Any]] = Field(description="As posted, with `recorded_at` and `actor`")


class Invoices(Page):
    invoices: list[engine.OpenInvoice]


class Collateral(Page):
    collateral: list[engine.Holding]


class Deadlines(Page):
    deadlines: list[engine.Upcoming]


class Exceptions(Page):
    exceptions: list[engine.Problem]
    scheduled: list[engine.ScheduledEvent]


class _Route(APIRoute):
    """Paths are routed once decoded, but `a%2Fforecast` is a user, and not a's forecast."""

    def matches(self, scope: Scope) -> tuple[Match, Scope]:
        tail = self.path.partition("{user:path}/")[2]
        raw: bytes = scope.get("raw_path") or b""
        if tail and raw.partition(b"?")[0].lower().endswith(f"%2f{tail}".encode()):
            return Match.NONE, {}
        return super().matches(scope)


router = APIRouter(prefix="/api/books", route_class=_Route)


def _answer(model: BaseModel) -> Response:
    return Response(model.model_dump_json(by_alias=True), media_type="application/json")


@router.post("/{book}/events", response_model=Receipt)
async def post_events(
    request: Request,
    opened: Writable,
    partial: Annotated[bool, Query(description="Take the good events of a faulty batch")] = False,
    together: Annotated[
        bool, Query(description="If any event needs a second person, all wait for them")
    ] = False,
) -> Response:
    """Records events under the token's name, and fires what is due.

    The answer comes once they are durable. Sending the same events again is harmless.
    """
    body = await request.body()
    receipt = await run_in_threadpool(
        lambda: record(
            request,
            opened,
            posted_events(request.headers, body),
            partial=partial,
            together=together,
        )
    )
    told: dict[str, Any] = {**vars(receipt), "faults": input_faults(receipt.faults)}
    return JSONResponse(told)


@router.get("/{book}/events", response_model=Events)
def list_events(
    opened: Readable,
    user: OneUser = None,
    types: Annotated[list[str] | None, Query(alias="type", description="Repeatable")] = None,
    voided: Annotated[bool, Query(description="Include those that have been voided")] = True,
    offset: Offset = 0,
    limit: Limit = 100,
) -> Response:
    """Events in the order of recording, without the engine's own."""
    known = EventValidator(opened.rulebook).types
    for name in types or ():
        if name not in known:
            cause = f"{quoted(name)} is no type of event{suggestion(name, known)}"
            raise engine.Refused([engine.Fault(cause, "type")])
    journal = opened.journal(types=types or list(known), user=user, live_only=not voided)
    found = list(islice(journal, offset, offset + limit + 1))
    return _answer(Events(events=found[:limit], more=len(found) > limit))


@router.get("", response_model=Books)
def list_books(request: Request, token: Bearer) -> Response:
    """The books that the token opens, each in sum."""
    return _answer(Books(books=[book.overview() for book in books_of(request, token)]))


@router.get("/{book}", response_model=engine.Overview)
def get_book(opened: Readable) -> Response:
    """A book in sum."""
    return _answer(opened.overview())


@router.get("/{book}/users", response_model=Users)
def list_users(
    opened: Readable,
    search: Annotated[str | None, Query(description="Part of an id or a name")] = None,
    needing_attention: bool = False,
    at: At = None,
    known_at: KnownAt = None,
    offset: Offset = 0,
    limit: Limit = 100,
) -> Response:
    """Each user's status, gravest first."""
    found = opened.users(
        at=within_reach(opened, at, "at"),
        known_at=within_reach(opened, known_at, "known_at"),
        search=search,
        needing_attention=needing_attention,
        offset=offset,
        limit=limit + 1,
    )
    return _answer(Users(users=found[:limit], more=len(found) > limit))


@router.get("/{book}/users/{user:path}/explanation", response_model=engine.Explanation)
def get_explanation(request: Request, opened: OwnReadable, user: UserId, at: At = None) -> Response:
    """Every figure with its inputs, parameters and clauses."""
    found = opened.explain(user, at=within_reach(opened, at, "at"))
    return _answer(own_explanation(opened, found) if caller(request).user else found)


@router.get("/{book}/users/{user:path}/forecast", response_model=engine.Forecast)
def get_forecast(
    request: Request, opened: OwnReadable, user: UserId, until: Until = None
) -> Response:
    """What follows if nothing more arrives. It looks two years ahead, unless told `until`."""
    found = opened.forecast(user, until=within_reach(opened, until, "until"))
    return _answer(own_forecast(opened, found) if caller(request).user else found)


@router.post("/{book}/users/{user:path}/forecast", response_model=engine.Forecast)
async def try_events(
    request: Request, opened: Readable, user: UserId, until: Until = None
) -> Response:
    """What follows if these events arrive now. Nothing is stored, so a reader may ask."""
    body = await request.body()

    def forecast() -> Response:
        events, end = posted_events(request.headers, body), within_reach(opened, until, "until")
        return _answer(opened.forecast(user, events=events, until=end))

    return await run_in_threadpool(forecast)


@router.get("/{book}/users/{user:path}", response_model=engine.Status)
def get_user(
    request: Request, opened: OwnReadable, user: UserId, at: At = None, known_at: KnownAt = None
) -> Response:
    """Where a user stands, with the rulebook's figures."""
    then, known = within_reach(opened, at, "at"), within_reach(opened, known_at, "known_at")
    found = opened.status(user, at=then, known_at=known)
    return _answer(own_status(opened, found) if caller(request).user else found)


@router.get("/{book}/invoices", response_model=Invoices)
def list_invoices(
    opened: Readable, user: OneUser = None, at: At = None, offset: Offset = 0, limit: Limit = 100
) -> Response:
    """The invoices that are not settled, by user and then by due date."""
    found = opened.invoices(user, at=within_reach(opened, at, "at"))[offset:]
    return _answer(Invoices(invoices=found[:limit], more=len(found) > limit))


@router.get("/{book}/collateral", response_model=Collateral)
def list_collateral(
    opened: Readable, user: OneUser = None, at: At = None, offset: Offset = 0, limit: Limit = 100
) -> Response:
    """The instruments and guarantees that are held, whether or not they count."""
    found = opened.collateral(user, at=within_reach(opened, at, "at"))[offset:]
    return _answer(Collateral(collateral=found[:limit], more=len(found) > limit))


@router.get("/{book}/log", response_model=Log)
def list_log(
    opened: Readable, user: OneUser = None, after: After = 0, limit: Limit = 100
) -> Response:
    """The transition log, oldest first. Following `next` skips no entry and repeats none."""
    found = opened.log(user, after=after, limit=limit + 1)
    page = found[:limit]
    return _answer(Log(entries=page, next=page[-1].seq if page else after, more=len(found) > limit))


@router.get("/{book}/notices", response_model=Notices)
def list_notices(
    opened: Readable,
    user: OneUser = None,
    undelivered: bool = False,
    after: After = 0,
    limit: Limit = 100,
) -> Response:
    """Notices in the order of issue, with how their delivery stands."""
    found = opened.notices(user, after=after, limit=limit + 1, undelivered=undelivered)
    page, more = found[:limit], len(found) > limit
    return _answer(Notices(notices=page, next=page[-1].seq if page else after, more=more))


@router.get("/{book}/deadlines", response_model=Deadlines)
def list_deadlines(
    opened: Readable,
    user: OneUser = None,
    until: Until = None,
    working_days: Annotated[int | None, Query(ge=0, le=1000)] = None,
    routine: Annotated[bool, Query(description="Include Payment Dates and the like")] = True,
    offset: Offset = 0,
    limit: Limit = 100,
) -> Response:
    """What lies ahead, soonest first, to `until` or through so many Working Days."""
    found = opened.deadlines(
        user, until=until, working_days=working_days, routine=routine, limit=offset + limit + 1
    )[offset:]
    return _answer(Deadlines(deadlines=found[:limit], more=len(found) > limit))


@router.get("/{book}/exceptions", response_model=Exceptions)
def list_exceptions(
    opened: Readable, user: OneUser = None, offset: Offset = 0, limit: Limit = 100
) -> Response:
    """Events that could not apply, cover that does not count, and the like."""
    found, ahead = opened.exceptions(user)[offset:], opened.scheduled(user)[offset:]
    more = max(len(found), len(ahead)) > limit
    return _answer(Exceptions(exceptions=found[:limit], scheduled=ahead[:limit], more=more))
