from django.apps import AppConfig


class AcquisitionConfig(AppConfig):
    name = "metrology.acquisition"

    def ready(self) -> None:
        from metrology.acquisition import connection_test, job, safety
        from metrology.jobs.queue import HANDLERS

        HANDLERS.update({module.KIND: module.HANDLER for module in (job, safety, connection_test)})
