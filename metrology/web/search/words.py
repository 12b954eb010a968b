"""Whether a column holds a word, in any case. SQLite, and PostgreSQL in its C locale, fold only A to Z."""

import re
from typing import Any

from django.db import connection
from django.db.models import Field, Lookup

MAX_LENGTH, MAX_WORDS = 500, 10


def words_of(text: str) -> list[str]:
    return text.replace("\x00", "")[:MAX_LENGTH].split()[:MAX_WORDS]


def cases(letter: str) -> str:
    """The letter in each of its cases. Only Greek's sigma has two small ones."""
    found = {letter, letter.lower(), letter.upper(), *("Σσς" if letter in "Σσς" else "")}
    return "".join(sorted(one for one in found if len(one) == 1))


def condition(column: str, word: str) -> tuple[str, str]:
    """In SQL, with its one parameter."""
    if connection.vendor == "postgresql":
        pattern = "".join(f"[{cases(one)}]" if cases(one)[1:] else re.escape(one) for one in word)
        return f"{column}::text ~ %s", pattern
    if word.isascii():  # LIKE is several times quicker
        return f"{column} LIKE %s ESCAPE '\\'", f"%{connection.ops.prep_for_like_query(word)}%"
    glob = "".join(f"[{cases(one)}]" if cases(one)[1:] or one in "*?[" else one for one in word)
    return f"{column} GLOB %s", f"*{glob}*"


@Field.register_lookup
class Holds(Lookup):
    lookup_name, prepare_rhs = "holds", False

    def as_sql(self, compiler: Any, connection: Any) -> Any:
        column, values = self.process_lhs(compiler, connection)
        sql, value = condition(column, self.rhs)
        # COALESCE keeps the planner from taking the word for rare, and reading all rows to sort a few.
        return f"COALESCE({sql}, false)", [*values, value]
