"""`metrology audit`: the check of the trail, the records and the files."""

from argparse import Namespace

from django.core.management import call_command

from methods.refusal import Refusal
from metrology import home
from metrology.commands.opening import open_database


def audit(arguments: Namespace) -> int:
    if home.identity() is None:
        raise Refusal(f"{home.folder()} holds no laboratory.")
    open_database(migrate=False)
    call_command("check_integrity", copies=arguments.copies, heads=arguments.head)
    return 0
