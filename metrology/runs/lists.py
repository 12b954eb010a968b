"""The list of runs, and the part of it that waits for review."""

from dataclasses import replace

from django.db.models import Q

from methods.catalogue import METHODS
from metrology.runs.models import State
from metrology.web.lists import Filter, List

_WORK = Filter(
    "work",
    "Work",
    {
        f"{method.name}-{purpose}": (title, Q(method=method.name, purpose=purpose))
        for method in METHODS.values()
        for purpose, title in method.work.items()
    },
)
RUNS = List(
    "runs",
    "Number, item, sample, customer or person",
    [Filter.of("state", "State", State.choices), _WORK],
    {"number": "pk", "date": "work_date"},
    "-number",
    {
        "Run": "pk",
        "Date": "work_date",
        "Work": "title",
        "Item": "item",
        "Customer": "customer",
        "Recorded by": "recorded_by",
        "State": "state",
        "Simulated": "is_simulated",
    },
)
QUEUE = replace(RUNS, name="review", filters=[_WORK], order="number")
