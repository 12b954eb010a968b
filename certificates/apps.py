from django.apps import AppConfig


class CertificatesConfig(AppConfig):
    name = "certificates"

    def ready(self) -> None:
        from certificates import recomputing
        from metrology.jobs.queue import HANDLERS

        HANDLERS[recomputing.KIND] = recomputing.HANDLER
