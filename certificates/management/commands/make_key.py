from typing import Any

from django.core.management import BaseCommand

from certificates import keys


class Command(BaseCommand):
    help = "Makes the laboratory's first signing key. `metrology init` calls it."

    def handle(self, *args: Any, **options: Any) -> None:
        keys.current()
