from django.apps import AppConfig
from django.db.models.signals import post_save


class RunsConfig(AppConfig):
    name = "metrology.runs"

    def ready(self) -> None:
        from metrology.jobs.queue import HANDLERS
        from metrology.runs import evaluating, history

        HANDLERS[evaluating.KIND] = evaluating.HANDLER
        for model in ("register.Asset", "register.OutsideCalibration", "runs.Run"):
            post_save.connect(history.keep_due, sender=model)
