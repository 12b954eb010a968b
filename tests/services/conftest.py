"""Laboratories of real processes. They need TEST_DATABASE_URL and TEST_BROKER_URL."""

import os
import uuid
from contextlib import closing
from urllib.parse import urlsplit

import psycopg
import pytest

from studies.live.processes import Laboratory
from studies.live.staff import Staff


def staffed(laboratory):
    ready = [process.wait_until_ready() for process in laboratory.processes]
    laboratory.staff = Staff.hired([process.address for process in ready if process.address])
    return laboratory


@pytest.fixture(scope="session")
def on_sqlite(tmp_path_factory):
    with Laboratory(tmp_path_factory.mktemp("embedded")) as laboratory:
        laboratory.serve()
        yield staffed(laboratory)


@pytest.fixture(scope="session")
def on_postgresql(tmp_path_factory):
    """Two web servers and a worker, with Redis between them."""
    server, name = os.environ["TEST_DATABASE_URL"], f"live_{uuid.uuid4().hex}"
    urls = {
        "DATABASE_URL": urlsplit(server)._replace(path=f"/{name}").geturl(),
        "CELERY_BROKER_URL": os.environ["TEST_BROKER_URL"],
    }
    with closing(psycopg.connect(server, autocommit=True)) as connection:
        connection.execute(f"CREATE DATABASE {name}")
        try:
            with Laboratory(tmp_path_factory.mktemp("services"), **urls) as laboratory:
                laboratory.serve()
                laboratory.serve()
                laboratory.start("worker")
                yield staffed(laboratory)
        finally:
            connection.execute(f"DROP DATABASE {name} WITH (FORCE)")
