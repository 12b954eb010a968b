"""The SQL of one list's index: a row of words for each record, and the triggers that keep it."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from django.db import connection

from metrology.web.search.columns import SEARCHED

PREFIX = "search_"


@dataclass(frozen=True)
class Trigger:
    table: str
    rows: str
    """The condition for the rows that it writes again."""
    watched: Sequence[str] = ()
    """The columns whose change fires it. Without any, an insertion does."""

    def head(self, differs: str) -> str:
        if not self.watched:
            return f"AFTER INSERT ON {self.table} FOR EACH ROW"
        changed = " OR ".join(f"OLD.{column} {differs} NEW.{column}" for column in self.watched)
        return f"AFTER UPDATE ON {self.table} FOR EACH ROW WHEN ({changed})"


class Table:
    def __init__(self, model: Any) -> None:
        self.name = f"{PREFIX}{model._meta.model_name}"
        models, joins, texts = {"own": model}, dict[str, None](), []
        read: dict[str, set[str]] = defaultdict(set)
        for path in SEARCHED[model._meta.label_lower]:
            alias = "own"
            for name in path.split("__"):
                field = models[alias]._meta.get_field(name)
                read[alias].add(f'"{field.column}"')
                column = f'{alias}."{field.column}"'
                if field.is_relation:
                    alias = f"{alias}_{name}"
                    models[alias] = field.related_model
                    joins[f"LEFT JOIN {models[alias]._meta.db_table} {alias} ON {alias}.id = {column}"] = None
            texts.append(f"COALESCE(CAST({column} AS text), '')")
        words = " || ' ' || ".join([*texts, "' '"])  # so that each letter begins a trigram
        source = " ".join([f"{model._meta.db_table} own", *joins])
        self._rows = f"SELECT own.{model._meta.pk.column}, {words} FROM {source}"

        # Also on the insertion of a related row, since a restore may write it after those that name it.
        self.triggers: dict[str, Trigger] = {}
        for alias, one in models.items():
            table, rows = one._meta.db_table, f"{alias}.{one._meta.pk.column} = NEW.{one._meta.pk.column}"
            self.triggers[f"{self.name}_{alias}_added"] = Trigger(table, rows)
            self.triggers[f"{self.name}_{alias}_changed"] = Trigger(table, rows, sorted(read[alias]))

    def statements(self) -> Iterator[str]:
        yield f"DROP TABLE IF EXISTS {self.name}"
        yield from self._sqlite() if connection.vendor == "sqlite" else self._postgresql()

    def _sqlite(self) -> Iterator[str]:
        yield (
            f"CREATE VIRTUAL TABLE {self.name} USING fts5(words, tokenize=trigram, detail=none, columnsize=0)"
        )
        yield f"CREATE VIRTUAL TABLE IF NOT EXISTS {self.name}_terms USING fts5vocab({self.name}, instance)"
        write = f"INSERT OR REPLACE INTO {self.name} (rowid, words) {self._rows}"
        yield f"{write} ORDER BY 1"
        for name, one in self.triggers.items():
            yield f"DROP TRIGGER IF EXISTS {name}"
            yield f"CREATE TRIGGER {name} {one.head('IS NOT')} BEGIN {write} WHERE {one.rows}; END"

    def _postgresql(self) -> Iterator[str]:
        yield "CREATE EXTENSION IF NOT EXISTS pg_trgm"
        yield f"CREATE TABLE {self.name} (id bigint PRIMARY KEY, words text NOT NULL)"
        write = f"INSERT INTO {self.name} {self._rows}"
        # The triggers come first: their locks hold other writers back until the filling is done.
        for name, one in self.triggers.items():
            yield f"""CREATE OR REPLACE FUNCTION {name}() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
                {write} WHERE {one.rows} ON CONFLICT (id) DO UPDATE SET words = EXCLUDED.words;
                RETURN NULL; END $$"""
            yield f"CREATE OR REPLACE TRIGGER {name} {one.head('IS DISTINCT FROM')} EXECUTE FUNCTION {name}()"
            yield f"ALTER TABLE {one.table} ENABLE ALWAYS TRIGGER {name}"
        yield write
        yield f"CREATE INDEX ON {self.name} USING gin (words gin_trgm_ops) WITH (fastupdate = off)"
        yield f"ANALYZE {self.name}"
