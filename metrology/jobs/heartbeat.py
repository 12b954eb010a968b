"""Which workers live. They tell the database, which every computer reaches."""

import socket
import uuid
from collections.abc import Collection

from django.conf import settings
from django.db.models import QuerySet
from django.utils import timezone

from methods.refusal import Refusal
from metrology.celery import queue_name
from metrology.jobs.lease import LEASE
from metrology.jobs.models import Heartbeat

_PROCESS = uuid.uuid4().hex


def beat(queues: Collection[str]) -> None:
    now = timezone.now()
    for queue in queues:
        if not Heartbeat.objects.filter(process=_PROCESS, queue=queue).update(at=now):
            Heartbeat.objects.filter(at__lt=now - LEASE).delete()
            Heartbeat.objects.create(process=_PROCESS, queue=queue, computer=socket.gethostname(), at=now)


def end() -> None:
    Heartbeat.objects.filter(process=_PROCESS).delete()


def living(bench: bool) -> QuerySet[Heartbeat]:
    return Heartbeat.objects.filter(queue=queue_name(bench), at__gte=timezone.now() - LEASE)


def require_bench() -> None:
    if not settings.EMBEDDED_WORKER and not living(bench=True).exists():
        raise Refusal(
            "No worker serves the instruments. Start `metrology worker --bench` on the computer at the bench."
        )


def refuse_second_bench() -> None:
    """An address such as GPIB::4 means another instrument on another computer."""
    if other := living(bench=True).exclude(computer=socket.gethostname()).first():
        raise Refusal(
            f"{other.computer} serves the instruments already, and only one computer can. "
            f"Stop its worker, and wait {LEASE.seconds} s."
        )
