from typing import Any

from django.apps import AppConfig
from django.core.signals import got_request_exception
from django.db.models.signals import post_migrate


class AuditConfig(AppConfig):
    name = "metrology.audit"

    def ready(self) -> None:
        from metrology.audit import failures

        post_migrate.connect(_guard_the_trail, sender=self)
        got_request_exception.connect(failures.note_failed_request)


def _guard_the_trail(plan: Any = None, **_: Any) -> None:
    from metrology.audit import failures, guard, trail

    if (added := guard.install()) and not plan and trail.head()[0]:
        failures.note(
            f"The trail's guard was missing from the database ({', '.join(added)}), and is put back."
        )
