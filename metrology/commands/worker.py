"""`metrology worker`: background jobs in a process of their own."""

import os
from argparse import Namespace

from methods.refusal import Refusal
from metrology.commands.listening import end_gently
from metrology.commands.opening import open_laboratory


def worker(arguments: Namespace) -> int:
    if not os.environ.get("CELERY_BROKER_URL"):
        raise Refusal("without CELERY_BROKER_URL, `metrology serve` runs the jobs itself.")
    open_laboratory(migrate=False)
    from metrology.jobs.worker import work

    end_gently()
    work(arguments.bench)
    return 0
