"""What programs see of the command line, the HTTP routes and the rulebooks, found by using them."""

import csv
import io
import json
import os
import re
import shlex
from contextlib import chdir, redirect_stderr, redirect_stdout
from datetime import datetime
from importlib import import_module
from unittest import mock

import typer.main
from fastapi.openapi.utils import get_openapi
from released.stored import StoredBook, json_lines
from released.surface import keys
from starlette.testclient import TestClient

from gridcover.backoffice.cli import main
from gridcover.backoffice.feeds import schema
from gridcover.backoffice.web import create_app
from gridcover.backoffice.web.app import ROUTERS
from gridcover.engine import Book, NotFound, Shelf, load_rulebook, rulebook_names

# A stored history decides the same under every later release, so it always fills the same keys.
_TOURED = {"agcs": "agcs-termination", "dcusa": "dcusa-downgrade", "unc0112": "unc0112-suspension"}
_WHEN = {"at": "2026-03-02T12:00"}
_STRAY = {"id": "stray", "type": "hold.placed", "user": "nobody", **_WHEN}
_FAULTY = {"id": "faulty", "type": "payment.received", "user": "acme", "amount": "-1", **_WHEN}
_BILL = {"id": "bill", "type": "invoice.issued", "user": "brio", "invoice": "Z", **_WHEN}
_BILL |= {"at": "2026-03-25T12:00", "amount": "900000", "due": "2026-04-15"}

_REPORTS = [
    *("status", "status acme", "explain acme", "forecast --with bill.jsonl"),
    *("forecast brio --with bill.jsonl", "log", "notices", "notices --show {seq}", "deadlines"),
    *("exceptions", "parameters", "books", "verify", "rebuild", "export"),
    *("export --log --format jsonl", "token create desk", "token list"),
    *("to-send", "proposals list", "four-eyes", "contacts", "letterhead", "clock"),
    *(
        f"report {name}"
        for name in ("position", "aged-debt", "collateral", "charges", "compliance")
    ),
]
_ROUTES = [
    *("", "/users", "/users/acme", "/users/acme/explanation", "/users/brio/forecast"),
    *("/log", "/notices", "/deadlines", "/exceptions", "/users/nobody"),
    *("/events", "/invoices", "/collateral", "/to-send", "/proposals", "/reports/position"),
]


def _gridcover(line, **variables):
    out, err = io.TextIOWrapper(io.BytesIO(), "utf-8", write_through=True), io.StringIO()
    others = {name: text for name, text in os.environ.items() if not name.startswith("GRIDCOVER")}
    environment = mock.patch.dict(os.environ, others | variables, clear=True)
    with environment, redirect_stdout(out), redirect_stderr(err):
        try:
            main(shlex.split(line))
        except SystemExit as stop:
            assert not stop.code, f"gridcover {line}: {err.getvalue()}"
    return out.buffer.getvalue().decode("utf-8-sig")


def commands(scratch):
    with mock.patch("typer.main.get_command", wraps=typer.main.get_command) as build:
        _gridcover("--version")
    found = set(_command("gridcover", typer.main.get_command(*build.call_args.args)))
    try:
        _gridcover(f"status --db {shlex.quote(str(scratch / 'absent.db'))}", GRIDCOVER_DEBUG="1")
    except NotFound:
        found.add("gridcover: reads GRIDCOVER_DEBUG")
    return found


def _command(owner, command):
    yield f"{owner}: can be run"
    place = 0
    for parameter in command.params:
        if parameter.param_type_name == "argument":
            place += 1
            labels = [f"argument {place}"]
        else:
            labels = [*parameter.opts, *parameter.secondary_opts]
        alone = " with no value" if getattr(parameter, "is_flag", False) else ""
        for label in labels:
            yield f"{owner}: takes {label}{alone}"
            if parameter.multiple or parameter.nargs == -1:
                yield f"{owner}: takes {label} many times"
        if parameter.required:
            yield f"{owner}: requires {max(labels, key=len)}"
        variables = parameter.envvar or ()
        for variable in [variables] if isinstance(variables, str) else variables:
            yield f"{owner}: reads {variable}"
    for name, inner in getattr(command, "commands", {}).items():
        yield from _command(f"{owner} {name}", inner)


