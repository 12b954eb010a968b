"""Sets Django up on the data folder and its database."""

import gc
import os

import django
from django.core.management import call_command
from django.db import OperationalError, connections

from methods.refusal import Refusal
from metrology import home


def open_database(migrate: bool = True) -> None:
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


def open_laboratory(migrate: bool = True) -> None:
    missing = Refusal(f"{home.folder()} holds no laboratory. Create one with `metrology init`.")
    if (existing := home.identity()) is None:
        raise missing
    if existing.demo:
        raise Refusal(f"{home.folder()} holds the demo. Start it with `metrology demo`.")
    open_database(migrate)
    from metrology.accounts.founding import is_founded, refuse_demo_accounts

    if not is_founded():
        raise missing
    refuse_demo_accounts()
