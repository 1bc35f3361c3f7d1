"""A user's position, forecast and statement, as a login that is limited to that user sees them."""

from datetime import timedelta

from fastapi import APIRouter, Request, Response

from ...people.own_view import own_explanation, own_forecast, own_status
from ..horizon import within_reach
from .pages import page
from .visitor import OwnViewed

router = APIRouter()

_AHEAD = timedelta(days=31)


@router.get("/books/{book}/own")
def own_page(request: Request, opened: OwnViewed, id: str, at: str = "") -> Response:
    """`at` is a day, and stands for its end."""
    then = within_reach(opened, f"{at}T23:59:59" if at else None, "at")
    then = then if then and then < opened.now() else None
    status = own_status(opened, opened.status(id, at=then))
    forecast = None if then else own_forecast(opened, opened.forecast(id, until=status.at + _AHEAD))
    return page(
        request,
        "own",
        opened,
        status=status,
        then=then,
        explanation=own_explanation(opened, opened.explain(id, at=then)),
        forecast=forecast,
    )
