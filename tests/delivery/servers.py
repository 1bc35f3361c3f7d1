"""Real servers on loopback, each on a port that the system picks."""

import asyncio
import socket
import threading
from base64 import b64encode
from contextlib import contextmanager, suppress
from email import message_from_bytes, policy
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from aiosmtpd.smtp import SMTP, AuthResult

HOST = "127.0.0.1"
SECRET = "whsec_" + b64encode(b"a key that only these tests use!").decode()
PASSWORD = "correct-horse-battery"
PATIENCE = 60
"""How long a test waits for what must happen. No test passes by waiting this out."""


class _Smtp(SMTP):
    line_length_limit = 12288  # RFC 4954, section 4


class Mailbox:
    def __init__(self):
        self.port = None
        self.envelopes, self.secure, self.logins = [], [], []
        self.unknown, self.answer = set(), "250 OK"
        self.tokens, self.before_answer = set(), lambda: None

    @property
    def mails(self):
        return [message_from_bytes(e.content, policy=policy.default) for e in self.envelopes]

    async def handle_RCPT(self, server, session, envelope, address, options):
        if address in self.unknown:
            return "550 No such mailbox"
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):
        self.envelopes.append(envelope)
        self.secure.append(server.transport.get_extra_info("ssl_object") is not None)
        await asyncio.to_thread(self.before_answer)
        return self.answer

    async def auth_XOAUTH2(self, server, arguments):
        """As Microsoft and Google describe it: an error comes as a second challenge."""
        user, bearer, *rest = (await server.challenge_auth("")).decode().split("\1")
        self.logins.append(user.removeprefix("user="))
        if rest == ["", ""] and bearer.removeprefix("auth=Bearer ") in self.tokens:
            return AuthResult(success=True)
        await server.challenge_auth('{"status":"401"}')
        return AuthResult(success=False, handled=False, message=f"535 {bearer[:99]} is wrong")

    def authenticate(self, server, session, envelope, mechanism, login):
        self.logins.append(login.login.decode())
        if login.password.decode() == PASSWORD:
            return AuthResult(success=True)
        return AuthResult(success=False, handled=False, message=f"535 {login.password} is wrong")


@contextmanager
def mail_server(*, starttls=None, tls=None, without=()):
    box, loop = Mailbox(), asyncio.new_event_loop()

    def session():
        options = {"tls_context": starttls, "authenticator": box.authenticate}
        return _Smtp(
            box, hostname="mail.test", loop=loop, auth_exclude_mechanism=without, **options
        )

    async def close():
        server.close()
        sessions = asyncio.all_tasks() - {asyncio.current_task()}
        for task in sessions:
            task.cancel()
        await asyncio.gather(*sessions, return_exceptions=True)

    server = loop.run_until_complete(loop.create_server(session, HOST, 0, ssl=tls))
    box.port = server.sockets[0].getsockname()[1]
    thread = threading.Thread(target=loop.run_forever)
    thread.start()
    try:
        yield box
    finally:
        asyncio.run_coroutine_threadsafe(close(), loop).result(PATIENCE)
        loop.call_soon_threadsafe(loop.stop)
        thread.join()
        loop.close()


class _Hook(BaseHTTPRequestHandler):
    def do_POST(self):
        body = self.rfile.read(int(self.headers["Content-Length"] or 0))
        self.server.requests.append((self.path, dict(self.headers), body))
        self.server.before_answer()
        with suppress(OSError):
            self.send_response(self.server.status)
            self.send_header("Location", f"{self.server.url}/elsewhere")
            if self.server.retry_after:
                self.send_header("Retry-After", self.server.retry_after)
            self.send_header("Content-Length", str(len(self.server.body)))
            self.end_headers()
            self.wfile.write(self.server.body)

    do_GET = do_POST

    def log_message(self, *_):
        pass


@contextmanager
def web_server(tls=None):
    with ThreadingHTTPServer((HOST, 0), _Hook) as server:
        if tls:
            server.socket = tls.wrap_socket(server.socket, server_side=True)
        server.url = f"{'https' if tls else 'http'}://{HOST}:{server.server_port}"
        server.requests, server.status, server.before_answer = [], 204, lambda: None
        server.retry_after, server.body = "", b""
        thread = threading.Thread(target=server.serve_forever, args=[0.01])
        thread.start()
        try:
            yield server
        finally:
            server.shutdown()
            thread.join()


class Staller:
    """Accepts connections, and then sends `drip` over and over without ever finishing."""

    def __init__(self, first=b"", drip=b""):
        self._first, self._drip = first, drip
        self._listener = socket.create_server((HOST, 0))
        self._listener.settimeout(0.01)
        self.port = self._listener.getsockname()[1]
        self.connections, self.hung_up = [], threading.Event()
        self._stop = threading.Event()
        self._thread = threading.Thread(target=self._serve)

    def _serve(self):
        while True:
            try:
                self.connections.append(self._listener.accept()[0])
                with suppress(OSError):
                    self.connections[-1].sendall(self._first)
            except TimeoutError:
                if self._stop.is_set():
                    return
            for connection in self.connections:
                try:
                    connection.sendall(self._drip)
                except OSError:
                    self.hung_up.set()

    def __enter__(self):
        self._thread.start()
        return self

    def __exit__(self, *_):
        self._stop.set()
        self._thread.join()
        for connection in (self._listener, *self.connections):
            connection.close()
