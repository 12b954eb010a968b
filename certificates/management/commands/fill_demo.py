from collections.abc import Callable
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError, CommandParser

from certificates import evidence, keys
from certificates.demo import history, instruments, methods_compared, paper, simulated
from certificates.demo.staff import PASSWORD, USERNAMES, Staff
from certificates.models import Certificate
from methods.refusal import Refusal
from metrology.accounts.founding import is_founded
from metrology.audit import trail
from metrology.audit.models import Entry
from metrology.register import files
from metrology.terminal import Pace

FILLED = "filled the demo"


class Command(BaseCommand):
    help = "Fills the demo laboratory. `metrology demo` calls it, with a worker and simulators running."
    stealth_options = ("instruments", "address")

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--export", type=Path)

    def handle(self, *args: Any, export: Path | None, **options: Any) -> None:
        if not settings.DEMO:
            raise CommandError("This is a real laboratory, and takes no demo data.")
        if not is_founded():
            self.stdout.write("Computing the demo's certificates ...")
            staff = Staff(options["address"])
            parts: dict[str, Callable[[Staff], object]] = {
                "Two years of an ageing sensor": history.fill,
                "The two sensors of Brionizio et al.": paper.fill,
                "The simulated instruments": lambda staff: instruments.register(
                    staff, options["instruments"]
                ),
                "A hot ball with its whole chain": simulated.fill,
                "One lot by the other three methods": methods_compared.fill,
                "Drafts to acquire": instruments.drafts,
            }
            pace = Pace()
            for done, (step, fill) in enumerate(parts.items()):
                pace(done / len(parts), step)
                fill(staff)
            trail.write(FILLED)
        instruments.readdress(options["instruments"])
        if not Entry.objects.filter(action=FILLED).exists():
            raise Refusal(f"the demo in {settings.HOME} was left half filled. Delete that folder.")
        if export is None:
            self.stdout.write(f"Log in as {', '.join(USERNAMES)}. The password is: {PASSWORD}")
            return
        try:
            export.mkdir(parents=True, exist_ok=True)
            for certificate in Certificate.objects.order_by("sequence"):
                for file in (certificate.pdf, certificate.dcc):
                    (export / file.name).write_bytes(files.content(file))
                with (export / f"{certificate.number}.zip").open("wb") as bundle:
                    evidence.write(certificate, bundle)
                self.stdout.write(
                    f"{export / certificate.pdf.name}: {certificate.run.title}, {certificate.status}"
                )
            (export / "lab-root.pem").write_bytes(keys.trust_file())
        except OSError as error:
            raise Refusal(f"{export} cannot be written ({error.strerror}).") from None
