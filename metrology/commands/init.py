"""`metrology init`: an empty laboratory with its first administrator."""

import getpass
import sys
from argparse import Namespace

from django.core.exceptions import ValidationError
from django.core.management import call_command

from methods.refusal import Refusal
from metrology import home
from metrology.commands.opening import open_database


def init(arguments: Namespace) -> int:
    if (existing := home.identity()) and existing.demo:
        raise Refusal(f"{home.folder()} holds the demo. Set METROLOGY_HOME to another folder.")
    if existing is None:
        home.create(demo=False)
    open_database()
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
