"""The two set-ups, and a look straight into their databases."""

import sqlite3
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import psycopg

from metrology.home import DATABASE
from studies.live.processes import Laboratory, Process
from studies.live.servers import PostgreSQL, Redis

EMBEDDED, SERVICES = "embedded", "services"
LEASE = 4  # s, in place of 20, so that the study need not wait


@dataclass(frozen=True)
class Site:
    laboratory: Laboratory
    servers: list[Process]
    workers: list[Process]
    database: PostgreSQL | None = None
    broker: Redis | None = None

    @contextmanager
    def connection(self) -> Iterator[Any]:
        """Nothing is ever committed through it."""
        if self.database:
            with closing(psycopg.connect(self.database.url)) as postgresql:
                yield postgresql
        else:
            with closing(sqlite3.connect(self.laboratory.home / DATABASE, timeout=60)) as sqlite:
                yield sqlite

    def busy_workers(self) -> list[Process]:
        """An idle worker holds no connection to PostgreSQL."""
        if not self.database:
            return self.workers
        with self.connection() as database:
            names = {name for (name,) in database.execute("SELECT application_name FROM pg_stat_activity")}
        return [worker for worker in self.workers if worker.environment["PGAPPNAME"] in names]


@contextmanager
def opened(kind: str, folder: Path) -> Iterator[Site]:
    lease = {"METROLOGY_LEASE_SECONDS": str(LEASE)}
    with ExitStack() as stack:
        if kind == EMBEDDED:
            laboratory = stack.enter_context(Laboratory(folder, **lease))
            site = Site(laboratory, server := [laboratory.serve()], server)
        else:
            database, broker = PostgreSQL(folder), Redis(folder)
            for service in (database, broker):
                stack.callback(service.stop)
                service.start()
            urls = {"DATABASE_URL": database.url, "CELERY_BROKER_URL": broker.url}
            laboratory = stack.enter_context(Laboratory(folder, **lease, **urls))
            servers = [laboratory.serve() for _ in range(2)]
            workers = [laboratory.start("worker", PGAPPNAME=f"worker {number}") for number in range(2)]
            site = Site(laboratory, servers, workers, database, broker)
        for process in laboratory.processes:
            process.wait_until_ready()
        yield site
