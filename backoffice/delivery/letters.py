"""Finds the template for a letter, and fills it in."""

import traceback
from base64 import b32encode
from collections.abc import Iterable, Sequence
from datetime import datetime
from decimal import Context, Decimal, localcontext
from hashlib import sha256
from pathlib import Path
from typing import Any, NamedTuple

from jinja2 import TemplateNotFound, TemplateSyntaxError
from jinja2.sandbox import ImmutableSandboxedEnvironment

from ...engine import GridcoverError, Letter, Message
from . import layout
from .contacts import CONTACT_FIELDS, OPERATOR_FIELDS, lines, texts
from .environment import installed, languages, make_environment
from .template_checks import check

_GENERIC = "_generic.txt"
_SIGNATURE = "Credit Control"

_NAMES = (
    *("book", "clause", "currency", "edition", "facts", "issued_at", "kind", "meaning"),
    *("recipient", "reference", "rulebook", "signature", "subject", "user", "user_name"),
    *("contact", "notices", "operator", "our_reference", "printed", "total", "authority"),
)

# Of RFC 4648's alphabet, these two are taken for digits.
_LEGIBLE = str.maketrans("IO", "89")


class Rendered(NamedTuple):
    """`subject` is one line; `body` is plain text."""

    subject: str
    body: str


def gather(messages: Iterable[Message]) -> list[list[Message]]:
    """Those that make one letter: of one kind and instant, for one user and recipient."""
    letters: dict[object, list[Message]] = {}
    for message in messages:
        notice = message.notice
        key = message.book, message.recipient, notice.user, notice.kind, notice.issued_at
        letters.setdefault(key, []).append(message)
    return list(letters.values())


def letter_id(messages: Sequence[Message]) -> str:
    """The same on every attempt. A letter of one notice has that message's id."""
    if len(messages) == 1:
        return messages[0].id
    return "msg_" + sha256(" ".join(m.id for m in messages).encode()).hexdigest()[:32]


def reference(book: str, user: str, kind: str, issued_at: datetime) -> str:
    """Such as `7K3M-9QX2`. A withdrawal can work it out again, and so cite it."""
    digest = sha256(f"{book}\n{user}\n{kind}\n{issued_at.timestamp():.0f}".encode()).digest()
    code = b32encode(digest[:5]).decode().translate(_LEGIBLE)
    return f"{code[:4]}-{code[4:]}"


