"""Whether a result that was computed again says what the first one did."""

import math
from collections.abc import Iterator

from metrology.report.results import all_entries
from metrology.report.sheet import Document

TOLERANCE = 1e-4  # of u; another computer's last digits can move where a fit ends


def differences(certified: Document, found: Document) -> Iterator[str]:
    anew = {(name, entry["label"]): entry for name, entry in all_entries(found)}
    for name, entry in all_entries(certified):
        other, subject = anew.get((name, entry["label"])), f"{name}, {entry['label']}"
        if other is None:
            yield f"{subject} is no longer given."
        elif any(entry.get(key) != other.get(key) for key in ("reported", "decision")) or not all(
            math.isclose(entry[key], other[key], abs_tol=TOLERANCE * entry["u"])
            for key in ("value", "u", "U")
        ):
            was, now = (f"{one['value']:.9g} ± {one['U']:.6g}" for one in (entry, other))
            yield f"{subject} was {was}, and is {now}."
