"""`metrology demo`: the example laboratory."""

import os
import tempfile
from argparse import Namespace
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from django.core.management import call_command
from django.db import connections

from instruments.simulators.bench.laboratory import simulating
from methods.refusal import Refusal
from metrology import home
from metrology.commands.listening import listen, run
from metrology.commands.opening import open_database


def demo(arguments: Namespace) -> int:
    with _demo_folder():
        open_database()
        from metrology.jobs.worker import background

        server = None if arguments.export else listen("127.0.0.1", arguments.port)
        with simulating() as instruments, background():
            address = f"http://127.0.0.1:{server.effective_port if server else arguments.port}"
            call_command("fill_demo", export=arguments.export, instruments=instruments, address=address)
            if server:
                print(f"The demo is at {address}/  (Ctrl+C stops it)")
                run(server)
    return 0


@contextmanager
def _demo_folder() -> Iterator[None]:
    """Apart from any real data: never the default folder, nor a configured database or broker."""
    for name in (
        "DATABASE_URL",
        "CELERY_BROKER_URL",
        "METROLOGY_HOSTS",
        "METROLOGY_FILES",
        "METROLOGY_URL",
        "METROLOGY_PROXY",
    ):
        os.environ.pop(name, None)
    with ExitStack() as stack:
        if not os.environ.get("METROLOGY_HOME"):
            scratch = tempfile.TemporaryDirectory(prefix="metrology-demo-", ignore_cleanup_errors=True)
            os.environ["METROLOGY_HOME"] = stack.enter_context(scratch)
        existing = home.identity()
        if not existing.demo if existing else (home.folder() / home.DATABASE).exists():
            raise Refusal(f"{home.folder()} holds a real laboratory. Unset METROLOGY_HOME to run the demo.")
        if existing is None:
            home.create(demo=True)
        yield
        connections.close_all()