class Templates:
    """The built-in wording, with any overrides from `folder`, which are checked at once."""

    def __init__(
        self,
        folder: Path | str | None = None,
        *,
        signature: str = _SIGNATURE,
        logo: Path | str | None = None,
    ):
        self._folder = None if folder is None else Path(folder).absolute()
        self._signature = signature.strip()
        self._environments: dict[tuple[str, str, str], ImmutableSandboxedEnvironment] = {}
        self._logo: bytes | None = None
        if self._folder is not None:
            check(self._folder, _NAMES)
        if logo is not None:
            from .pdf import read_logo

            self._logo = read_logo(Path(logo))

    def render(self, message: Message) -> Rendered:
        """The first line that a template gives is the subject, and the rest the body."""
        letter = self.compose([message], pdf=False)
        return Rendered(letter.subject, letter.body)

    def compose(
        self, messages: Sequence[Message], addresses: Sequence[str] = (), *, pdf: bool = True
    ) -> Letter:
        """One letter for messages that `gather` put together."""
        first, language = messages[0], self._language(messages[0])
        environment, context = self._environment(first, language), self._context(messages, language)
        name = f"{first.notice.kind}.txt"

        def fill(*names: str, printed: bool = False) -> str:
            try:
                return environment.select_template(names).render(context, printed=printed)
            except Exception as error:  # an operator's template can raise anything
                place = _place(error) or names[0]
                raise GridcoverError(f"template {place}: {_cause(error)}") from None

        def words(printed: bool) -> tuple[str, str]:
            subject, _, body = fill(name, _GENERIC, printed=printed).strip().partition("\n")
            if not body.strip():
                cause = "it must give a subject line and then a body"
                raise GridcoverError(f"template {name}: {cause}")
            subject = "".join(c if c.isprintable() else " " for c in subject).strip()
            return subject, body.strip("\n") + "\n" + schedule

        # Added here, so that no override that was written for one notice can leave the others out.
        schedule = "\n" + fill("_schedule.txt").strip("\n") + "\n" if len(messages) > 1 else ""
        subject, body = words(printed=False)
        document = None
        if pdf:
            from .pdf import Sheet, draw

            to, particulars, page = fill("_heading.txt", printed=True).split("\n\n", 2)
            sheet = Sheet(
                sender=context["operator"]["name"] or context["signature"],
                sender_lines=_sender_lines(context["operator"]),
                logo=self._logo,
                to=to,
                particulars=particulars,
                page=page,
                language=language,
                issued_at=first.notice.issued_at,
            )
            document = draw(sheet, *words(printed=True))
        return Letter(
            reference=context["our_reference"],
            subject=subject,
            body=layout.plain(body),
            addresses=list(addresses),
            pdf=document,
        )

    def _environment(self, message: Message, language: str) -> ImmutableSandboxedEnvironment:
        key = message.rulebook, message.currency, language
        if key not in self._environments:
            self._environments[key] = make_environment(self._folder, *key)
        return self._environments[key]

    def _language(self, message: Message) -> str:
        """A kind that has no wording in the user's language goes wholly in English."""
        chosen = str(message.contact.get("language") or message.operator.get("language"))
        if chosen == "en" or chosen not in languages(message.rulebook):
            return "en"
        worded = self._environment(message, chosen).list_templates()
        return chosen if f"{message.notice.kind}.txt" in worded else "en"

    def _context(self, messages: Sequence[Message], language: str) -> dict[str, Any]:
        """Plain text only, so that a template can reach nothing else."""
        message = messages[0]
        notice, rulebook = message.notice, installed(message.rulebook)
        notices = [_item(one) for one in messages]
        unsigned = self._signature == _SIGNATURE and language == "de"
        return {
            "authority": texts(message.authority, CONTACT_FIELDS),
            "book": message.book,
            "clause": notice.clause,
            "contact": texts(message.contact, CONTACT_FIELDS),
            "currency": message.currency,
            "edition": rulebook.edition if rulebook else message.rulebook,
            "facts": notices[0]["facts"],
            "issued_at": notice.issued_at.isoformat(),
            "kind": notice.kind,
            "meaning": notice.meaning,
            "notices": notices,
            "operator": texts(message.operator, OPERATOR_FIELDS),
            "our_reference": reference(message.book, notice.user, notice.kind, notice.issued_at),
            "recipient": message.recipient,
            "reference": notice.id,
            "rulebook": message.rulebook,
            "signature": "Risikomanagement" if unsigned else self._signature,
            "subject": notice.subject or "",
            "total": _total(messages),
            "user": " ".join(notice.user.splitlines()),
            "user_name": " ".join((message.user_name or notice.user).splitlines()),
        }


def _item(message: Message) -> dict[str, Any]:
    notice, facts = message.notice, dict(message.notice.facts)
    if "withdrawn_kind" in facts:
        then = datetime.fromisoformat(facts["withdrawn_issued_at"])
        cited = reference(message.book, notice.user, facts["withdrawn_kind"], then)
        facts["withdrawn_reference"] = cited
    return {"subject": notice.subject or "", "facts": facts}


def _total(messages: Sequence[Message]) -> str:
    """Of the notices' `amount`, where each has one."""
    try:
        # The host's own decimal context may round.
        with localcontext(Context(prec=60)):
            return str(sum(Decimal(message.notice.facts["amount"]) for message in messages))
    except (KeyError, ArithmeticError):
        return ""


def _sender_lines(operator: dict[str, str]) -> tuple[str, ...]:
    return tuple(filter(None, (*lines(operator["address"]), operator["phone"], operator["email"])))


def _place(error: Exception) -> str | None:
    frames = [f for f in traceback.extract_tb(error.__traceback__) if f.filename.endswith(".txt")]
    return f"{Path(frames[-1].filename).name}, line {frames[-1].lineno}" if frames else None


def _cause(error: Exception) -> str:
    if isinstance(error, TemplateNotFound):
        return f"{error.name} is not found among the templates"
    text = error.message if isinstance(error, TemplateSyntaxError) else str(error)
    missing = "'dict object' has no attribute"
    return (text or type(error).__name__).replace(missing, "this notice has no fact")
