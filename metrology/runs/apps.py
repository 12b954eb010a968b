from django.apps import AppConfig


class RunsConfig(AppConfig):
    name = "metrology.runs"

    def ready(self) -> None:
        from metrology.jobs.queue import HANDLERS
        from metrology.runs import evaluating

        HANDLERS[evaluating.KIND] = evaluating.HANDLER
