"""Tells a service that is away, and will be back, from a fault in the work itself."""

import sqlite3

from django.db import InterfaceError, OperationalError

from methods.refusal import Refusal

DATABASE = "The database cannot be reached, or is too busy."
_SQLITE = (
    sqlite3.SQLITE_BUSY,
    sqlite3.SQLITE_LOCKED,
    sqlite3.SQLITE_FULL,
    sqlite3.SQLITE_IOERR,
    sqlite3.SQLITE_CANTOPEN,
)
_POSTGRESQL = ("08", "40", "53", "57", "58")  # connection, deadlock, resources, shutdown, input and output


class Outage(Refusal):
    """Nothing is wrong with what was asked, and it can be asked again."""


def cause(error: BaseException | None) -> str | None:
    """What is away, if that is behind this error. The text holds no address and no password."""
    if isinstance(error, Outage):
        return str(error)
    if isinstance(error, Refusal):  # `at` puts a plain refusal in the place of any other
        return cause(error.__context__)
    if isinstance(error, InterfaceError):
        return DATABASE
    if not isinstance(error, OperationalError):
        return None
    if isinstance(error.__cause__, sqlite3.Error):
        return DATABASE if getattr(error.__cause__, "sqlite_errorcode", 0) & 0xFF in _SQLITE else None
    state = getattr(error.__cause__, "sqlstate", None)
    return DATABASE if state is None or state.startswith(_POSTGRESQL) else None
