"""A live book on a clock that the test moves, and channels to give it."""

import json
from io import BytesIO

from delivery.servers import HOST, SECRET
from pypdf import PdfReader
from story import Clock, Story, events

from gridcover.backoffice.delivery import Addresses, SmtpChannel, WebhookChannel
from gridcover.engine import Book, load_rulebook

ADDRESSES = {
    "users": {"acme": "credit@acme.test"},
    "authority": "cover@authority.test",
    "operator": "desk@networks.test",
}


class Office(Story):
    def __init__(self, database, rulebook, channels, clock=None):
        self.clock = clock or Clock("2026-03-02T10:00", load_rulebook(rulebook).zone.key)
        super().__init__(Book.open(database, rulebook, clock=self.clock, channels=channels))

    def record(self, text):
        return self.book.submit(events(text, self.book.rulebook.name))

    def go_to(self, time):
        """Does what a worker would on waking at this time, and counts the messages sent."""
        self.clock.set(time)
        self.book.tick()
        return self.book.deliver()

    def run_to(self, time):
        """Wakes for each deadline on the way."""
        self.book.deliver()
        end = Clock(time, self.clock.zone.key).now
        while (due := self.book.next_deadline()) and due < end:
            self.go_to(due.replace(tzinfo=None).isoformat())
        self.go_to(time)

    def notice(self, kind):
        (found,) = (notice for notice in self.book.notices() if notice.kind == kind)
        return found


class Tray:
    """A host's own channel. It fails for the messages that `fails` picks."""

    def __init__(self, fails=lambda message: False):
        self.fails, self.tried, self.messages = fails, [], []

    def __call__(self, message):
        self.tried.append(message)
        if self.fails(message):
            raise RuntimeError("the tray is full")
        self.messages.append(message)

    def kinds(self, recipient="user"):
        return [m.notice.kind for m in self.messages if m.recipient == recipient]


def webhook(server, **options):
    return WebhookChannel(server.url, SECRET, allow_http=True, **options)


def smtp(server, addresses=ADDRESSES, **options):
    options.setdefault("sender", "Credit Control <credit@networks.test>")
    return SmtpChannel(HOST, server.port, addresses=Addresses(**addresses), **options)


def posted(server):
    return [json.loads(body)["data"] for _, _, body in server.requests]


def printed(pdf):
    """A PDF's words, on one line."""
    return " ".join(" ".join(p.extract_text() for p in PdfReader(BytesIO(pdf)).pages).split())


def about(message, user, name=None):
    """The same message for another user."""
    notice = message.notice.model_copy(update={"user": user})
    return message.model_copy(update={"notice": notice, "user_name": name})
