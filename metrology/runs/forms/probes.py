import re
from itertools import groupby
from typing import Any

from django import forms

from metrology.cases.entries import MAX_PROBES

_SPAN = re.compile(r"([0-9]{1,4})(?:-([0-9]{1,4}))?")


class ProbesField(forms.Field):
    """Typed as "1-10, 15", and cleaned to the list of numbers."""

    def __init__(self, **options: Any) -> None:
        super().__init__(widget=forms.TextInput({"placeholder": "1-10, 15"}), **options)

    def to_python(self, value: Any) -> list[int]:
        numbers: set[int] = set()
        joined = "-".join(part.strip() for part in re.split("[-–]", (value or "")[:5000]))
        for part in re.findall(r"[^,;\s]+", joined):
            span = _SPAN.fullmatch(part)
            if not (span and 1 <= int(span[1]) <= int(span[2] or span[1]) <= MAX_PROBES):
                raise forms.ValidationError(
                    f"{part[:20]!r} is no probe or range of probes. Write them like 1-10, 15."
                )
            numbers |= set(range(int(span[1]), int(span[2] or span[1]) + 1))
        return sorted(numbers)

    def prepare_value(self, value: Any) -> Any:
        if not isinstance(value, list):
            return value
        runs = (
            [number for _, number in run]
            for _, run in groupby(enumerate(value), lambda pair: pair[1] - pair[0])
        )
        return ", ".join(f"{run[0]}-{run[-1]}" if run[1:] else str(run[0]) for run in runs)
