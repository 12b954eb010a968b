"""One process at a time migrates or restores. A lock ends with its process, however that ends."""

import sqlite3
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, closing, contextmanager, suppress

from django.db import Error, connection

from methods.refusal import Refusal
from metrology import home

FILE = "migrating.lock"
PAUSE, QUIET_TRIES = 0.1, 20
_ADVISORY = 0x6D696772


def on_the_database() -> AbstractContextManager[None]:
    return _in_the_folder() if connection.vendor == "sqlite" else _on_the_server()


@contextmanager
def _in_the_folder() -> Iterator[None]:
    """An empty SQLite file, since SQLite knows how to lock on every system."""
    path = home.folder() / FILE

    def take() -> bool:
        try:
            lock.execute("BEGIN IMMEDIATE")
        except sqlite3.Error as error:
            if error.sqlite_errorcode != sqlite3.SQLITE_BUSY:
                raise Refusal(f"{path} cannot be locked ({error}). Delete it.") from None
            return False
        return True

    try:
        lock = sqlite3.connect(path, timeout=0, isolation_level=None)
    except sqlite3.Error as error:
        raise Refusal(f"{path} cannot be written ({error}). See to the folder's rights.") from None
    with closing(lock):
        _wait(take)
        yield


@contextmanager
def _on_the_server() -> Iterator[None]:
    def call(function: str) -> bool:
        with connection.cursor() as cursor:
            cursor.execute(f"SELECT {function}(%s)", [_ADVISORY])
            return cursor.fetchone()[0]

    # A statement that waited for the lock would deadlock with an index that is built concurrently.
    _wait(lambda: call("pg_try_advisory_lock"))
    try:
        yield
    finally:
        with suppress(Error):  # a lost connection has lost the lock too
            call("pg_advisory_unlock")


def _wait(take: Callable[[], bool]) -> None:
    tries = 0
    while not take():
        if (tries := tries + 1) == QUIET_TRIES:
            print("Waiting for another process, which migrates or restores the database ...", file=sys.stderr)
        time.sleep(PAUSE)
