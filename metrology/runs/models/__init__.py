from metrology.runs.models.bookkeeping import Due, Typed
from metrology.runs.models.results import Link, Result
from metrology.runs.models.runs import (
    CERTIFIED,
    EDITABLE,
    ENDED,
    ENTRIES_FORMAT,
    FINAL,
    Event,
    Run,
    State,
    for_lists,
)

__all__ = [
    "CERTIFIED",
    "EDITABLE",
    "ENDED",
    "ENTRIES_FORMAT",
    "FINAL",
    "Due",
    "Event",
    "Link",
    "Result",
    "Run",
    "State",
    "Typed",
    "for_lists",
]
