"""The commands that need a laboratory. Django is set up only once its folder is settled."""

import gc
import getpass
import os
import signal
import socket
import sys
import tempfile
from argparse import Namespace
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

import django
from django.core.exceptions import ValidationError
from django.core.management import call_command
from django.db import OperationalError, connections

from instruments.simulators.bench.laboratory import simulating
from methods.refusal import Refusal
from metrology import home

MAX_REQUEST_BYTES = 250_000_000


def init(arguments: Namespace) -> int:
    if (existing := home.identity()) and existing.demo:
        raise Refusal(f"{home.folder()} holds the demo. Set METROLOGY_HOME to another folder.")
    if existing is None:
        home.create(demo=False)
    _open()
    from tzlocal import get_localzone_name

    from metrology.accounts.founding import found, is_founded

    if is_founded():
        raise Refusal(f"{home.folder()} already holds a laboratory. Start it with `metrology serve`.")
    name = arguments.name or _ask("Name of the laboratory", "--name")
    username = arguments.admin or _ask("User name of its administrator", "--admin")
    try:
        found(name, arguments.time_zone or get_localzone_name() or "UTC", username, _password())
    except ValidationError as error:
        raise Refusal(" ".join(error.messages) + " Run `metrology init` again.") from None
    call_command("make_key")
    print(f"The laboratory is in {home.folder()}. Start it with `metrology serve`, and log in as {username}.")
    return 0


def serve(arguments: Namespace) -> int:
    names = [socket.gethostname()] if arguments.host in ("0.0.0.0", "::") else [arguments.host]
    os.environ["METROLOGY_HOSTS"] = ",".join([os.environ.get("METROLOGY_HOSTS", ""), *names])
    _open_laboratory()
    from metrology.jobs.worker import background

    server = _listen(arguments.host, arguments.port)
    with background():
        port = getattr(server, "effective_port", arguments.port)  # a name may stand for several sockets
        print(f"The laboratory is at http://{names[0]}:{port}/  (Ctrl+C stops it)")
        _run(server)
    return 0


def worker(arguments: Namespace) -> int:
    if not os.environ.get("CELERY_BROKER_URL"):
        raise Refusal("without CELERY_BROKER_URL, `metrology serve` runs the jobs itself.")
    _open_laboratory(migrate=False)
    from metrology.jobs.worker import work

    _end_gently()
    work()
    return 0


def audit(arguments: Namespace) -> int:
    if home.identity() is None:
        raise Refusal(f"{home.folder()} holds no laboratory.")
    _open(migrate=False)
    call_command("check_integrity", copies=arguments.copies, heads=arguments.head)
    return 0


def demo(arguments: Namespace) -> int:
    with _demo_folder():
        _open()
        from metrology.jobs.worker import background

        server = None if arguments.export else _listen("127.0.0.1", arguments.port)
        with simulating() as instruments, background():
            address = f"http://127.0.0.1:{server.effective_port if server else arguments.port}"
            call_command("fill_demo", export=arguments.export, instruments=instruments, address=address)
            if server:
                print(f"The demo is at {address}/  (Ctrl+C stops it)")
                _run(server)
    return 0


@contextmanager
def _demo_folder() -> Iterator[None]:
    """Apart from any real data: never the default folder, nor a configured database or broker."""
    for name in ("DATABASE_URL", "CELERY_BROKER_URL", "METROLOGY_HOSTS"):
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


def _open(migrate: bool = True) -> None:
    os.environ["DJANGO_SETTINGS_MODULE"] = "metrology.settings"
    # Loading makes many objects that live for ever, and the collector would visit them again and again.
    gc.set_threshold(50_000)
    django.setup()
    gc.freeze()
    try:
        connections["default"].ensure_connection()
    except OperationalError as error:
        raise Refusal(f"the database cannot be opened: {error}") from None
    if migrate:
        call_command("migrate", verbosity=0)


def _open_laboratory(migrate: bool = True) -> None:
    missing = Refusal(f"{home.folder()} holds no laboratory. Create one with `metrology init`.")
    if (existing := home.identity()) is None:
        raise missing
    if existing.demo:
        raise Refusal(f"{home.folder()} holds the demo. Start it with `metrology demo`.")
    _open(migrate)
    from metrology.accounts.founding import is_founded

    if not is_founded():
        raise missing


def _listen(host: str, port: int) -> Any:
    from waitress.server import create_server

    from metrology.wsgi import application

    try:
        return create_server(
            application, host=host, port=port, threads=8, max_request_body_size=MAX_REQUEST_BYTES
        )
    except (OSError, ValueError, OverflowError) as error:
        raise Refusal(
            f"cannot listen on {host}, port {port} ({error}). Choose another with --port."
        ) from None


def _run(server: Any) -> None:
    _end_gently()
    server.run()


def _end_gently() -> None:
    """As Ctrl+C does, so that outputs are switched off. SIGHUP is a closed terminal."""
    for name in {"SIGTERM", "SIGHUP", "SIGBREAK"} & set(signal.Signals.__members__):
        if signal.getsignal(signal.Signals[name]) != signal.SIG_IGN:
            signal.signal(signal.Signals[name], lambda *_: sys.exit())


def _ask(question: str, flag: str) -> str:
    if not sys.stdin.isatty():
        raise Refusal(f"give {flag}, or run `metrology init` in a terminal.")
    return input(f"{question}: ").strip()


def _password() -> str:
    if not sys.stdin.isatty():
        return sys.stdin.readline().rstrip("\r\n")
    password = getpass.getpass("Password (10 characters or more): ")
    if getpass.getpass("The password again: ") != password:
        raise Refusal("the two passwords differ. Run `metrology init` again.")
    return password
