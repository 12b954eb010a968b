"""The index of trigrams. It only names candidates, so without it a search is slower, and finds the same.

Triggers keep it, whatever writes the rows. It is no part of the records, and can be made again at any time.
"""

import logging
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from itertools import product
from typing import Any

from django.apps import apps
from django.db import DatabaseError, connection, transaction

from metrology.web.search.columns import INDEXED
from metrology.web.search.tables import PREFIX, Table
from metrology.web.search.words import cases, condition

log = logging.getLogger(__name__)


def candidates(label: str, words: Sequence[str], most: int) -> list[int] | None:
    """The keys of the newest records that may hold all the words. None if the index cannot tell."""
    if label not in INDEXED or not words or not _is_kept(table := _table(label)):
        return None
    is_sqlite, long = connection.vendor == "sqlite", [word for word in words if len(word) >= 3]
    if not long:
        return _holding_short(table, words[0], most) if is_sqlite else None
    # The plus keeps SQLite's index from judging LIKE and GLOB itself.
    tests = [condition("+words" if is_sqlite else "words", word) for word in long]
    tests += [(f"{table.name} MATCH %s", _trigrams(long))] * is_sqlite
    key, (conditions, values) = "rowid" if is_sqlite else "id", zip(*tests, strict=True)
    return _column(
        f"SELECT {key} FROM {table.name} WHERE {' AND '.join(conditions)} ORDER BY {key} DESC LIMIT {most}",
        values,
    )


def install(**_: Any) -> None:
    """After every `migrate`. Makes what is missing, from the records."""
    for table in map(_table, INDEXED):
        if _is_kept(table):
            continue
        try:
            with transaction.atomic(), connection.cursor() as cursor:
                for statement in table.statements():
                    cursor.execute(statement)
        except DatabaseError as error:  # such as a PostgreSQL without pg_trgm
            log.warning("%s cannot be made, so searching many records is slow: %s", table.name, error)


def remove() -> None:
    """Drops the triggers. `install` then fills the index anew."""
    with connection.cursor() as cursor:
        for name in _triggers():
            is_sqlite = connection.vendor == "sqlite"
            cursor.execute(f"DROP TRIGGER {name}" if is_sqlite else f"DROP FUNCTION {name} CASCADE")


def make_way(plan: Any = None, **_: Any) -> None:
    """Before a migration: neither database alters a table freely while a trigger names it."""
    if plan:
        remove()


@contextmanager
def suspended() -> Iterator[None]:
    """For loading many rows: one filling afterwards is several times quicker than a trigger for each."""
    remove()
    yield
    install()


def _is_kept(table: Table) -> bool:
    return table.triggers.keys() <= _triggers()


@cache
def _table(label: str) -> Table:
    return Table(apps.get_model(label))


def _triggers() -> set[str]:
    found = _column(
        "SELECT name FROM sqlite_master WHERE type = 'trigger'"
        if connection.vendor == "sqlite"
        else "SELECT tgname FROM pg_trigger WHERE tgenabled = 'A' AND pg_table_is_visible(tgrelid)"
    )
    return {name for name in found if name.startswith(PREFIX)}


def _column(query: str, values: Sequence[str] = ()) -> list[Any]:
    with connection.cursor() as cursor:
        cursor.execute(query, values)
        return [value for (value,) in cursor.fetchall()]


def _holding_short(table: Table, word: str, most: int) -> list[int] | None:
    """By the trigrams that begin with it. These are in no order of records, so a part is of no use."""
    if any(one.lower() != one.upper() and not one.isascii() for one in word):
        return None
    ends = [word.lower(), f"{word.lower()}\U0010ffff\U0010ffff"]
    found = _column(f"SELECT doc FROM {table.name}_terms WHERE term >= %s AND term <= %s LIMIT {most}", ends)
    return found if len(found) < most else None


def _trigrams(words: Sequence[str]) -> str:
    """SQLite folds case by an old table of Unicode, so each spelling beyond ASCII is asked for."""

    def spellings(trigram: str) -> str:
        spelt = product(*(one if one.isascii() else cases(one) for one in trigram))
        return " OR ".join('"{}"'.format("".join(one).replace('"', '""')) for one in spelt)

    found = dict.fromkeys(word[start : start + 3] for word in words for start in range(len(word) - 2))
    return " AND ".join(f"({spellings(trigram)})" for trigram in found)
