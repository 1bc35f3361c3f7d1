"""Delivery by mail."""

import re
import smtplib
import socket
import ssl
from collections.abc import Collection, Sequence
from contextlib import closing, suppress
from email import policy
from email.headerregistry import Address
from email.message import EmailMessage
from pathlib import Path

from ...engine import Letter, LetterChannel, Message
from ...rules import quoted, suggestion
from .addresses import Addresses, mailbox
from .attempt import Attempt, Undelivered
from .letters import Templates, letter_id
from .oauth import MICROSOFT_365, ClientCredentials
from .settings import EVERYONE, TIMEOUT, BadSetting, is_host, seconds, served, verifying

_SECURITY = ("starttls", "tls", "none")
_AFTER_THE_DOT = 600.0
"""RFC 5321, 4.5.3.2.6: a client that gives up sooner sends the mail twice."""
_SEVEN_BIT = policy.SMTP.clone(cte_type="7bit")


class _Session(smtplib.SMTP):
    def __init__(self, attempt: Attempt, host: str, port: int, tls: ssl.SSLContext | None) -> None:
        self._attempt, self._tls = attempt, tls
        super().__init__(host, port, local_hostname="localhost")

    def _get_socket(self, host: str, port: int, timeout: float) -> socket.socket:
        return self._attempt.connect(host, port, self._tls)

    def greet(self) -> None:
        """By our own address, which RFC 5321 allows and which needs no look-up."""
        own = self.sock.getsockname()[0] if self.sock else ""
        self.local_hostname = f"[IPv6:{own}]" if ":" in own else f"[{own}]"
        self.ehlo_or_helo_if_needed()

    def log_in_with_token(self, username: str, token: str) -> None:
        if "XOAUTH2" not in self.esmtp_features.get("auth", "").upper().split():
            raise ConnectionError("the server does not offer XOAUTH2, so nothing was sent")
        # On its own line, since a token is longer than a command may be (RFC 4954, section 4).
        # A second challenge holds an error, and is answered with an empty line.
        answers = iter([f"user={username}\1auth=Bearer {token}\1\1"])

        def answer(challenge: bytes | None = None) -> str:
            return next(answers, "")

        self.auth("XOAUTH2", answer, initial_response_ok=False)

    def transfer(self, mail: bytes, wait: float) -> tuple[int, bytes]:
        """As `data` does, but waits longer once the final dot is sent."""
        code, text = self.docmd("DATA")
        if code != 354:
            return (code if code >= 400 else 503), text
        self.send(re.sub(rb"(?m)^\.", b"..", mail).removesuffix(b"\r\n") + b"\r\n")
        self._attempt.hand_over(wait)
        if self.sock:
            self.sock.settimeout(max(wait, self.sock.gettimeout() or 0) + 1)
        self.send(b".\r\n")
        reply = self.getreply()
        self._attempt.answered()
        return reply


