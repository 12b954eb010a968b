from django.apps import AppConfig


class CertificatesConfig(AppConfig):
    name = "certificates"

    def ready(self) -> None:
        from certificates import keys, recomputing
        from certificates.auditing import integrity
        from metrology.agenda.sections import EXPIRING
        from metrology.jobs.queue import HANDLERS

        HANDLERS.update({module.KIND: module.HANDLER for module in (recomputing, integrity)})
        EXPIRING.append(keys.expiring)
