"""The system's own failures go into the trail (ISO/IEC 17025, 7.11.3)."""

import logging
import sys
from datetime import timedelta
from typing import Any

from django.db import DatabaseError, models
from django.http import HttpRequest
from django.utils import timezone

from metrology.audit import trail
from metrology.audit.models import Entry

ACTION = "system failure"
REPEAT = timedelta(minutes=1)
log = logging.getLogger(__name__)


def note(message: str, record: models.Model | None = None) -> None:
    """A failure of no particular record is noted once a minute, so that it cannot flood the trail."""
    with trail.changing(trail.SYSTEM, message):
        alike = Entry.objects.filter(action=ACTION, reason=message, at__gte=timezone.now() - REPEAT)
        if record or not alike.exists():
            trail.write(ACTION, record)


def note_failed_request(request: HttpRequest | None = None, **_: Any) -> None:
    """By its route, since an address or an error's text may hold a secret."""
    route = request.resolver_match.route if request and request.resolver_match else "?"
    try:
        note(f"/{route} failed ({type(sys.exception()).__name__}). The cause is in the server's log.")
    except DatabaseError:
        log.exception("A failure could not be put into the trail")
