"""A file in a case: its path, or a table of its path and directions for reading it."""

from typing import Any

from instruments.readers.directions import NO_DIRECTIONS, Directions, Take
from instruments.readers.grid import MAX_COLUMNS
from methods.declaration import Layout
from methods.refusal import Refusal, at
from metrology.cases import keys

KEYS = ("columns", "take", "decimal_mark", "sheet")


def stated_file(stated: Any, layout: Layout) -> tuple[str, Directions]:
    if not isinstance(stated, dict):
        return keys.text(stated, longest=1000), NO_DIRECTIONS
    keys.table(stated, ("path", *KEYS), required=("path",))
    return keys.text(stated["path"], longest=1000), stated_directions(stated, layout)


def stated_directions(stated: dict[str, Any], layout: Layout) -> Directions:
    with at("columns"):
        names = tuple(keys.text(name) for name in keys.items(stated.get("columns", []), MAX_COLUMNS))
    with at("take"):
        table = keys.table(stated.get("take", {}), [column.key for column in layout.columns])
        take = tuple(_take(*pair) for pair in table.items())
    with at("decimal_mark"):
        mark = keys.choice(stated["decimal_mark"], (".", ",")) if "decimal_mark" in stated else ""
    with at("sheet"):
        return Directions(names, take, mark, keys.text(stated.get("sheet", ""), empty=True))


def _take(key: str, stated: Any) -> Take:
    with at(key):
        stated = stated if isinstance(stated, dict) else {"column": stated}
        keys.table(stated, ("column", "unit", "negated"))
        if "column" in stated and not keys.number(stated["column"], 0, MAX_COLUMNS).is_integer():
            raise Refusal("a column's number must be a whole one.")
        return Take(
            key,
            int(stated["column"]) if "column" in stated else None,
            keys.text(stated.get("unit", ""), empty=True),
            keys.flag(stated["negated"]) if "negated" in stated else None,
        )
