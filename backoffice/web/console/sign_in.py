"""Signing in and out, and the two files that the sign-in page needs."""

import hmac
import logging
import re
from importlib.resources import files
from typing import Any
from urllib.parse import parse_qsl, urlencode

from fastapi import APIRouter, HTTPException, Request, Response
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import RedirectResponse

from ..access import PUBLIC
from ..provider import NotVouchedFor, Provider
from ..site import link, prefix, site
from .pages import page
from .visitor import COOKIE, AnyVisitor, Form, refuse_other_sites, signed_in, text

router = APIRouter()

_STATIC = files(__name__.rpartition(".")[0]) / "static"
_OWN_PAGE = re.compile(
    r"/reference|/books/[A-Za-z0-9][\w.-]*(/[a-z-]+)*(\?[!-~]*)?", re.ASCII
).fullmatch
_CALLBACK = "/sign-in/callback"
_ATTEMPT, _ATTEMPT_SECONDS = "gridcover_attempt", 600
"""The cookie that ties the provider's answer to the browser that asked."""

_log = logging.getLogger("gridcover.web")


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
        return _form(request, next)
    tokens = site(request).shelf.tokens
    if code.startswith("gcl_") and (session := tokens.sign_in(code)):
        return _enter(request, session, next)
    if signed_in(request):
        return RedirectResponse(link(request, "/"), 303)
    return _refuse(request, next, "This link has been used or has expired. Sign in with a token.")


@router.post("/sign-in", dependencies=[PUBLIC])
async def sign_in(request: Request) -> Response:
    refuse_other_sites(request)
    async with request.form(max_files=0, max_fields=10) as form:
        secret, wanted = text(form, "token"), text(form, "next")
    if session := await run_in_threadpool(site(request).shelf.tokens.sign_in, secret):
        return _enter(request, session, wanted)
    return _refuse(request, wanted, "This token is unknown or revoked, or has expired.")


@router.get("/sign-in/provider", dependencies=[PUBLIC])
async def go_to_provider(request: Request, next: str = "") -> Response:
    provider = _provider(request)
    try:
        attempt = await provider.begin(_callback(request, provider))
    except Exception as error:  # Authlib lets through whatever the network or a parser raises
        return _failed(request, next, error)
    response = RedirectResponse(attempt.pop("url"), 303)
    kept = urlencode(attempt | {"next": next[:1000]})
    response.set_cookie(_ATTEMPT, kept, max_age=_ATTEMPT_SECONDS, **_cookie(request))
    return response


@router.get(_CALLBACK, dependencies=[PUBLIC])
async def return_from_provider(request: Request, state: str = "", code: str = "") -> Response:
    response = await _admit(request, _provider(request), state, code)
    response.delete_cookie(_ATTEMPT, **_cookie(request))
    return response


async def _admit(request: Request, provider: Provider, state: str, code: str) -> Response:
    attempt = dict(parse_qsl(request.cookies.get(_ATTEMPT, "")))
    wanted, expected = attempt.get("next", ""), attempt.get("state", "")
    if not code:
        return _refuse(request, wanted, "The provider did not let you in.")
    if not (expected and hmac.compare_digest(ascii(state), ascii(expected))):
        return _refuse(request, wanted, "This sign-in began elsewhere or too long ago. Try again.")
    try:
        callback = _callback(request, provider)
        claims = await provider.finish(callback, code, attempt["nonce"], attempt["code_verifier"])
    except NotVouchedFor as error:
        return _refuse(request, wanted, str(error))
    except Exception as error:
        return _failed(request, wanted, error)
    if provider.powers(claims) is None:
        refusal = f"{claims['name']} has no role here. Ask whoever runs this server for one."
        return _form(request, wanted, 403, refusal)
    session = await run_in_threadpool(site(request).shelf.tokens.log_in, claims)
    return _enter(request, session, wanted)


def _provider(request: Request) -> Provider:
    if (provider := site(request).provider) is None:
        raise HTTPException(404, "no identity provider is set up")
    return provider


def _callback(request: Request, provider: Provider) -> str:
    here = f"{request.url.scheme}://{request.url.netloc}{prefix(request)}"
    return (provider.url or here).rstrip("/") + _CALLBACK


def _failed(request: Request, wanted: str, error: Exception) -> Response:
    _log.error("sign-in by the provider failed: %r", error)
    refusal = "The provider is out of reach, or its answer is not valid. The server's log says why."
    return _form(request, wanted, 502, refusal)


@router.post("/sign-out")
def sign_out(request: Request, _visitor: AnyVisitor, _checked: Form) -> Response:
    site(request).shelf.tokens.sign_out(request.cookies.get(COOKIE, ""))
    response = RedirectResponse(link(request, "/sign-in"), 303)
    response.delete_cookie(COOKIE, **_cookie(request))
    return response


def _form(request: Request, wanted: str, status: int = 200, refusal: str | None = None) -> Response:
    provider = site(request).provider is not None
    return page(request, "sign_in", None, status, next=wanted, refusal=refusal, provider=provider)


def _refuse(request: Request, wanted: str, refusal: str) -> Response:
    response = _form(request, wanted, 401, refusal)
    response.headers["www-authenticate"] = 'Bearer realm="gridcover"'
    return response


def _enter(request: Request, session: str, wanted: str) -> Response:
    response = RedirectResponse(link(request, wanted if _OWN_PAGE(wanted) else "/"), 303)
    keep_session(request, response, session)
    return response


def keep_session(request: Request, response: Response, session: str) -> None:
    response.set_cookie(COOKIE, session, **_cookie(request))


def _cookie(request: Request) -> dict[str, Any]:
    secure = request.scope["scheme"] == "https"
    return {"path": prefix(request) or "/", "httponly": True, "samesite": "lax", "secure": secure}