class SmtpChannel(LetterChannel):
    """Hands each letter to a mail server. `security` is `starttls`, `tls` (implicit) or `none`.

    With `token_url`, `client_id` and `client_secret` it logs in by OAuth 2, as the mailbox
    `username` or else as the sender.
    """

    def __init__(
        self,
        host: str,
        port: int,
        *,
        sender: str,
        addresses: Addresses,
        security: str = "starttls",
        username: str | None = None,
        password: str | None = None,
        ca_file: Path | str | None = None,
        recipients: Collection[str] = EVERYONE,
        timeout: float = TIMEOUT,
        templates: Templates | None = None,
        final_timeout: float = _AFTER_THE_DOT,
        token_url: str | None = None,
        client_id: str | None = None,
        client_secret: str | None = None,
        scope: str = MICROSOFT_365,
        token_ca_file: Path | str | None = None,
    ) -> None:
        if not is_host(host):
            raise BadSetting("host", "give a host name or an IP address alone, with no port")
        if not 0 < port < 65536:
            raise BadSetting("port", "give a number from 1 to 65535")
        if security not in _SECURITY:
            hint = suggestion(security, _SECURITY)
            raise BadSetting("security", f"use one of {', '.join(_SECURITY)}{hint}")
        if not 0 < final_timeout <= 3600:
            raise BadSetting("final_timeout", "give more than 0 and at most 3600 seconds")
        self._oauth = None
        if token_url or client_id or client_secret:
            if password:
                raise BadSetting("password", "leave it out, since the login is by OAuth 2")
            self._oauth = ClientCredentials(
                token_url, client_id, client_secret, scope, token_ca_file
            )
        elif bool(username) != bool(password):
            missing = "password" if username else "username"
            raise BadSetting(missing, "is missing; a login needs both username and password")
        for key, value in ("username", username or ""), ("password", password or ""):
            if not (value.isascii() and value.isprintable()):
                raise BadSetting(key, "use printable ASCII only")
        if (password or self._oauth) and security == "none":
            secret = "password" if password else "token"
            raise BadSetting("security", f"a {secret} is never sent without TLS")
        self._host, self._port, self._security = host, port, security
        self._tls = None if security == "none" else verifying(ca_file)
        self._sender, self._addresses = _sender(sender), addresses
        self._username, self._password = username or self._sender.addr_spec, password
        self.long_wait = final_timeout + (timeout if self._oauth else 0)
        self._final_timeout = final_timeout
        self._recipients, self._timeout = served(recipients), seconds(timeout)
        self._templates = templates or Templates()

    def send(self, messages: Sequence[Message]) -> Letter | None:
        first = messages[0]
        if first.recipient not in self._recipients:
            return None
        if not (to := self._addresses.of(first)):
            if first.recipient == "operator":
                return None
            # Not None: a copy in a folder would then start the clock of a user who was never told.
            user = f"user {quoted(first.notice.user)}"
            raise Undelivered(
                f"{user if first.recipient == 'user' else 'the Authority'} has no address; add one"
                " on the console's Contacts page or with `gridcover contacts`"
            )
        letter = self._templates.compose(messages, to)
        mail, token = self._mail(messages, letter), self._oauth and self._oauth.token(self._timeout)
        attempt = Attempt(f"{self._host}:{self._port}", self._timeout)
        attempt.run(lambda: self._send(attempt, mail, to, token))
        return letter

    def _mail(self, messages: Sequence[Message], letter: Letter) -> bytes:
        mail = EmailMessage(_SEVEN_BIT)
        mail["From"] = self._sender
        mail["To"] = ", ".join(letter.addresses)
        # The library would decode an encoded word in a user's name, line breaks and all.
        mail["Subject"] = letter.subject.replace("=?", "= ?")
        mail["Date"] = messages[0].notice.issued_at
        mail["Message-ID"] = f"<{letter_id(messages)}@{self._sender.domain}>"
        mail["Auto-Submitted"] = "auto-generated"
        mail.set_content(letter.body, cte="quoted-printable")
        name = f"{letter.reference}.pdf"
        mail.add_attachment(letter.pdf, maintype="application", subtype="pdf", filename=name)
        return mail.as_bytes()

    def _send(self, attempt: Attempt, mail: bytes, to: Sequence[str], token: str | None) -> None:
        implicit = self._tls if self._security == "tls" else None
        try:
            with closing(_Session(attempt, self._host, self._port, implicit)) as session:
                self._open(session, token)
                self._hand_over(session, mail, to)
                # The server has the mail, so a rude goodbye is no failure.
                with suppress(OSError):
                    session.putcmd("quit")
        except smtplib.SMTPAuthenticationError as error:
            if self._oauth:
                self._oauth.forget()
            # Its own words may repeat what we sent.
            raise ConnectionError(f"the login was refused ({error.smtp_code})") from None
        except smtplib.SMTPResponseException as error:
            said = self._reply(error.smtp_code, error.smtp_error)
            raise ConnectionError(f"the server answered {said}") from None

    def _open(self, session: _Session, token: str | None) -> None:
        session.greet()
        if self._security == "starttls":
            if not session.has_extn("starttls"):
                raise ConnectionError("the server does not offer STARTTLS, so nothing was sent")
            session.starttls(context=self._tls)
            session.greet()
        if token:
            session.log_in_with_token(self._username, token)
        elif self._password:
            session.login(self._username, self._password)

    def _hand_over(self, session: _Session, mail: bytes, to: Sequence[str]) -> None:
        """To all addresses or none, so that one bad address does not flood the others."""
        self._accepted("the sender", *session.mail(self._sender.addr_spec))
        for address in to:
            self._accepted(address, *session.rcpt(address))
        self._accepted("the message", *session.transfer(mail, self._final_timeout))

    def _accepted(self, what: str, code: int, text: bytes) -> None:
        if not 200 <= code < 300:
            raise Undelivered(f"the server refused {what}: {self._reply(code, text)}")

    def _reply(self, code: int, text: bytes | str) -> str:
        said = text.decode(errors="replace") if isinstance(text, bytes) else text
        return f"{code} {said.replace(self._password, '***') if self._password else said}"[:200]


def _sender(given: str) -> Address:
    """`name@domain`, or `Some Name <name@domain>`."""
    named = re.fullmatch(r"([^<>]*)<([^<>]*)>", given)
    name, address = named.groups() if named else ("", given)
    if not name.isprintable():
        raise BadSetting("sender", "the name must be one line of text")
    local, _, domain = mailbox("sender", address).partition("@")
    return Address(name.strip().strip('"'), local, domain)
