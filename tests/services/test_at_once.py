"""Several people at once. These tests need TEST_DATABASE_URL: each thread has a connection of its own."""

import threading
from concurrent.futures import ThreadPoolExecutor

from django.db import connection

from certificates import review
from certificates.models import Certificate
from methods.refusal import Refusal
from metrology.audit.checking import chain_faults
from tests.laboratory import PASSWORD


def test_approvals_at_once_give_each_run_one_number(lab):
    assert connection.vendor == "postgresql"
    runs = [lab.formula() for _ in range(4)]
    for run in runs:
        lab.submit(run)
    attempts = [(run, review.token(run.result)) for run in runs * 2]
    together = threading.Barrier(len(attempts))

    def approve(attempt):
        together.wait()
        try:
            return review.approve(lab.manager.user, *attempt, PASSWORD).sequence
        except Refusal:
            return 0
        finally:
            connection.close()

    with ThreadPoolExecutor(len(attempts)) as pool:
        assert sorted(pool.map(approve, attempts)) == [0, 0, 0, 0, 1, 2, 3, 4]
    assert {certificate.run for certificate in Certificate.objects.all()} == set(runs)
    assert list(chain_faults()) == []