def printed(release, scratch):
    """The keys that each command prints with `--json`."""
    found = set()

    def run(line, more="", label=""):
        text = _gridcover(f"{line} {more} --json")
        value = json_lines(text) if line.startswith(("export", "read")) else json.loads(text)
        found.update(keys(f"{label} {line.split(' --show')[0]}".strip(), value))
        return value

    with chdir(scratch):
        for name, events in {"odd": [_STRAY, _FAULTY], "bill": [_BILL]}.items():
            (scratch / f"{name}.jsonl").write_text("".join(f"{json.dumps(e)}\n" for e in events))
        for rulebook, name in _TOURED.items():
            history = shlex.quote(str(release / "books" / name / "export.jsonl"))
            db, rules = f"--db {rulebook}.db", f"--rulebook {rulebook}"
            run("replay", f"{rules} {db} {history}", rulebook)
            seq = run("notices", db, rulebook)["notices"][0]["seq"]
            for line in _REPORTS:
                run(line.format(seq=seq), db, rulebook)
            header = next(csv.reader(_gridcover(f"export --log --format csv {db}").splitlines()))
            found |= keys(f"{rulebook} export --log --format csv", dict.fromkeys(header))
            run("read", f"{rules} bill.jsonl", rulebook)
            run("replay", f"{rules} --partial odd.jsonl", rulebook)
            db = f"--db live-{rulebook}.db"
            run("init", f"{rules} {db}", rulebook)
            run("ingest", f"{db} --partial odd.jsonl", rulebook)
            run("exceptions", db, rulebook)
            run("tick", db, rulebook)
        # The demo's stories may be retold, so only the outline is pinned.
        demo = json.loads(_gridcover("demo --rulebook dcusa --json"))
    return found | {line for line in keys("demo", demo) if line.count(".") <= 2}


def http(release, scratch):
    """Every route with its parameters, the keys of the API's answers, and the metrics."""
    database, found = scratch / "http.db", set()
    for rulebook, name in _TOURED.items():
        history = StoredBook(release / "books" / name).export
        Book.replay(history, rulebook=rulebook, database=database, name=rulebook).close()
    with Shelf(database) as shelf:
        headers = {"authorization": f"Bearer {shelf.tokens.create('desk', writable=True)}"}
    now = datetime.fromisoformat("2026-03-24T12:00Z")
    app = create_app(database, worker=False, channels={}, clock=lambda: now)

    def ask(method, path, body=None):
        answer = client.request(method, path, json=body)
        found.update(keys(f"{method} {path} {answer.status_code}", answer.json()))

    with TestClient(app, headers=headers) as client:
        for rulebook in _TOURED:
            book = f"/api/books/{rulebook}"
            ask("POST", f"{book}/events", [_FAULTY])
            ask("POST", f"{book}/events?partial=true", [_STRAY, _FAULTY])
            ask("POST", f"{book}/users/brio/forecast", [_BILL])
            for route in _ROUTES:
                ask("GET", book + route)
        ask("GET", "/api/books")
        ask("GET", "/health")
        found |= keys("GET /openapi.json", dict.fromkeys(client.get("/openapi.json").json()))
        for name, labels in re.findall(r"^(\w+)\{(.*)\}", client.get("/metrics").text, re.M):
            found |= {f"metric {name}: has {label}" for label in re.findall(r'(\w+)="', labels)}
    return found | set(_routes(app))


def _routes(app):
    # The application leaves the console's pages out of its schema, but they are routes too.
    console = (name for name in ROUTERS if name.startswith("console."))
    routers = (import_module(f"gridcover.backoffice.web.{name}").router for name in console)
    routes = [*app.routes, *(route for router in routers for route in router.routes)]
    for path, operations in get_openapi(title="-", version="-", routes=routes)["paths"].items():
        for method, operation in operations.items():
            owner = f"{method.upper()} {path}"
            yield f"{owner}: is a route"
            for parameter in operation.get("parameters", ()):
                yield f"{owner}: takes {parameter['name']} in the {parameter['in']}"
                if parameter["required"]:
                    yield f"{owner}: requires {parameter['name']}"


def rulebooks():
    """Each rulebook's events with their fields, its parameters, states and kinds of notice."""
    found = set()
    for name in rulebook_names():
        rulebook = load_rulebook(name)
        found |= {f"{name}: has the parameter {p}" for p in rulebook.parameters.model_fields}
        found |= {f"{name}: has the notice {kind}" for kind in rulebook.notices}
        for machine in rulebook.machines:
            found |= {f"{name}: has the {machine.name} state {state}" for state in machine.states}
        for kind, shape in schema(rulebook)["$defs"].items():
            owner = f"{name} {kind}"
            found |= {f"{owner}: requires {field}" for field in shape["required"]}
            for field, values in shape["properties"].items():
                found.add(f"{owner}: takes {field}")
                found |= {f"{owner}: takes {field} = {json.dumps(v)}" for v in _choices(values)}
    return found


def _choices(shape):
    yield from shape.get("enum", [shape["const"]] if "const" in shape else [])
    if shape.get("type") == "null":
        yield None
    for option in shape.get("anyOf", ()):
        yield from _choices(option)
