"""The daily e-mail: each person's agenda, where there is something on it."""

from datetime import date
from typing import Any
from urllib.parse import unquote, urlsplit

from django.conf import settings
from django.core import mail
from django.utils import timezone

from methods.evaluation import Progress
from methods.refusal import Refusal
from metrology.accounts.models import Laboratory, User
from metrology.agenda.sections import Section, sections
from metrology.audit import failures, trail
from metrology.jobs.models import Job
from metrology.jobs.queue import Handler, enqueue

KIND, HOUR = "digest", 6
_PORTS = {"smtp": 25, "smtp+tls": 587, "smtps": 465}
_WANTED = "mail needs METROLOGY_MAIL_FROM, and a METROLOGY_MAIL_URL like smtp+tls://user:password@host."


def start_if_due() -> None:
    """Once for each of the laboratory's days, however many processes ask."""
    if not settings.MAIL_URL or settings.DEMO:
        return
    now = timezone.now().astimezone(Laboratory.get().zone)
    todays = Job.objects.filter(kind=KIND, subject=now.toordinal())
    if now.hour >= HOUR and not todays.exists():
        with trail.changing():
            if not todays.exists():
                enqueue(KIND, now.toordinal(), trail.SYSTEM)


def server() -> dict[str, Any]:
    """From METROLOGY_MAIL_URL. A refusal never repeats it, since it holds a password."""
    try:
        url = urlsplit(settings.MAIL_URL)
        port = url.port or _PORTS[url.scheme]
    except (ValueError, KeyError):
        raise Refusal(_WANTED) from None
    if url.scheme not in _PORTS or not url.hostname or not settings.DEFAULT_FROM_EMAIL:
        raise Refusal(_WANTED)
    login = {"username": unquote(url.username or ""), "password": unquote(url.password or "")}
    return {
        "host": url.hostname,
        "port": port,
        "use_tls": url.scheme == "smtp+tls",
        "use_ssl": url.scheme == "smtps",
    } | login


def _send(ordinal: int, progress: Progress) -> list[str]:
    """Gives what went wrong. One address that is refused does not keep the others from their mail."""
    laboratory, faults = Laboratory.get(), []
    subject = " ".join(f"{laboratory.name}: what is waiting on {date.fromordinal(ordinal)}".split())
    connection = mail.get_connection(timeout=30, **server())
    for user in User.objects.filter(is_active=True).exclude(email=""):
        if filled := [section for section in sections(user) if section.items]:
            try:
                mail.send_mail(subject, _text(laboratory, filled), None, [user.email], connection=connection)
            except (OSError, ValueError) as error:
                faults.append(f"to {user.username} ({type(error).__name__})")
    return faults


def _text(laboratory: Laboratory, filled: list[Section]) -> str:
    lines = []
    for section in filled:
        lines.append(section.title.upper())
        for item in section.items:
            line = f"{item.name}{' (simulated)' * item.simulated}. {item.text}"
            line = f"{item.day} {item.badge}: {line}" if item.day else line
            lines += [" ".join(line.split()), f"  {laboratory.url(item.url)}"]
        lines += [f"More: {laboratory.url(section.url)}"] * section.has_more + [""]
    return "\n".join(lines)


def _store(_: int, faults: list[str]) -> None:
    if faults:
        _fail(0, ", ".join(faults))


def _fail(_: int, message: str) -> None:
    failures.note(f"The daily digest could not be sent: {message}")


HANDLER = Handler(_send, _store, _fail)
