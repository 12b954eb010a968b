"""Sets Django up on the data folder and its database."""

import gc
import os

import django
from django.db import DatabaseError, connections

from methods.refusal import Refusal
from metrology import home
from metrology.backup import scaffold, schema, upgrading


def set_up() -> None:
    os.environ["DJANGO_SETTINGS_MODULE"] = "metrology.settings"
    # Loading makes many objects that live for ever, and the collector would visit them again and again.
    gc.set_threshold(50_000)
    django.setup()
    gc.freeze()


def connect() -> None:
    """To the database as it is, whatever migrations it has had."""
    set_up()
    try:
        connections["default"].ensure_connection()
    except DatabaseError as error:
        raise Refusal(f"the database cannot be opened: {error}") from None
    scaffold.refuse_a_half_restored_database()


def open_database(migrate: bool = True, may_be_empty: bool = True) -> None:
    connect()
    if not (migrate and may_be_empty) and not schema.applied():
        raise no_laboratory()
    if migrate:
        upgrading.migrate()
    else:
        upgrading.refuse_if_behind()


def open_laboratory(migrate: bool = True) -> None:
    if (existing := home.identity()) is None:
        raise no_laboratory()
    if existing.demo:
        raise Refusal(f"{home.folder()} holds the demo. Start it with `metrology demo`.")
    open_database(migrate, may_be_empty=False)
    from metrology.accounts.founding import is_founded, refuse_demo_accounts

    if not is_founded():
        raise no_laboratory()
    refuse_demo_accounts()


def no_laboratory() -> Refusal:
    home.refuse_if_half_restored()
    if home.identity():
        return Refusal(
            f"the database of {home.folder()} holds no laboratory. See that DATABASE_URL is as it was. "
            "Create one with `metrology init` only if there never was any."
        )
    return Refusal(f"{home.folder()} holds no laboratory. Create one with `metrology init`.")
