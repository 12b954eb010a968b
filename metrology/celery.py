"""Celery, on the broker of CELERY_BROKER_URL or else in this process's memory."""

import hmac
import os
from typing import Any

from celery import Celery
from django.conf import settings

BROKER_SECONDS = 2

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "metrology.settings")
app = Celery("metrology", include=["metrology.jobs.queue"])
app.config_from_object("django.conf:settings", namespace="CELERY")


def queue_name(bench: bool) -> str:
    """Laboratories may share a broker. A restored copy has its original's secret, but another database."""
    database = str(settings.DATABASES["default"]["NAME"])
    laboratory = hmac.new(settings.SECRET_KEY.encode(), f"queue {database}".encode(), "sha256").hexdigest()
    return f"metrology.{laboratory[:16]}.{'bench' if bench else 'jobs'}"


def _configuration() -> dict[str, Any]:
    networked = {
        "max_retries": 0,  # a request does not wait for the broker: the sweeper sends what it could not
        "socket_connect_timeout": BROKER_SECONDS,
        "socket_timeout": BROKER_SECONDS,
        "socket_keepalive": True,
        "health_check_interval": 10,
    }
    return {
        "broker_url": os.environ.get("CELERY_BROKER_URL") or "memory://localhost/",
        "broker_transport_options": {"polling_interval": 0.02} if settings.EMBEDDED_WORKER else networked,
        "broker_connection_timeout": BROKER_SECONDS,
        "broker_connection_retry_on_startup": True,
        "broker_connection_max_retries": None,
        "broker_channel_error_retry": True,
        # With a limit, Celery's blocking loop stands still for 2 s each time that it is reached.
        "worker_prefetch_multiplier": 0,
        "worker_enable_prefetch_count_reduction": False,
        "worker_cancel_long_running_tasks_on_connection_loss": True,  # none: each is acknowledged at once
        "worker_enable_remote_control": False,
        "task_ignore_result": True,
    }


app.add_defaults(_configuration)
