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

from ...engine import Message
from ...rules import quoted, suggestion
from .addresses import Addresses, mailbox
from .attempt import Attempt, Undelivered
from .letters import Templates
from .settings import EVERYONE, TIMEOUT, BadSetting, is_host, seconds, served, verifying

_SECURITY = ("starttls", "tls", "none")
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


class SmtpChannel:
    """Hands each message to a mail server. `security` is `starttls`, `tls` (implicit) or `none`."""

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
    ) -> None:
        if not is_host(host):
            raise BadSetting("host", "give a host name or an IP address alone, with no port")
        if not 0 < port < 65536:
            raise BadSetting("port", "give a number from 1 to 65535")
        if security not in _SECURITY:
            hint = suggestion(security, _SECURITY)
            raise BadSetting("security", f"use one of {', '.join(_SECURITY)}{hint}")
        if bool(username) != bool(password):
            missing = "password" if username else "username"
            raise BadSetting(missing, "is missing; a login needs both username and password")
        for key, value in ("username", username or ""), ("password", password or ""):
            if not (value.isascii() and value.isprintable()):
                raise BadSetting(key, "use printable ASCII only")
        if password and security == "none":
            raise BadSetting("security", "a password is never sent without TLS")
        self._host, self._port, self._security = host, port, security
        self._tls = None if security == "none" else verifying(ca_file)
        self._login = (username, password) if username and password else None
        self._sender, self._addresses = _sender(sender), addresses
        self._recipients, self._timeout = served(recipients), seconds(timeout)
        self._templates = templates or Templates()

    def __call__(self, message: Message) -> bool:
        recipient, to = message.recipient, self._addresses.of(message)
        if recipient not in self._recipients or (recipient == "operator" and not to):
            return False
        if not to:
            # Not False: a copy in a folder would then start the clock of a user who was never told.
            who = f"user {quoted(message.notice.user)}" if recipient == "user" else "the Authority"
            raise Undelivered(f"{who} has no address; add one under [recipients] in the config")
        attempt = Attempt(f"{self._host}:{self._port}", self._timeout)
        attempt.run(lambda: self._send(attempt, self._mail(message, to), to))
        return True

    def _mail(self, message: Message, to: Sequence[str]) -> bytes:
        subject, body = self._templates.render(message)
        mail = EmailMessage(_SEVEN_BIT)
        mail["From"] = self._sender
        mail["To"] = ", ".join(to)
        # The library would decode an encoded word in a user's name, line breaks and all.
        mail["Subject"] = subject.replace("=?", "= ?")
        mail["Date"] = message.notice.issued_at
        mail["Message-ID"] = f"<{message.id}@{self._sender.domain}>"
        mail["Auto-Submitted"] = "auto-generated"
        mail.set_content(body, cte="quoted-printable")
        return mail.as_bytes()

    def _send(self, attempt: Attempt, mail: bytes, to: Sequence[str]) -> None:
        implicit = self._tls if self._security == "tls" else None
        try:
            with closing(_Session(attempt, self._host, self._port, implicit)) as session:
                self._open(session)
                self._hand_over(session, mail, to)
                # The server has the mail, so a rude goodbye is no failure.
                with suppress(OSError):
                    session.putcmd("quit")
        except smtplib.SMTPAuthenticationError as error:
            # Its own words may repeat what we sent.
            raise ConnectionError(f"the login was refused ({error.smtp_code})") from None
        except smtplib.SMTPResponseException as error:
            said = self._reply(error.smtp_code, error.smtp_error)
            raise ConnectionError(f"the server answered {said}") from None

    def _open(self, session: _Session) -> None:
        session.greet()
        if self._security == "starttls":
            if not session.has_extn("starttls"):
                raise ConnectionError("the server does not offer STARTTLS, so nothing was sent")
            session.starttls(context=self._tls)
            session.greet()
        if self._login:
            session.login(*self._login)

    def _hand_over(self, session: _Session, mail: bytes, to: Sequence[str]) -> None:
        """To all addresses or none, so that one bad address does not flood the others."""
        self._accepted("the sender", *session.mail(self._sender.addr_spec))
        for address in to:
            self._accepted(address, *session.rcpt(address))
        try:
            self._accepted("the message", *session.data(mail))
        except smtplib.SMTPDataError as error:
            said = self._reply(error.smtp_code, error.smtp_error)
            raise Undelivered(f"the server refused the message: {said}") from None

    def _accepted(self, what: str, code: int, text: bytes) -> None:
        if not 200 <= code < 300:
            raise Undelivered(f"the server refused {what}: {self._reply(code, text)}")

    def _reply(self, code: int, text: bytes | str) -> str:
        said = text.decode(errors="replace") if isinstance(text, bytes) else text
        return f"{code} {said.replace(self._login[1], '***') if self._login else said}"[:200]


def _sender(given: str) -> Address:
    """`name@domain`, or `Some Name <name@domain>`."""
    named = re.fullmatch(r"([^<>]*)<([^<>]*)>", given)
    name, address = named.groups() if named else ("", given)
    if not name.isprintable():
        raise BadSetting("sender", "the name must be one line of text")
    local, _, domain = mailbox("sender", address).partition("@")
    return Address(name.strip().strip('"'), local, domain)
