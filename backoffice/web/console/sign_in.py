"""Signing in and out, and the two files that the sign-in page needs."""

import re
from importlib.resources import files
from typing import Any

from fastapi import APIRouter, Request, Response
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import RedirectResponse

from ..access import PUBLIC
from ..site import link, prefix, site
from .pages import page
from .visitor import COOKIE, AnyVisitor, Form, refuse_other_sites, text

router = APIRouter()

_STATIC = files(__name__.rpartition(".")[0]) / "static"
_BOOK_PAGE = re.compile(r"/books/[A-Za-z0-9][\w.-]*(/[a-z]+)?(\?[!-~]*)?", re.ASCII).fullmatch


@router.get("/static/console.css", dependencies=[PUBLIC])
def stylesheet() -> Response:
    return _static("console.css", "text/css")


@router.get("/static/icon.svg", dependencies=[PUBLIC])
def icon() -> Response:
    return _static("icon.svg", "image/svg+xml")


def _static(name: str, media_type: str) -> Response:
    return Response(
        (_STATIC / name).read_bytes(), 200, {"cache-control": "max-age=600"}, media_type
    )


@router.get("/sign-in", dependencies=[PUBLIC])
def ask(request: Request, code: str = "", next: str = "") -> Response:
    """A link's code works here. A token does not, since addresses are kept in histories."""
    if not code:
        return page(request, "sign_in", None, next=next, refusal=None)
    tokens = site(request).shelf.tokens
    if code.startswith("gcl_") and (session := tokens.sign_in(code)):
        return _enter(request, session, next)
    if tokens.signed_in(request.cookies.get(COOKIE, "")):
        return RedirectResponse(link(request, "/"), 303)
    return _refuse(request, next, "This link has been used or has expired. Sign in with a token.")


@router.post("/sign-in", dependencies=[PUBLIC])
async def sign_in(request: Request) -> Response:
    refuse_other_sites(request)
    async with request.form(max_files=0, max_fields=10) as form:
        secret, wanted = text(form, "token"), text(form, "next")
    if session := await run_in_threadpool(site(request).shelf.tokens.sign_in, secret):
        return _enter(request, session, wanted)
    return _refuse(request, wanted, "This token is unknown or revoked.")


@router.post("/sign-out")
def sign_out(request: Request, _visitor: AnyVisitor, _form: Form) -> Response:
    site(request).shelf.tokens.sign_out(request.cookies.get(COOKIE, ""))
    response = RedirectResponse(link(request, "/sign-in"), 303)
    response.delete_cookie(COOKIE, **_cookie(request))
    return response


def _refuse(request: Request, wanted: str, refusal: str) -> Response:
    response = page(request, "sign_in", None, 401, next=wanted, refusal=refusal)
    response.headers["www-authenticate"] = 'Bearer realm="gridcover"'
    return response


def _enter(request: Request, session: str, wanted: str) -> Response:
    response = RedirectResponse(link(request, wanted if _BOOK_PAGE(wanted) else "/"), 303)
    response.set_cookie(COOKIE, session, **_cookie(request))
    return response


def _cookie(request: Request) -> dict[str, Any]:
    secure = request.scope["scheme"] == "https"
    return {"path": prefix(request) or "/", "httponly": True, "samesite": "lax", "secure": secure}
