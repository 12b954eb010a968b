from django.apps import AppConfig


class AgendaConfig(AppConfig):
    name = "metrology.agenda"

    def ready(self) -> None:
        from metrology.agenda import digest
        from metrology.jobs.queue import CHORES, HANDLERS

        HANDLERS[digest.KIND] = digest.HANDLER
        CHORES.append(digest.start_if_due)
