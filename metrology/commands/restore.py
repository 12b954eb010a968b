"""`metrology restore`: a laboratory from its backup, into a new folder and an empty database."""

import os
from argparse import Namespace

from django.db import connections

from metrology import home
from metrology.backup import scaffold
from metrology.backup.archive import named
from metrology.commands.listening import end_gently
from metrology.commands.opening import set_up
from metrology.terminal import Pace


def restore(arguments: Namespace) -> int:
    scaffold.refuse_a_used_folder()
    os.environ.pop("CELERY_BROKER_URL", None)  # another laboratory's workers may be listening there
    set_up()
    from metrology.backup import restoring

    end_gently()
    try:
        done = restoring.restore(arguments.file, arguments.last_number, arguments.incomplete, Pace())
    except SystemExit:
        return 1
    finally:
        connections.close_all()  # SQLite then moves its log into the database's file
    contents = done.contents
    print(f"{contents.laboratory} is restored in {home.folder()}, as it was on {contents.when}.")
    for line in named(done.damage):
        print(line)
    if done.ended_jobs:
        print(
            "Instruments were in use then. That work is ended, and none was touched: see that they are off."
        )
    print(
        f"The backup's last certificate is {contents.last_certificate or 'none'}. "
        f"The next gets the running number {done.next_number}."
    )
    if arguments.last_number is None:
        print(
            "If any was issued after the backup, its number would be used AGAIN. In that case restore "
            "anew, with --last-number."
        )
    identity = home.identity()
    start = "demo" if identity and identity.demo else "serve"
    print(f"Check it with `metrology audit`, and start it with `metrology {start}`.")
    return 0
