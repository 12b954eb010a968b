from django.apps import AppConfig


class AcquisitionConfig(AppConfig):
    name = "metrology.acquisition"

    def ready(self) -> None:
        from metrology.acquisition import connection_test, filing, job, safety
        from metrology.jobs.queue import HANDLERS

        HANDLERS.update({module.KIND: module.HANDLER for module in (job, filing, safety, connection_test)})
