from pathlib import Path
from typing import Any

from django.core.management import BaseCommand

from certificates.auditing import integrity
from certificates.signature.verifying import MAX_BYTES
from methods.refusal import Refusal
from metrology.terminal import Pace


class Command(BaseCommand):
    help = "Checks the trail, the records and the files. `metrology audit` calls it."
    stealth_options = ("copies", "heads")

    def handle(self, *args: Any, **options: Any) -> None:
        heads = [
            *map(_head_of, options.get("copies", ())),
            *map(integrity.Head.typed, options.get("heads", ())),
        ]
        count = 0
        for fault in integrity.faults(heads, Pace()):
            self.stdout.write(fault)
            count += 1
        self.stdout.write(
            f"{count} fault(s) in {integrity.extent()}." if count else f"Intact: {integrity.extent()}."
        )
        if count:
            raise SystemExit(1)


def _head_of(copy: Path) -> integrity.Head:
    try:
        with copy.open("rb") as file:
            return integrity.Head.of_pdf(file.read(MAX_BYTES), copy.name)
    except OSError as error:
        raise Refusal(f"{copy} cannot be read ({error.strerror}).") from None
