"""A user's position, forecast and statement, as a login that is limited to that user sees them."""

from fastapi import APIRouter, Request, Response

from ...people.own_view import own_explanation, own_forecast, own_status
from .pages import page
from .user_page import FORECAST, looked_back
from .visitor import OwnViewed

router = APIRouter()


@router.get("/books/{book}/own")
def own_page(request: Request, opened: OwnViewed, id: str, at: str = "") -> Response:
    then = looked_back(opened, at)
    status = own_status(opened, opened.status(id, at=then))
    forecast = (
        None if then else own_forecast(opened, opened.forecast(id, until=status.at + FORECAST))
    )
    return page(
        request,
        "own",
        opened,
        status=status,
        then=then,
        explanation=own_explanation(opened, opened.explain(id, at=then)),
        forecast=forecast,
    )
