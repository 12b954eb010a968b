from django.apps import AppConfig
from django.db.models.signals import post_migrate, post_save, pre_migrate


class RunsConfig(AppConfig):
    name = "metrology.runs"

    def ready(self) -> None:
        from metrology.jobs.queue import HANDLERS
        from metrology.runs import evaluating, history
        from metrology.web.search import index

        HANDLERS[evaluating.KIND] = evaluating.HANDLER
        for model in ("register.Asset", "register.OutsideCalibration", "runs.Run"):
            post_save.connect(history.keep_due, sender=model)
        pre_migrate.connect(index.make_way, sender=self)
        post_migrate.connect(index.install, sender=self)
